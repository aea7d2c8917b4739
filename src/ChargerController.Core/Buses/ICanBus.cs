using ChargerController.Core.Time;
using ChargerController.Protocols;

namespace ChargerController.Core.Buses;

/// <summary>A frame and when it reached this machine, which may be long before it was read.</summary>
internal readonly record struct TimedFrame(Instant At, CanFrame Frame);

/// <summary>What is wrong with a bus, with the cure. While it is lost, a stop could be missed.</summary>
internal sealed record BusTrouble(string Text, bool IsLost);

/// <summary>
/// One node's connection to a bus. The control thread alone uses it, so no call blocks, throws for a failing bus or
/// allocates in a steady state. A node hears the others in order, and never itself.
/// </summary>
internal interface ICanBus : IDisposable
{
    /// <summary>Null while all is well. A bus recovers by itself, in the course of <see cref="TryReceive"/>.</summary>
    BusTrouble? Trouble { get; }

    /// <summary>Handles that turn readable when a frame waits. A bus without any wakes the clock instead.</summary>
    ReadOnlySpan<nint> WaitHandles { get; }

    bool TryReceive(out TimedFrame frame);

    /// <summary>Sends a data frame now or drops it: sent later, it would tell of a state that has passed.</summary>
    void Send(in CanFrame frame);
}
