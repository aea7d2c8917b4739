using ChargerController.Protocols.Signals;

namespace ChargerController.Protocols.Ccs;

/// <summary>All the messages of the charger's own protocol.</summary>
internal static class CcsMessages
{
    public const string Protocol = "ccs";

    /// <summary>Message 1, then each page at its own number.</summary>
    public static readonly MessageLayout[] FromBms =
        [ChargeRequest.Layout, RequestPage.Layout, CapacityPage.Layout, CellPage.Layout, PackPage.Layout, CellCountPage.Layout];

    public static IEnumerable<DbcMessage> ForDbc(byte charger) =>
    [
        // At E6, Message 1 is page 0 of the pages' id, and a DBC cannot have its signals' names twice in one frame.
        .. charger == CcsIds.PagesAddress ? [] : new DbcMessage[] { new(ChargeRequest.Layout, CcsIds.Request(charger), "message1", "BMS", "Charger") },
        .. FromBms.Skip(1).Where(_ => CcsIds.TakesPages(charger)).Select(page => new DbcMessage(page, CcsIds.Pages, "pages", "BMS", "Charger")),
        new(ChargerStatus.Layout, CcsIds.Status(charger), "status", "Charger", "BMS"),
    ];
}
