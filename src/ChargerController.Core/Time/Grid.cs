namespace ChargerController.Core.Time;

/// <summary>Deadlines at whole periods from a start, so that lateness never adds up to drift.</summary>
internal struct Grid(Instant start, TimeSpan period)
{
    private bool _hasBegun;

    public Instant Next { get; private set; } = start;

    /// <summary>
    /// Whether to act now; moves on to the next point if one has passed. Points missed in a stall are dropped, and so
    /// is one that is nearer to its successor than to its own time: acting on it would be a burst. The first
    /// is taken however late, since nothing came before it.
    /// </summary>
    public bool Take(Instant now)
    {
        if (now < Next)
        {
            return false;
        }

        var sinceLatestPoint = new TimeSpan((now - Next).Ticks % period.Ticks);
        Next = now - sinceLatestPoint + period;
        var isTaken = !_hasBegun || sinceLatestPoint.Ticks <= period.Ticks / 2;
        _hasBegun = true;
        return isTaken;
    }
}
