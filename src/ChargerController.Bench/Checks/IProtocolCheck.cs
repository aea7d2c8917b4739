using ChargerController.Core.Buses;
using ChargerController.Core.Configuration;
using ChargerController.Core.Control;
using ChargerController.Core.Time;

namespace ChargerController.Bench.Checks;

/// <summary>What every check of a capture is given.</summary>
/// <param name="Settings">The timeout, period and limits to judge by.</param>
/// <param name="HasTimes">False for a capture without times.</param>
/// <param name="Findings">Where findings go.</param>
internal sealed record CheckContext(Settings Settings, bool HasTimes, Findings Findings)
{
    public ChargerOptions Options { get; } = new(Settings);

    /// <summary>Whether a BMS of another protocol than CCS has spoken. A charger may be obeying that.</summary>
    public bool HasOtherBms { get; set; }
}

/// <summary>Judges the nodes of one protocol on one bus.</summary>
internal interface IProtocolCheck
{
    /// <summary>Who spoke, and what came of it.</summary>
    IEnumerable<string> Summary { get; }

    void See(in TimedFrame timed);

    /// <summary>Judges what only the whole shows, such as a node that never spoke. It may be called again later.</summary>
    void Review(Instant now);
}

/// <summary>How often and for how long something was heard.</summary>
internal struct Presence
{
    public long Count { get; private set; }

    public Instant First { get; private set; }

    public Instant Last { get; private set; }

    public void Note(Instant at) => (First, Last, Count) = (Count == 0 ? at : First, at, Count + 1);

    public readonly string Describe(string what) => $"{Count} {what}{(Last > First ? $" over {(Last - First).InWords()}" : "")}";
}
