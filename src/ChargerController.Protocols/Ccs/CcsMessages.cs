using ChargerController.Protocols.Signals;

namespace ChargerController.Protocols.Ccs;

/// <summary>All the messages of the charger's own protocol.</summary>
internal static class CcsMessages
{
    public const string Protocol = "ccs";

    /// <summary>Message 1, then each page at its own number.</summary>
    public static readonly MessageLayout[] FromBms =
        [ChargeRequest.Layout, RequestPage.Layout, CapacityPage.Layout, CellPage.Layout, PackPage.Layout, CellCountPage.Layout];

    /// <summary>The message that a frame holds, to or from any charger.</summary>
    public static MessageLayout? Find(in CanFrame frame) => frame switch
    {
        { IsExtendedData: false } or { Length: < ChargeRequest.MinLength } => null,
        { Id: CcsIds.Pages } => frame.Length == CanFrame.MaxLength ? FromBms.ElementAtOrDefault(Page.Of(frame.Data)) : null,
        _ => CcsIds.IsRequest(frame.Id) ? ChargeRequest.Layout : CcsIds.IsStatus(frame.Id) ? ChargerStatus.Layout : null,
    };
}
