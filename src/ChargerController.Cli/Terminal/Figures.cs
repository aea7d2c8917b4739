using ChargerController.Core.Links;
using ChargerController.Protocols;

namespace ChargerController.Cli.Terminal;

/// <summary>Measurements in words, at the protocol's resolution.</summary>
internal static class Figures
{
    public static string Pair(Volts voltage, Amps current) => $"{voltage.Value,5:0.0} V {current.Value,5:0.0} A";

    public static string Pack(in PackData pack) => Join(
        pack.Voltage is { } voltage ? $"{voltage.Value:0.0} V" : null,
        pack.SocPercent is { } soc ? $"SOC {soc:0} %" : null,
        pack.NominalCapacity?.ToString(),
        pack is { Coldest: { } coldest, Warmest: { } warmest } ? $"{coldest.Value:0} to {warmest.Value:0} °C" : null);

    public static string Cells(in PackData pack) => Join(
        pack.CellCount is { } count ? $"{count} cells" : null,
        pack is { LowestCell: { } lowest, HighestCell: { } highest } ? $"{lowest.Value:0.000} to {highest.Value:0.000} V" : null,
        pack.CellUpperLimit is { } limit ? $"limit {limit.Value:0.000} V" : null);

    /// <summary>Single values, as many as fit a screen.</summary>
    public static string Each(string[] values) =>
        values.Length > 48 ? $"{string.Join(' ', values[..48])} and {values.Length - 48} more" : string.Join(' ', values);

    private static string Join(params string?[] parts) =>
        string.Join("   ", parts.OfType<string>().DefaultIfEmpty("not reported"));
}
