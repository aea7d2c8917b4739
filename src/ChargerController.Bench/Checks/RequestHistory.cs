using ChargerController.Core.Buses;
using ChargerController.Core.Links.Ccs;
using ChargerController.Core.Time;
using ChargerController.Protocols;
using ChargerController.Protocols.Ccs;

namespace ChargerController.Bench.Checks;

/// <summary>
/// What the frames on a bus allow one charger to do. It shares no logic with the charger's own link, so that it can
/// catch that link out.
/// </summary>
internal sealed class RequestHistory(CcsAddressing addressing, TimeSpan timeout, TimeSpan grace)
{
    private readonly Instant?[] _heard = new Instant?[CcsMessages.FromBms.Length];
    private readonly ChargeRequest[] _requests = new ChargeRequest[2];

    // Oldest first. Each request stays here until the charger has had time to follow the next.
    private readonly Queue<(Volts Voltage, Amps Current, Instant Until)> _superseded = [];
    private Instant _allowedUntil;

    public Instant? LastRequestAt { get; private set; }

    /// <summary>When the present run of requests began: at the first one, or after a timeout.</summary>
    public Instant SpeakingSince { get; private set; }

    /// <summary>The lower of the last requests. A stop is 0 A.</summary>
    public (Volts Voltage, Amps Current) Latest { get; private set; }

    /// <summary>When the requests last turned from charge to stop.</summary>
    public Instant? StoppedAt { get; private set; }

    public void See(in TimedFrame timed)
    {
        var message = addressing.Classify(timed.Frame);
        if (message == CcsMessage.None)
        {
            return;
        }

        if (timed.At - LastOfAny() > timeout)
        {
            Array.Clear(_heard);
        }

        if (message is not (CcsMessage.Page2 or CcsMessage.Page5))
        {
            SpeakingSince = LastRequestAt is null || OldestExpectedAge(timed.At) >= timeout ? timed.At : SpeakingSince;
            _heard[(int)message] = timed.At;
        }

        if (message is CcsMessage.Message1 or CcsMessage.Page1)
        {
            _requests[(int)message] = ChargeRequest.Decode(timed.Frame.Data);
            Request(timed.At);
        }
    }

    /// <summary>The most that the charger may still be delivering.</summary>
    public (Volts Voltage, Amps Current) Allowed(Instant now)
    {
        Prune(now);
        var allowed = now < _allowedUntil ? Latest : default;
        foreach (var (voltage, current, until) in _superseded)
        {
            allowed = now < until ? (Quantity.Max(allowed.Voltage, voltage), Quantity.Max(allowed.Current, current)) : allowed;
        }

        return allowed;
    }

    /// <summary>The longest that any message has been awaited, or null before the first request.</summary>
    public TimeSpan? OldestExpectedAge(Instant now)
    {
        var age = now - LastRequestAt;
        foreach (var heard in _heard)
        {
            age = now - heard > age ? now - heard : age;
        }

        return age;
    }

    private Instant? LastOfAny()
    {
        Instant? last = null;
        foreach (var heard in _heard)
        {
            last = last is null || heard > last ? heard : last;
        }

        return last;
    }

    private void Request(Instant at)
    {
        var next = (Voltage: new Volts(double.MaxValue), Current: new Amps(double.MaxValue));
        for (var message = 0; message < _requests.Length; message++)
        {
            if (at - _heard[message] < timeout)
            {
                var (voltage, current, control) = _requests[message];
                var allows = control == ChargeRequest.Charge && voltage.Value > 0;
                next = (Quantity.Min(next.Voltage, voltage), allows ? Quantity.Min(next.Current, current) : default);
            }
        }

        // With more changes than this inside one grace time, nothing could be told from the status anyway.
        if (next != Latest && _superseded.Count < 1000)
        {
            _superseded.Enqueue((Latest.Voltage, Latest.Current, Instant.Min(_allowedUntil, at + grace)));
        }

        StoppedAt = next.Current.Value > 0 ? null : StoppedAt ?? at;
        (Latest, LastRequestAt, _allowedUntil) = (next, at, at + timeout + grace);
        Prune(at);
    }

    private void Prune(Instant now)
    {
        while (_superseded.TryPeek(out var oldest) && oldest.Until <= now)
        {
            _superseded.Dequeue();
        }
    }
}
