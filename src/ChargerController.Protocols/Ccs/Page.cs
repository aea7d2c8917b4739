using ChargerController.Protocols.Signals;

namespace ChargerController.Protocols.Ccs;

/// <summary>The page number in byte 7 of a frame on <see cref="CcsIds.Pages"/>.</summary>
internal static class Page
{
    public static readonly Signal Number = new("page", BitField.Byte(7));

    public static MessageLayout Layout(int number, params Signal[] signals) =>
        new(CcsMessages.Protocol, $"page{number}", CcsIds.Pages, signals) { Selector = (Number, number), Period = CcsIds.Period };

    public static int Of(ulong data) => (int)Number.Field.Read(data);
}
