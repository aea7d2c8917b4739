using ChargerController.Core.Buses;
using ChargerController.Core.Stages;
using ChargerController.Core.Time;
using ChargerController.Protocols;
using ChargerController.Protocols.Ccs;

namespace ChargerController.Core.Control;

/// <summary>Sends one charger's status on its grid. A test may mute or delay it.</summary>
internal sealed class StatusSender(byte address, ChargerOptions options, ICanBus bus, Instant powerUp)
{
    // Below this, there is no supply at all.
    private static readonly Volts NoInput = new(10);

    private readonly Queue<TimedFrame> _delayed = [];
    private Grid _times = new(powerUp, options.StatusPeriod);

    public bool IsMuted { get; private set; }

    public TimeSpan Delay { get; private set; }

    /// <summary>Drops the statuses that are held back, which would otherwise leave in a burst or through the mute.</summary>
    public void Change(bool isMuted, TimeSpan delay)
    {
        if ((isMuted, delay) != (IsMuted, Delay))
        {
            (IsMuted, Delay) = (isMuted, delay);
            _delayed.Clear();
        }
    }

    /// <summary>Sends what is due, and returns when more will be.</summary>
    public Instant Step(Instant now, in StageReadings readings, StatusBits bits, Activity activity)
    {
        if (_times.Take(now) && !IsMuted)
        {
            var input = readings.InputVoltage?.Value < NoInput.Value ? InputFault.Missing
                : readings.InputVoltage?.Value > options.MaxInputVoltage.Value ? InputFault.High
                : readings.InputFault ?? InputFault.Low;
            var data = options.StatusLayout.Encode(
                new ChargerStatus(readings.Voltage, readings.Current, bits),
                new StatusExtras(activity, input, readings.Temperature));
            var frame = CanFrame.Extended(CcsIds.Status(address), data);
            if (Delay == TimeSpan.Zero)
            {
                bus.Send(frame);
            }
            else
            {
                _delayed.Enqueue(new TimedFrame(now + Delay, frame));
            }
        }

        while (_delayed.TryPeek(out var next))
        {
            if (next.At > now)
            {
                return Instant.Min(next.At, _times.Next);
            }

            bus.Send(_delayed.Dequeue().Frame);
        }

        return _times.Next;
    }
}
