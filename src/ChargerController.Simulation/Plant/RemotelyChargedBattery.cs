using ChargerController.Core.Buses;
using ChargerController.Core.Control;
using ChargerController.Core.Scheduling;
using ChargerController.Core.Time;
using ChargerController.Protocols;
using ChargerController.Protocols.Ccs;

namespace ChargerController.Simulation.Plant;

/// <summary>Lets chargers in other processes fill a battery: the current in their statuses is taken to flow.</summary>
internal sealed class RemotelyChargedBattery(byte[] chargers, StatusLayout layout, Battery battery, INode bms, Instant start)
    : INode
{
    // A charger that has fallen silent is taken to be off.
    private static readonly TimeSpan StatusLifetime = TimeSpan.FromSeconds(3);

    private readonly (Instant At, ChargerStatus Status)?[] _heard = new (Instant, ChargerStatus)?[chargers.Length];
    private Instant _lastStep = start;

    /// <summary>The flags of the chargers whose statuses are fresh, or null if none is.</summary>
    public StatusBits? Flags { get; private set; }

    public void Receive(in TimedFrame frame)
    {
        if (Array.IndexOf(chargers, CcsIds.Source(frame.Frame.Id)) is >= 0 and var index
            && frame.Frame.IsStatusOf(chargers[index]))
        {
            _heard[index] = (frame.At, layout.Decode(frame.Frame.Data));
        }

        bms.Receive(frame);
    }

    public Instant Step(Instant now)
    {
        var current = default(Amps);
        Flags = null;
        foreach (var heard in _heard)
        {
            if (heard is var (at, status) && now - at < StatusLifetime)
            {
                (current, Flags) = (current + status.Current, status.Bits | (Flags ?? 0));
            }
        }

        battery.Pass(now - _lastStep, current);
        _lastStep = now;
        return Instant.Min(bms.Step(now), now + Charger.Tick);
    }

    public void ShutDown(Instant now) => bms.ShutDown(now);
}
