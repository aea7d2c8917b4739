using ChargerController.Core.Configuration;
using ChargerController.Core.Control;
using ChargerController.Core.Stages;
using ChargerController.Protocols.Ccs;
using ChargerController.Simulation.Plant;

namespace ChargerController.Hosting;

/// <summary>What a <see cref="Station"/> is to be.</summary>
internal sealed record StationPlan(Settings Settings)
{
    public byte Address { get; init; } = CcsIds.DefaultAddress;

    public BmsProtocol Protocol { get; init; } = BmsProtocol.Ccs;

    /// <summary>The power stage, or null for a simulated one.</summary>
    public IPowerStage? RealStage { get; init; }

    /// <summary>False when a simulated BMS only says what a test tells it to, and so needs no real pack behind it.</summary>
    public bool BmsFollowsPack { get; init; } = true;

    /// <summary>Refuses settings that contradict each other, before any bus or file is touched.</summary>
    public StationPlan Checked()
    {
        _ = new ChargerOptions(Settings);
        _ = BatterySettings.Build(Settings);
        return this;
    }
}
