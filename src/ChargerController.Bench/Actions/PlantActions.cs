using ChargerController.Bench.Language;
using ChargerController.Core.Configuration;
using ChargerController.Core.Stages;
using ChargerController.Hosting;
using ChargerController.Hosting.Yaml;
using ChargerController.Simulation.Plant;

namespace ChargerController.Bench.Actions;

/// <summary>Changes the simulated charger and the world around it.</summary>
internal static class PlantActions
{
    public static readonly IReadOnlyDictionary<string, StageFaults> Faults = new Dictionary<string, StageFaults>
    {
        ["hardware"] = StageFaults.Hardware,
        ["over-temperature"] = StageFaults.OverTemperature,
        ["input-voltage"] = StageFaults.InputVoltage,
        ["no-battery"] = StageFaults.NoBattery,
        ["reversed-battery"] = StageFaults.ReversedBattery,
    };

    private static readonly ValueKind<Connection> Connections =
        Values.Choice(("connected", Connection.Connected), ("missing", Connection.Missing), ("reversed", Connection.Reversed));

    public static readonly IReadOnlyDictionary<string, Func<YamlNode, Action<Station>>> BatteryKeys = new Dictionary<string, Func<YamlNode, Action<Station>>>
    {
        ["voltage"] = Change(BatterySettings.Voltage.Kind, (station, voltage) =>
        {
            station.Plant.Auto = null;
            station.Plant.Battery.HeldAt = voltage;
        }),
        ["soc"] = Change(BatterySettings.Soc.Kind, (station, percent) => station.Plant.Battery.Charge = percent / 100),
        ["imbalance"] = Change(BatterySettings.Imbalance.Kind, (station, percent) => station.Plant.Battery.Imbalance = percent / 100),
        ["temperature"] = Change(Values.Temperature, (station, temperature) => station.Plant.Battery.Temperature = temperature),
        ["connection"] = Change(Connections, (station, connection) => station.Plant.Battery.Connection = connection),
    };

    public static readonly IReadOnlyDictionary<string, Func<YamlNode, Action<Station>>> PlantKeys = new Dictionary<string, Func<YamlNode, Action<Station>>>
    {
        ["input_voltage"] = Change(SimulatedPlant.InputVoltageKey.Kind, (station, voltage) => station.Plant.InputVoltage = voltage),
        ["ambient_temperature"] = Change(Values.Temperature, (station, temperature) => station.Plant.Ambient = temperature),
        ["stage_temperature"] = Change(Values.Temperature, (station, temperature) => station.Stage.Temperature = temperature),
    };

    public static Action<Testbed> Fault(YamlNode node, bool isRaised)
    {
        var faults = node.AsItems().Aggregate(StageFaults.None, (all, item) => all | Faults[item.AsWord(Faults.Keys, "fault")]);
        return bench =>
        {
            var stage = bench.Station.Stage;
            stage.InjectedFaults = isRaised ? stage.InjectedFaults | faults : stage.InjectedFaults & ~faults;
        };
    }

    public static Action<Testbed> ChangeBattery(YamlNode node) => ChangeAll(node, BatteryKeys);

    public static Action<Testbed> ChangePlant(YamlNode node) => ChangeAll(node, PlantKeys);

    public static Action<Testbed> Reset(YamlNode node) => node is YamlText { Text: "" or "true" } or YamlMap { Entries: [] }
        ? bench => bench.Station.Charger.Reset()
        : throw node.Refuse("a reset takes no value. Write just '- reset'.");

    private static Func<YamlNode, Action<Station>> Change<T>(ValueKind<T> kind, Action<Station, T> apply) where T : notnull => node =>
    {
        var value = node.As(kind);
        return station => apply(station, value);
    };

    private static Action<Testbed> ChangeAll(YamlNode node, IReadOnlyDictionary<string, Func<YamlNode, Action<Station>>> keys)
    {
        var changes = new Fields(node, keys.Keys).All.Select(field => keys[field.Key](field.Value)).ToList();
        return bench =>
        {
            changes.ForEach(change => change(bench.Station));
            bench.Station.Plant.Settle();
        };
    }
}
