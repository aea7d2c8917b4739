using System.Runtime.InteropServices;
using ChargerController.Core.Time;
using Microsoft.Win32.SafeHandles;

namespace ChargerController.Hardware.Time;

/// <summary>
/// Waits in one <c>poll</c> on a timer set to an absolute monotonic time, on an event that wakes it, and on the buses.
/// A timer descriptor, unlike a timeout of <c>poll</c>, gets no slack from the kernel.
/// </summary>
internal sealed unsafe partial class LinuxClock : SystemClock
{
    private const int Monotonic = 1;
    private const int NonBlockingAndCloseOnExec = 0x800 | 0x80000;
    private const int AbsoluteTime = 1;
    private const short Readable = 1;
    private const long NanosecondsPerSecond = 1_000_000_000;

    private static readonly TimeSpan LongestWait = TimeSpan.FromHours(1);

    private readonly SafeFileHandle _timer = Own(CreateTimer(Monotonic, NonBlockingAndCloseOnExec));
    private readonly SafeFileHandle _woken = Own(CreateEvent(0, NonBlockingAndCloseOnExec));

    public override void WaitUntil(Instant deadline, ReadOnlySpan<nint> handles)
    {
        var now = Now;
        if (deadline <= now)
        {
            return;
        }

        // On Linux the stopwatch counts the nanoseconds of CLOCK_MONOTONIC.
        var at = StartTimestamp + ((Instant.Min(deadline, now + LongestWait) - Start).Ticks * TimeSpan.NanosecondsPerTick);
        var setting = new TimerSetting
        {
            Seconds = (nint)(at / NanosecondsPerSecond),
            Nanoseconds = (nint)(at % NanosecondsPerSecond),
        };
        _ = SetTimer(_timer, AbsoluteTime, &setting, null);

        var watched = stackalloc PollEntry[2 + handles.Length];
        watched[0] = Watch(_woken.DangerousGetHandle());
        watched[1] = Watch(_timer.DangerousGetHandle());
        for (var i = 0; i < handles.Length; i++)
        {
            watched[2 + i] = Watch(handles[i]);
        }

        if (Poll(watched, (nuint)(2 + handles.Length), timeout: -1) > 0 && watched[0].Happened != 0)
        {
            _ = TakeEvent(_woken, out _);
        }
    }

    public override void Wake()
    {
        try
        {
            _ = RaiseEvent(_woken, 1);
        }
        catch (ObjectDisposedException)
        {
            // Another thread may be late, and then nobody is left to wake.
        }
    }

    public override void Dispose()
    {
        _timer.Dispose();
        _woken.Dispose();
    }

    private static PollEntry Watch(nint handle) => new() { Descriptor = (int)handle, Wanted = Readable };

    private static SafeFileHandle Own(int descriptor) => descriptor >= 0
        ? new SafeFileHandle(descriptor, ownsHandle: true)
        : throw new IOException($"cannot make the control loop's timer: {Marshal.GetLastPInvokeErrorMessage()}");

    [LibraryImport("libc", EntryPoint = "timerfd_create", SetLastError = true)]
    private static partial int CreateTimer(int clock, int flags);

    [LibraryImport("libc", EntryPoint = "timerfd_settime")]
    private static partial int SetTimer(SafeFileHandle timer, int flags, TimerSetting* setting, TimerSetting* previous);

    [LibraryImport("libc", EntryPoint = "eventfd", SetLastError = true)]
    private static partial int CreateEvent(uint initial, int flags);

    [LibraryImport("libc", EntryPoint = "eventfd_read")]
    private static partial int TakeEvent(SafeFileHandle handle, out ulong count);

    [LibraryImport("libc", EntryPoint = "eventfd_write")]
    private static partial int RaiseEvent(SafeFileHandle handle, ulong count);

    [LibraryImport("libc", EntryPoint = "poll")]
    private static partial int Poll(PollEntry* entries, nuint count, int timeout);

    /// <summary><c>struct itimerspec</c></summary>
    [StructLayout(LayoutKind.Sequential)]
    private struct TimerSetting
    {
        public nint IntervalSeconds;
        public nint IntervalNanoseconds;
        public nint Seconds;
        public nint Nanoseconds;
    }

    /// <summary><c>struct pollfd</c></summary>
    [StructLayout(LayoutKind.Sequential)]
    private struct PollEntry
    {
        public int Descriptor;
        public short Wanted;
        public short Happened;
    }
}
