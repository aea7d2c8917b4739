using ChargerController.Core.Stages;

namespace ChargerController.Hardware.Stages;

/// <summary>A driver with something to tell the operator once it is connected.</summary>
internal interface IDescribedDriver : IStageDriver
{
    IEnumerable<string> Remarks { get; }

    /// <summary>The faults for which the stage has an input of its own.</summary>
    StageFaults FaultLines => StageFaults.None;
}
