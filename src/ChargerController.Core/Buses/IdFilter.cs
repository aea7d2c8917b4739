using ChargerController.Protocols.Ccs;

namespace ChargerController.Core.Buses;

/// <summary>The ids whose bits under <paramref name="Mask"/> are those of <paramref name="Id"/>.</summary>
internal readonly record struct IdFilter(uint Id, uint Mask, bool IsExtended = true)
{
    /// <summary>Any charger's status.</summary>
    public static readonly IdFilter Statuses = new(CcsIds.Status(0), 0x1FFF_FF00);
}
