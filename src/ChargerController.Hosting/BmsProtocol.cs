using ChargerController.Core.Buses;
using ChargerController.Core.Configuration;
using ChargerController.Core.Control;
using ChargerController.Core.Links;
using ChargerController.Core.Links.Ccs;
using ChargerController.Core.Time;
using ChargerController.Protocols.Ccs;
using ChargerController.Protocols.Decoding;
using ChargerController.Protocols.Signals;
using ChargerController.Simulation.Bms;

namespace ChargerController.Hosting;

/// <summary>What every BMS link is made from.</summary>
internal sealed record LinkParts(byte Address, ChargerOptions Options, Settings Settings, ICanBus Bus, Instant PowerUp, Action<string> Notify);

/// <summary>The parts of one BMS protocol, wired together.</summary>
internal sealed class BmsProtocol
{
    public static readonly BmsProtocol Ccs = new()
    {
        Name = CcsMessages.Protocol,
        Messages = CcsMessages.FromBms,
        Ids = CcsLink.Ids,
        CreateLink = CreateCcsLink,
        CreateBms = parts => new SimulatedCcsBms(parts),
        CreateDecoder = () => new CcsDecoder(),
        DescribeForDbc = (charger, _) => CcsMessages.ForDbc(charger),
    };

    public static readonly IReadOnlyList<BmsProtocol> All = [Ccs];

    public static readonly ValueKind<BmsProtocol> Names = Values.Choice([.. All.Select(protocol => (protocol.Name, protocol))]);

    public static string List => string.Join(", ", All.Select(protocol => protocol.Name));

    /// <summary>Its name on the command line and in scenarios.</summary>
    public required string Name { get; init; }

    /// <summary>What its BMS sends.</summary>
    public required IReadOnlyList<MessageLayout> Messages { get; init; }

    /// <summary>The ids that the charger hears or sends with it.</summary>
    public required IReadOnlyList<IdFilter> Ids { get; init; }

    public required Func<LinkParts, IBmsLink> CreateLink { get; init; }

    public required Func<BmsParts, SimulatedBms> CreateBms { get; init; }

    public required Func<IFrameDecoder> CreateDecoder { get; init; }

    /// <summary>Its messages, given the charger's address.</summary>
    public required Func<byte, Settings, IEnumerable<DbcMessage>> DescribeForDbc { get; init; }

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
