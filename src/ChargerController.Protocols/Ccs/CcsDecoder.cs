using ChargerController.Protocols.Decoding;

namespace ChargerController.Protocols.Ccs;

internal sealed class CcsDecoder : IFrameDecoder
{
    public bool TryDecode(in CanFrame frame, DecodedMessage message)
    {
        var isStatus = CcsIds.IsStatus(frame.Id);
        var layout = frame switch
        {
            { Length: < ChargeRequest.MinLength } => null,
            { Id: CcsIds.Pages } => frame.Length == CanFrame.MaxLength && Page.Of(frame.Data) is <= CellCountPage.Number and var page
                ? CcsMessages.FromBms[page]
                : null,
            _ => isStatus ? ChargerStatus.Layout : CcsIds.IsRequest(frame.Id) ? ChargeRequest.Layout : null,
        };
        if (layout is not null)
        {
            message.Fill(layout, isStatus ? CcsIds.Source(frame.Id) : CcsIds.Destination(frame.Id), frame);
        }

        return layout is not null;
    }
}
