using ChargerController.Core.Time;
using ChargerController.Protocols;

namespace ChargerController.Core.Buses;

/// <summary>Shows a listener every frame that passes, in both directions.</summary>
internal sealed class TappedBus(ICanBus bus, IClock clock, Action<TimedFrame> listener) : ICanBus
{
    /// <summary>When a frame was last sent.</summary>
    public Instant? LastSentAt { get; private set; }

    public BusTrouble? Trouble => bus.Trouble;

    public ReadOnlySpan<nint> WaitHandles => bus.WaitHandles;

    public bool TryReceive(out TimedFrame frame)
    {
        if (!bus.TryReceive(out frame))
        {
            return false;
        }

        listener(frame);
        return true;
    }

    public void Send(in CanFrame frame)
    {
        var at = clock.Now;
        LastSentAt = at;
        bus.Send(frame);
        if (bus.Trouble is null)
        {
            listener(new TimedFrame(at, frame));
        }
    }

    public void Dispose() => bus.Dispose();
}
