using ChargerController.Bench.Language;
using ChargerController.Hosting.Yaml;

namespace ChargerController.Bench.Actions;

/// <summary>Everything that a test can do to the bench, by its word. An action runs on the control thread.</summary>
internal static class ActionReader
{
    private static readonly Dictionary<string, Func<YamlNode, ScenarioFacts, Action<Testbed>>> Readers = new()
    {
        ["bms"] = BmsActions.Set,
        ["silence"] = (node, facts) => BmsActions.Silence(node, facts, isSilent: true),
        ["resume"] = (node, facts) => BmsActions.Silence(node, facts, isSilent: false),
        ["drop"] = BmsActions.Drop,
        ["delay"] = BmsActions.Delay,
        ["truncate"] = BmsActions.Truncate,
        ["send"] = BmsActions.SendRaw,
        ["fault"] = Simulated(node => PlantActions.Fault(node, isRaised: true)),
        ["clear"] = Simulated(node => PlantActions.Fault(node, isRaised: false)),
        ["battery"] = Simulated(PlantActions.ChangeBattery),
        ["plant"] = Simulated(PlantActions.ChangePlant),
        ["reset"] = Simulated(PlantActions.Reset),
    };

    public static IEnumerable<string> Verbs => Readers.Keys;

    public static Action<Testbed> Read(string verb, YamlNode value, ScenarioFacts facts) => Readers[verb](value, facts);

    private static Func<YamlNode, ScenarioFacts, Action<Testbed>> Simulated(Func<YamlNode, Action<Testbed>> read) => (node, facts) =>
    {
        facts.NotExternal(node, "it needs the simulated plant");
        return read(node);
    };
}
