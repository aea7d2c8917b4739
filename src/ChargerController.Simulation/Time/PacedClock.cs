using ChargerController.Core.Time;

namespace ChargerController.Simulation.Time;

/// <summary>Virtual time held back to a multiple of real time. Where the machine cannot keep up, it just runs slower.</summary>
internal sealed class PacedClock : VirtualClock
{
    // A wake from another thread is noticed no later than this.
    private static readonly TimeSpan LongestWait = TimeSpan.FromMilliseconds(50);

    private readonly IClock _real;
    private readonly double _speed;
    private readonly Instant _start;

    public PacedClock(IClock real, double speed)
        : base(real.Now)
    {
        _real = real;
        _speed = speed;
        _start = Now;
    }

    protected override bool MayReach(Instant deadline)
    {
        var due = _start + ((deadline - _start) / _speed);
        _real.WaitUntil(Instant.Min(due, _real.Now + LongestWait), []);
        return _real.Now >= due;
    }
}
