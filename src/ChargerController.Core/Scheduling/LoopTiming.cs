namespace ChargerController.Core.Scheduling;

/// <summary>How late the loop woke for its deadlines.</summary>
internal readonly record struct LoopTiming(long Deadlines, TimeSpan TotalLateness, TimeSpan WorstLateness, long Overruns)
{
    /// <summary>A deadline missed by more than this is an overrun.</summary>
    public static readonly TimeSpan OverrunLimit = TimeSpan.FromMilliseconds(10);

    public TimeSpan MeanLateness => Deadlines == 0 ? TimeSpan.Zero : TotalLateness / Deadlines;

    public LoopTiming With(TimeSpan lateness) => new(
        Deadlines + 1,
        TotalLateness + lateness,
        lateness > WorstLateness ? lateness : WorstLateness,
        Overruns + (lateness > OverrunLimit ? 1 : 0));

    public override string ToString() =>
        FormattableString.Invariant(
            $"late by {MeanLateness.TotalMicroseconds:0} µs on average and {WorstLateness.TotalMicroseconds:0} µs at worst, overruns: {Overruns}");
}
