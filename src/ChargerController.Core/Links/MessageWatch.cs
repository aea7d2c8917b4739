using ChargerController.Core.Control;
using ChargerController.Core.Time;
using ChargerController.Protocols.Ccs;

namespace ChargerController.Core.Links;

/// <summary>
/// The timeout. A request is expected from power-up, and each watched message from the first time that it is heard.
/// Once all have been silent for the timeout they are forgotten, since the next BMS may send fewer.
/// </summary>
internal sealed class MessageWatch
{
    private readonly TimeSpan _timeout;
    private readonly Reason _noRequest;
    private readonly Reason[] _missing;
    private readonly Instant?[] _lastHeard;
    private Instant _lastRequest;
    private Instant _lastOfAny;
    private bool _hasJustHeard;

    public MessageWatch(TimeSpan timeout, Instant powerUp, string request, params string[] messages)
    {
        _timeout = timeout;
        _noRequest = Timeout(request);
        _missing = [.. messages.Select(Timeout)];
        _lastHeard = new Instant?[messages.Length];
        _lastRequest = _lastOfAny = powerUp;
    }

    public Instant TimeoutAt
    {
        get
        {
            var oldest = _lastRequest;
            foreach (var heard in _lastHeard)
            {
                oldest = Instant.Min(oldest, heard ?? oldest);
            }

            return oldest + _timeout;
        }
    }

    public void Heard(int message, Instant at, bool isRequest)
    {
        // No step may have seen the silence, if the process was stalled. A frame at the very deadline is in time.
        if (at - _lastOfAny > _timeout)
        {
            Forget();
        }

        _lastHeard[message] = at;
        _lastOfAny = Instant.Max(_lastOfAny, at);
        _hasJustHeard = true;
        if (isRequest)
        {
            _lastRequest = Instant.Max(_lastRequest, at);
        }
    }

    /// <summary>When the message was last heard, if it is fresh.</summary>
    public Instant? FreshSince(int message, Instant now) => _lastHeard[message] is { } at && !IsStale(at, now) ? at : null;

    public void Check(Instant now, ref ReasonList reasons)
    {
        if (_hasJustHeard)
        {
            // Frames that waited through a stall are too old to charge on, but they show that the BMS was not silent.
            (_lastOfAny, _hasJustHeard) = (now, false);
        }
        else if (IsStale(_lastOfAny, now))
        {
            Forget();
        }

        if (IsStale(_lastRequest, now))
        {
            reasons.Add(_noRequest);
            return;
        }

        for (var message = 0; message < _lastHeard.Length; message++)
        {
            if (_lastHeard[message] is { } at && IsStale(at, now))
            {
                reasons.Add(_missing[message]);
            }
        }
    }

    public Instant NextDeadline(Instant now)
    {
        var next = IsStale(_lastRequest, now) ? Instant.Never : _lastRequest + _timeout;
        for (var message = 0; message < _lastHeard.Length; message++)
        {
            if (FreshSince(message, now) is { } at)
            {
                next = Instant.Min(next, at + _timeout);
            }
        }

        return next;
    }

    public void Forget() => Array.Clear(_lastHeard);

    private bool IsStale(Instant heard, Instant now) => now - heard >= _timeout;

    private Reason Timeout(string message) =>
        new("timeout", ChargerState.TimedOut, $"timeout: no {message} for {_timeout.InWords()}", StatusBits.Timeout);
}
