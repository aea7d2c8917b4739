using ChargerController.Protocols;

namespace ChargerController.Core.Stages;

/// <summary>Whether the output is on, and the voltage and current that it must not exceed. A negative current discharges.</summary>
internal readonly record struct SetPoint(bool IsOn, Volts Voltage, Amps Current)
{
    public static SetPoint Off => default;
}
