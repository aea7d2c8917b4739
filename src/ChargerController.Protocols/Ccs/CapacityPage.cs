using ChargerController.Protocols.Signals;

namespace ChargerController.Protocols.Ccs;

/// <summary>Page 2 (Message 11). A protection voltage of 0 is not given; a cell count of 0 refers to page 5.</summary>
internal readonly record struct CapacityPage(AmpHours Nominal, AmpHours Actual, Volts CellProtection, int CellCount)
{
    public const int Number = 2;

    private static readonly Signal NominalSignal = new("nominal_capacity", BitField.BigEndian(0, 16), "Ah", 0.1m);
    private static readonly Signal ActualSignal = new("actual_capacity", BitField.BigEndian(2, 16), "Ah", 0.1m);
    private static readonly Signal ProtectionSignal = new("cell_upper_limit", BitField.BigEndian(4, 16), "V", 0.001m);
    private static readonly Signal CountSignal = new("cell_count", BitField.Byte(6));

    public static readonly MessageLayout Layout = Page.Layout(Number, NominalSignal, ActualSignal, ProtectionSignal, CountSignal);

    public static CapacityPage Decode(ulong data) => new(
        new AmpHours(NominalSignal.Read(data)),
        new AmpHours(ActualSignal.Read(data)),
        new Volts(ProtectionSignal.Read(data)),
        (int)CountSignal.Read(data));

    public ulong Encode() =>
        NominalSignal.Encode(Nominal.Value)
        | ActualSignal.Encode(Actual.Value)
        | ProtectionSignal.Encode(CellProtection.Value)
        | CountSignal.Encode(CellCount <= byte.MaxValue ? CellCount : 0)
        | Page.Number.Encode(Number);
}
