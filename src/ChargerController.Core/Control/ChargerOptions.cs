using ChargerController.Core.Configuration;
using ChargerController.Protocols;

namespace ChargerController.Core.Control;

/// <summary>The <c>charger.*</c> settings.</summary>
internal sealed class ChargerOptions
{
    private static readonly Setting<TimeSpan> TimeoutKey = new("charger.timeout", Values.Duration(0.01, 3600), "5 s");
    private static readonly Setting<TimeSpan> StatusPeriodKey = new("charger.status_period", Values.Duration(0.001, 3600), "1 s");
    private static readonly Setting<bool> StrictLengthKey = new("charger.strict_length", Values.Switch, "false");
    private static readonly Setting<string> StatusLayoutKey = new("charger.status_layout", Values.Word("classic"), "classic");
    private static readonly Setting<Celsius> DerateKey = new("charger.derate_temperature", Values.Temperature, "75 °C");
    private static readonly Setting<Celsius> MaxTemperatureKey = new("charger.max_temperature", Values.Temperature, "85 °C");
    private static readonly Setting<Volts> MinInputKey = new("charger.min_input_voltage", Values.Voltage(0, 2000), "90 V");
    private static readonly Setting<Volts> MaxInputKey = new("charger.max_input_voltage", Values.Voltage(0, 2000), "265 V");
    private static readonly Setting<Volts> MinBatteryKey = new("charger.min_battery_voltage", Values.Voltage(0, 6553.5));

    public ChargerOptions(Settings settings)
    {
        Timeout = settings.Get(TimeoutKey);
        StatusPeriod = settings.Get(StatusPeriodKey);
        StrictLength = settings.Get(StrictLengthKey);
        (DerateTemperature, MaxTemperature) = settings.GetRange(DerateKey, MaxTemperatureKey);
        (MinInputVoltage, MaxInputVoltage) = settings.GetRange(MinInputKey, MaxInputKey);
        MinBatteryVoltage = settings.Find(MinBatteryKey);
        Pack = new PackLimits(settings);
    }

    public static IEnumerable<Setting> Keys =>
    [
        TimeoutKey, StatusPeriodKey, StrictLengthKey, StatusLayoutKey,
        DerateKey, MaxTemperatureKey, MinInputKey, MaxInputKey, MinBatteryKey, .. PackLimits.Keys,
    ];

    public TimeSpan Timeout { get; }

    public TimeSpan StatusPeriod { get; }

    public bool StrictLength { get; }

    public Celsius DerateTemperature { get; }

    public Celsius MaxTemperature { get; }

    public Volts MinInputVoltage { get; }

    public Volts MaxInputVoltage { get; }

    public Volts? MinBatteryVoltage { get; }

    public PackLimits Pack { get; }
}
