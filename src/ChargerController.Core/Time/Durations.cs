namespace ChargerController.Core.Time;

internal static class Durations
{
    /// <summary>A duration as users write it: <c>5 s</c>, <c>0.25 s</c>.</summary>
    public static string InWords(this TimeSpan span) => FormattableString.Invariant($"{span.TotalSeconds:0.###} s");
}
