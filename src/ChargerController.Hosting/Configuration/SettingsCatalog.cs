using ChargerController.Core.Configuration;
using ChargerController.Core.Control;
using ChargerController.Simulation.Bms;
using ChargerController.Simulation.Plant;

namespace ChargerController.Hosting.Configuration;

/// <summary>Every setting there is.</summary>
internal static class SettingsCatalog
{
    public static Settings Defaults { get; } = new([.. ChargerOptions.Keys, .. SimulatedPlant.Keys, .. SimulatedBms.Keys]);

    public static bool IsSection(string name) =>
        Defaults.Known.Any(setting => setting.Key.StartsWith($"{name}.", StringComparison.OrdinalIgnoreCase));
}
