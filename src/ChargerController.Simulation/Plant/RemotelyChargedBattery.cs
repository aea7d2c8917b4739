using ChargerController.Core.Buses;
using ChargerController.Core.Control;
using ChargerController.Core.Scheduling;
using ChargerController.Core.Time;
using ChargerController.Protocols;
using ChargerController.Protocols.Ccs;

namespace ChargerController.Simulation.Plant;

/// <summary>Lets a charger in another process fill a battery: the current in its status is taken to flow.</summary>
internal sealed class RemotelyChargedBattery(byte charger, Battery battery, INode bms, Instant start) : INode
{
    // A charger that has fallen silent is taken to be off.
    private static readonly TimeSpan StatusLifetime = TimeSpan.FromSeconds(3);

    private Instant _lastStep = start;
    private Instant _heardAt = start;

    /// <summary>The charger's last status, while it is fresh.</summary>
    public ChargerStatus? Status { get; private set; }

    public void Receive(in TimedFrame frame)
    {
        if (frame.Frame.IsStatusOf(charger))
        {
            Status = ChargerStatus.Decode(frame.Frame.Data);
            _heardAt = frame.At;
        }

        bms.Receive(frame);
    }

    public Instant Step(Instant now)
    {
        Status = now - _heardAt < StatusLifetime ? Status : null;
        battery.Pass(now - _lastStep, Status?.Current ?? default(Amps));
        _lastStep = now;
        return Instant.Min(bms.Step(now), now + Charger.Tick);
    }

    public void ShutDown(Instant now) => bms.ShutDown(now);
}
