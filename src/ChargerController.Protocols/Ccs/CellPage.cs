using ChargerController.Protocols.Signals;

namespace ChargerController.Protocols.Ccs;

/// <summary>Page 3 (Message 12): the extreme cells, and the BMS's own verdict on them.</summary>
internal readonly record struct CellPage(Volts Highest, Volts Lowest, Volts LowerProtection, bool OverVoltage, bool UnderVoltage)
{
    public const int Number = 3;

    private static readonly Signal HighestSignal = new("highest_cell", BitField.BigEndian(0, 16), "V", 0.001m);
    private static readonly Signal LowestSignal = new("lowest_cell", BitField.BigEndian(2, 16), "V", 0.001m);
    private static readonly Signal ProtectionSignal = new("cell_lower_limit", BitField.BigEndian(4, 16), "V", 0.001m);
    private static readonly Signal OverVoltageSignal = new("over_voltage", BitField.Bit(6, 0));
    private static readonly Signal UnderVoltageSignal = new("under_voltage", BitField.Bit(6, 1));

    public static readonly MessageLayout Layout =
        Page.Layout(Number, HighestSignal, LowestSignal, ProtectionSignal, OverVoltageSignal, UnderVoltageSignal);

    public static CellPage Decode(ulong data) => new(
        new Volts(HighestSignal.Read(data)),
        new Volts(LowestSignal.Read(data)),
        new Volts(ProtectionSignal.Read(data)),
        OverVoltageSignal.IsSet(data),
        UnderVoltageSignal.IsSet(data));

    public ulong Encode() =>
        HighestSignal.Encode(Highest.Value)
        | LowestSignal.Encode(Lowest.Value)
        | ProtectionSignal.Encode(LowerProtection.Value)
        | OverVoltageSignal.Encode(OverVoltage)
        | UnderVoltageSignal.Encode(UnderVoltage)
        | Page.Number.Encode(Number);
}
