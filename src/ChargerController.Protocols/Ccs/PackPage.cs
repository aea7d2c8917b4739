using ChargerController.Protocols.Signals;

namespace ChargerController.Protocols.Ccs;

/// <summary>Page 4 (Message 13): the pack as the BMS measures it.</summary>
internal readonly record struct PackPage(Volts Voltage, Amps Current, double SocPercent, Celsius Warmest, Celsius Coldest)
{
    public const int Number = 4;

    private const int TemperatureOffset = -100;

    private static readonly Signal VoltageSignal = new("pack_voltage", BitField.BigEndian(0, 16), "V", 0.1m);
    private static readonly SignedCurrent CurrentSignal = new("pack_current");
    private static readonly Signal SocSignal = new("soc", BitField.Byte(4), "%");
    private static readonly Signal WarmestSignal = new("highest_temperature", BitField.Byte(5), "°C", 1, TemperatureOffset);
    private static readonly Signal ColdestSignal = new("lowest_temperature", BitField.Byte(6), "°C", 1, TemperatureOffset);

    public static readonly MessageLayout Layout = Page.Layout(
        Number, VoltageSignal, CurrentSignal.Magnitude, CurrentSignal.Discharging, SocSignal, WarmestSignal, ColdestSignal);

    /// <summary>A BMS without sensors leaves both bytes 0.</summary>
    public bool HasTemperatures => Warmest.Value != TemperatureOffset || Coldest.Value != TemperatureOffset;

    public static PackPage Decode(ulong data) => new(
        new Volts(VoltageSignal.Read(data)),
        CurrentSignal.Read(data),
        SocSignal.Read(data),
        new Celsius(WarmestSignal.Read(data)),
        new Celsius(ColdestSignal.Read(data)));

    public ulong Encode() =>
        VoltageSignal.Encode(Voltage.Value)
        | CurrentSignal.Encode(Current)
        | SocSignal.Encode(SocPercent)
        | WarmestSignal.Encode(Warmest.Value)
        | ColdestSignal.Encode(Coldest.Value)
        | Page.Number.Encode(Number);
}
