using ChargerController.Protocols.Signals;

namespace ChargerController.Protocols.Ccs;

/// <summary>Page 5 (Message 14): the cell count, for packs with more than page 2 can tell. 0 is not given.</summary>
internal readonly record struct CellCountPage(int CellCount)
{
    public const int Number = 5;

    private static readonly Signal CountSignal = new("long_cell_count", BitField.BigEndian(0, 16));

    public static readonly MessageLayout Layout = Page.Layout(Number, CountSignal);

    public static CellCountPage Decode(ulong data) => new((int)CountSignal.Read(data));

    public ulong Encode() => CountSignal.Encode(CellCount) | Page.Number.Encode(Number);
}
