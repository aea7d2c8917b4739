using ChargerController.Core.Time;

namespace ChargerController.Hardware.Time;

/// <summary>The wait for Windows and macOS. It is as fine as the system's timer, and looks at handles every millisecond.</summary>
internal sealed class PortableClock : SystemClock
{
    private const int LongestWaitMs = 1000;

    private readonly SemaphoreSlim _woken = new(0);

    public override void WaitUntil(Instant deadline, ReadOnlySpan<nint> handles)
    {
        var left = Math.Ceiling((deadline - Now).TotalMilliseconds);
        _woken.Wait((int)Math.Clamp(left, 0, handles.IsEmpty ? LongestWaitMs : 1));
    }

    public override void Wake()
    {
        if (_woken.CurrentCount == 0)
        {
            _woken.Release();
        }
    }

    // The semaphore holds no system handle, and a late Wake from another thread must stay harmless.
    public override void Dispose()
    {
    }
}
