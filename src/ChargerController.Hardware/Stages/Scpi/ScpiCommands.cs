using System.Globalization;
using ChargerController.Core.Configuration;
using ChargerController.Protocols;

namespace ChargerController.Hardware.Stages.Scpi;

/// <summary>The <c>scpi.*</c> settings: what to say to a supply. The defaults are the commands that most makes share.</summary>
internal sealed class ScpiCommands(Settings settings)
{
    private const string Placeholder = "{value}";

    private static readonly Setting<string[]> SetupKey = new("scpi.setup", Commands(), "none");
    private static readonly Setting<string[]> SetVoltageKey = new(
        "scpi.set_voltage", Commands(isRequired: true, takesValue: true), "VOLT {value}");
    private static readonly Setting<string[]> SetCurrentKey = new(
        "scpi.set_current", Commands(isRequired: true, takesValue: true), "CURR {value}");
    private static readonly Setting<string[]> OnKey = new("scpi.on", Commands(isRequired: true), "OUTP ON");
    private static readonly Setting<string[]> OffKey = new("scpi.off", Commands(isRequired: true), "OUTP OFF");
    private static readonly Setting<string[]> VoltageKey = new("scpi.measure_voltage", Query(isRequired: true), "MEAS:VOLT?");
    private static readonly Setting<string[]> CurrentKey = new("scpi.measure_current", Query(isRequired: true), "MEAS:CURR?");
    private static readonly Setting<string[]> TemperatureKey = new("scpi.measure_temperature", Query(), "none");
    private static readonly Setting<string[]> ErrorKey = new("scpi.error", Query(), "SYST:ERR?");
    private static readonly Setting<string[]> WatchdogKey = new(
        "scpi.watchdog", Commands(), "OUTP:PROT:WDOG:DEL 3 & OUTP:PROT:WDOG ON");
    private static readonly Setting<string[]> ClearKey = new("scpi.clear_watchdog", Commands(), "OUTP:PROT:CLE");

    public static IEnumerable<Setting> Keys =>
        [
            SetupKey,
            SetVoltageKey,
            SetCurrentKey,
            OnKey,
            OffKey,
            VoltageKey,
            CurrentKey,
            TemperatureKey,
            ErrorKey,
            WatchdogKey,
            ClearKey,
        ];

    public string[] Setup { get; } = settings.Get(SetupKey);

    public string[] On { get; } = settings.Get(OnKey);

    public string[] Off { get; } = settings.Get(OffKey);

    public string[] Watchdog { get; } = settings.Get(WatchdogKey);

    public string[] ClearWatchdog { get; } = settings.Get(ClearKey);

    public string MeasureVoltage { get; } = settings.Get(VoltageKey)[0];

    public string MeasureCurrent { get; } = settings.Get(CurrentKey)[0];

    public string? MeasureTemperature { get; } = settings.Get(TemperatureKey).SingleOrDefault();

    public string? Error { get; } = settings.Get(ErrorKey).SingleOrDefault();

    public string[] SetVoltage(Volts voltage) => Fill(settings.Get(SetVoltageKey), voltage.Value);

    public string[] SetCurrent(Amps current) => Fill(settings.Get(SetCurrentKey), current.Value);

    private static string[] Fill(string[] commands, double value)
    {
        var roundedDown = (Math.Floor((value * 1000) + 1e-6) / 1000).ToString("0.###", CultureInfo.InvariantCulture);
        return [.. commands.Select(command => command.Replace(Placeholder, roundedDown, StringComparison.OrdinalIgnoreCase))];
    }

    // A reply that nobody reads would be taken for the next measurement, so commands and queries are kept apart.
    private static ValueKind<string[]> Commands(bool isRequired = false, bool takesValue = false) =>
        new(text =>
            text.Contains('?', StringComparison.Ordinal)
                ? throw new FormatException("this is a command, and must not be a query.")
            : takesValue != text.Contains(Placeholder, StringComparison.OrdinalIgnoreCase)
                ? throw new FormatException(
                    takesValue ? $"say where the number goes, as in 'VOLT {Placeholder}'." : $"this takes no {Placeholder}.")
            : Split(text, isRequired));

    private static ValueKind<string[]> Query(bool isRequired = false) => new(text =>
        Split(text, isRequired) is var lines && (lines is [] || (lines is [var one] && one.Count(c => c == '?') == 1))
            ? lines
            : throw new FormatException("give one query, with its question mark."));

    private static string[] Split(string text, bool isRequired)
    {
        if (text.Any(c => c is < ' ' or > '~'))
        {
            throw new FormatException("a command is plain ASCII on one line. Put ' & ' between two commands.");
        }

        var lines = text.Equals("none", StringComparison.OrdinalIgnoreCase)
            ? []
            : text.Split('&', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        return lines is [] && isRequired ? throw new FormatException("the charger cannot do without this command.") : lines;
    }
}
