using ChargerController.Bench.Actions;
using ChargerController.Core.Control;
using ChargerController.Hosting;

namespace ChargerController.Bench.Language;

/// <summary>A scenario that has been read and checked. A file with a table gives one for each row.</summary>
internal sealed record Scenario(
    string Name, string File, IReadOnlyList<string> Tags, IReadOnlyList<Step> Steps, ScenarioFacts Facts)
{
    public string Description { get; init; } = "";

    /// <summary>The charger to test: the scenario's settings with the user's on top.</summary>
    public required StationPlan Plan { get; init; }

    /// <summary>The charger that the scenario was written for, by which the standing checks judge.</summary>
    public required ChargerOptions Intended { get; init; }
}

internal abstract record Step(string Place);

internal sealed record ActionStep(string Place, Action<Testbed> Apply) : Step(Place);

internal sealed record WaitStep(string Place, TimeSpan Duration) : Step(Place);

internal sealed record RepeatStep(string Place, int Times, IReadOnlyList<Step> Steps) : Step(Place);

/// <summary>What the time of an expectation counts from.</summary>
internal enum Origin
{
    Step,
    LastRequest,
    Start,
}

internal sealed record ExpectStep(string Place, IReadOnlyList<Expected> Conditions) : Step(Place)
{
    public TimeSpan? Within { get; init; }

    public TimeSpan? At { get; init; }

    public TimeSpan? For { get; init; }

    public Origin After { get; init; }
}
