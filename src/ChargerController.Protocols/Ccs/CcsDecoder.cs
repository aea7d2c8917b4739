using ChargerController.Protocols.Decoding;

namespace ChargerController.Protocols.Ccs;

internal sealed class CcsDecoder(StatusLayout status) : IFrameDecoder
{
    public bool TryDecode(in CanFrame frame, DecodedMessage message)
    {
        var isStatus = CcsIds.IsStatus(frame.Id);
        var layout = frame switch
        {
            { Length: < ChargeRequest.MinLength } => null,
            { Id: CcsIds.Pages, Length: < CanFrame.MaxLength } => null,
            { Id: CcsIds.Pages } => Page.Of(frame.Data) is <= CellCountPage.Number and var page ? CcsMessages.FromBms[page] : null,
            _ => isStatus ? status.Message : CcsIds.IsRequest(frame.Id) ? ChargeRequest.Layout : null,
        };
        var isReserved = layout == ChargeRequest.Layout && !status.IsTc;
        if (layout is not null)
        {
            message.Fill(
                layout,
                isStatus ? CcsIds.Source(frame.Id) : CcsIds.Destination(frame.Id),
                frame,
                isReserved ? ChargeRequest.Signals.Length : null);
        }

        return layout is not null;
    }
}
