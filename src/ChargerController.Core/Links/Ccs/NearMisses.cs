using ChargerController.Protocols;
using ChargerController.Protocols.Ccs;

namespace ChargerController.Core.Links.Ccs;

/// <summary>The ways in which a frame can be nearly a request.</summary>
internal enum NearMiss
{
    None,
    StandardId,
    NotData,
    WrongAddress,
    PagesElsewhere,
    WrongSender,
    TooShort,
    PageZero,
    UnknownPage,
}

/// <summary>Says why a frame that was nearly a request is ignored, once for each kind of mistake.</summary>
internal sealed class NearMisses(CcsAddressing addressing, Action<string> notify)
{
    private const uint FormatAndDestination = 0x00FF_FF00;

    private int _explained;

    /// <summary>What is wrong with a frame that <see cref="CcsAddressing.Classify"/> does not take.</summary>
    public static NearMiss Find(in CanFrame frame, CcsAddressing addressing)
    {
        if (!frame.IsExtended)
        {
            var couldBeRequest = frame.Kind == FrameKind.Data && frame.Length >= ChargeRequest.MinLength;
            return couldBeRequest && IsRemnantOfRequestId(frame.Id, addressing.Address) ? NearMiss.StandardId : NearMiss.None;
        }

        if (addressing.IsOurs(frame.Id))
        {
            return frame.Kind != FrameKind.Data ? NearMiss.NotData
                : frame.Length < addressing.MinLength(frame.Id) ? NearMiss.TooShort
                : Page.Of(frame.Data) == 0 ? NearMiss.PageZero
                : NearMiss.UnknownPage;
        }

        return frame.Kind != FrameKind.Data ? NearMiss.None
            : frame.Id == CcsIds.Pages && Page.Of(frame.Data) != 0 ? NearMiss.PagesElsewhere
            : CcsIds.IsRequest(frame.Id) ? NearMiss.WrongAddress
            : ((frame.Id ^ CcsIds.Request(addressing.Address)) & FormatAndDestination) == 0 ? NearMiss.WrongSender
            : NearMiss.None;
    }

    /// <summary>The mistake and its cure, in words.</summary>
    public static (string Mistake, string Cure) Describe(NearMiss miss, in CanFrame frame, CcsAddressing addressing)
    {
        var (wanted, destination) = ($"{CcsIds.Request(addressing.Address):X8}", $"{CcsIds.Destination(frame.Id):X2}");
        return miss switch
        {
            NearMiss.StandardId => ("it has an 11-bit id, where a 29-bit (extended) one is needed", $"Send it as {wanted}."),
            NearMiss.NotData => ("it is a remote or CAN FD frame", "Send a classic data frame."),
            NearMiss.WrongAddress => (
                $"it goes to address {destination}, but the charger is at {addressing.Address:X2}",
                $"Send it to {wanted}, or move the charger to address {destination}."),
            NearMiss.PagesElsewhere => (
                "it is a page, which only a charger at address E5 or E6 takes", $"Send Message 1 to {wanted}."),
            NearMiss.WrongSender => ("its priority or source address is wrong", $"The id must be exactly {wanted}."),
            NearMiss.TooShort => (
                $"it is too short, with {frame.Length} bytes of the {addressing.MinLength(frame.Id)} needed", "Send all 8."),
            NearMiss.PageZero => (
                "it is page 0, which only a charger at address E6 takes", $"Set byte 7 to 1 for page 1, or send it to {wanted}."),
            _ => ($"byte 7 says page {Page.Of(frame.Data)}", "There are only pages 1 to 5."),
        };
    }

    public void Explain(in CanFrame frame)
    {
        var miss = Find(frame, addressing);
        if (miss != NearMiss.None && (_explained & (1 << (int)miss)) == 0)
        {
            _explained |= 1 << (int)miss;
            var (mistake, cure) = Describe(miss, frame, addressing);
            notify($"ignored {frame}: {mistake}. {cure}");
        }
    }

    // What drivers leave of the 29-bit id: its top 11 bits, or something that ends in the BMS's address.
    private static bool IsRemnantOfRequestId(uint id, byte address)
    {
        var full = CcsIds.Request(address);
        return id == full >> 18 || (byte)id == CcsIds.Source(full);
    }
}
