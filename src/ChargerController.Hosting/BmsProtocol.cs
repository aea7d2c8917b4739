using ChargerController.Core.Buses;
using ChargerController.Core.Configuration;
using ChargerController.Core.Control;
using ChargerController.Core.Links;
using ChargerController.Core.Links.Ccs;
using ChargerController.Core.Time;
using ChargerController.Protocols.Ccs;
using ChargerController.Protocols.Signals;
using ChargerController.Simulation.Bms;

namespace ChargerController.Hosting;

/// <summary>What every BMS link is made from.</summary>
internal sealed record LinkParts(byte Address, ChargerOptions Options, Settings Settings, ICanBus Bus, Instant PowerUp, Action<string> Notify);

/// <summary>The parts of one BMS protocol, wired together.</summary>
/// <param name="Name">Its name on the command line and in scenarios.</param>
/// <param name="Messages">What its BMS sends.</param>
/// <param name="Ids">The ids that the charger hears or sends with it.</param>
/// <param name="CreateLink">Makes the charger's side.</param>
/// <param name="CreateBms">Makes the simulated BMS.</param>
internal sealed record BmsProtocol(
    string Name,
    IReadOnlyList<MessageLayout> Messages,
    IReadOnlyList<IdFilter> Ids,
    Func<LinkParts, IBmsLink> CreateLink,
    Func<BmsParts, SimulatedBms> CreateBms)
{
    public static readonly BmsProtocol Ccs =
        new(CcsMessages.Protocol, CcsMessages.FromBms, CcsLink.Ids, CreateCcsLink, parts => new SimulatedCcsBms(parts));

    public static readonly IReadOnlyList<BmsProtocol> All = [Ccs];

    public static readonly ValueKind<BmsProtocol> Names = Values.Choice([.. All.Select(protocol => (protocol.Name, protocol))]);

    private static CcsLink CreateCcsLink(LinkParts parts)
    {
        var addressing = new CcsAddressing(parts.Address, parts.Options.StrictLength);
        if (!addressing.TakesPages && parts.Options.Pack.NeedPackData)
        {
            parts.Notify($"warning: the charger at {parts.Address:X2} takes no pages, so it cannot enforce the pack's cell and temperature limits.");
        }

        return new CcsLink(addressing, parts.Options.Timeout, parts.PowerUp, parts.Notify);
    }
}
