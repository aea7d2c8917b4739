using ChargerController.Protocols.Signals;

namespace ChargerController.Protocols.Ccs;

/// <summary>All the messages of the charger's own protocol.</summary>
internal static class CcsMessages
{
    public const string Protocol = "ccs";

    /// <summary>Message 1, then each page at its own number.</summary>
    public static readonly MessageLayout[] FromBms =
        [ChargeRequest.Layout, RequestPage.Layout, CapacityPage.Layout, CellPage.Layout, PackPage.Layout, CellCountPage.Layout];

    private static readonly MessageLayout PlainRequest = new(
        Protocol, ChargeRequest.Layout.Name, ChargeRequest.Layout.Id, ChargeRequest.Signals)
    {
        Period = CcsIds.Period,
    };

    public static IEnumerable<DbcMessage> ForDbc(byte charger, StatusLayout status) =>
        [
            // At E6, Message 1 is page 0 of the pages' id, and a DBC cannot have its signals' names twice in one frame.
            .. charger == CcsIds.PagesAddress
                ? []
                : new DbcMessage[]
                {
                    new(status.IsTc ? ChargeRequest.Layout : PlainRequest, CcsIds.Request(charger), "message1", "BMS", "Charger"),
                },
            .. FromBms
                .Skip(1)
                .Where(_ => CcsIds.TakesPages(charger))
                .Select(page => new DbcMessage(page, CcsIds.Pages, "pages", "BMS", "Charger")),
            new(status.Message, CcsIds.Status(charger), "status", "Charger", "BMS"),
        ];
}
