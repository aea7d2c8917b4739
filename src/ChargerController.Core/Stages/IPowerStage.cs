using ChargerController.Core.Time;

namespace ChargerController.Core.Stages;

/// <summary>
/// A constant-current, constant-voltage source, as the control thread sees it. No call blocks or allocates. It starts
/// with its output off.
/// </summary>
internal interface IPowerStage
{
    StageRatings Ratings { get; }

    /// <summary>Whether it moves real energy.</summary>
    bool IsReal { get; }

    /// <summary>Called on every pass, with the same set point if nothing has changed.</summary>
    void Apply(SetPoint setPoint, Instant now);

    StageReadings Read(Instant now);
}
