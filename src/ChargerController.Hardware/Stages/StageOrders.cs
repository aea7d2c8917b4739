using ChargerController.Core;
using ChargerController.Core.Scheduling;
using ChargerController.Core.Stages;
using ChargerController.Core.Time;

namespace ChargerController.Hardware.Stages;

/// <summary>What the control loop, the worker and the guard of a <see cref="DrivenStage"/> know of each other. It takes no lock.</summary>
internal sealed class StageOrders(IClock loop)
{
    private readonly Latest<(SetPoint SetPoint, long Offs)> _wanted = new(default);
    private long _lastPassTicks;
    private long _offs;
    private long _offsDone;
    private volatile string? _failure;
    private volatile bool _isStalled;
    private volatile bool _isClosing;

    public IClock Loop => loop;

    /// <summary>Counts the times that the output was to go off, so that an off followed at once by an on is not missed.</summary>
    public long Offs => Volatile.Read(ref _offs);

    /// <summary>How many of them the guard has carried out.</summary>
    public long OffsDone
    {
        get => Volatile.Read(ref _offsDone);
        set => Volatile.Write(ref _offsDone, value);
    }

    /// <summary>When the loop last ran, or the default before it has.</summary>
    public Instant LastPass => new(Volatile.Read(ref _lastPassTicks));

    public bool LoopLives => loop.Now - LastPass < Scheduler.Stall;

    public string? Failure => _failure;

    /// <summary>Set when the loop stalls, and cleared by the worker once it has set the stage up anew.</summary>
    public bool IsStalled
    {
        get => _isStalled;
        set => _isStalled = value;
    }

    public bool IsClosing
    {
        get => _isClosing;
        set => _isClosing = value;
    }

    /// <summary>The loop's latest set point, and the count of offs when it was given. For the worker only.</summary>
    public (SetPoint SetPoint, long Offs) Wanted => _wanted.Read();

    /// <summary>The loop calls this on every pass. After an off, only such a renewed word switches on again.</summary>
    public void Want(SetPoint setPoint, Instant now)
    {
        // When the whole process was stopped, the loop may be back before the guard has seen the gap.
        NoticeStall(now);
        Volatile.Write(ref _lastPassTicks, now.Ticks);
        _wanted.Write((setPoint, Offs));
    }

    public void NoticeStall(Instant now)
    {
        if (LastPass is var pass && pass != default && now - pass >= Scheduler.Stall && !IsStalled)
        {
            IsStalled = true;
            CountOff();
        }
    }

    public void CountOff() => Interlocked.Increment(ref _offs);

    /// <summary>Whether a set point that was given at that count of offs still stands, with no off of the guard's still to land on it.</summary>
    public bool MayBeOn(long offsThen) =>
        offsThen == Offs && offsThen == OffsDone && Failure is null && LoopLives && !IsStalled && !IsClosing;

    /// <summary>Makes a call to the driver. If it throws, that is the stage's failure.</summary>
    public bool Try(Action call)
    {
        try
        {
            call();
            return true;
        }
        catch (Exception problem)
        {
            Fail(UserText.Printable(problem.Message));
            loop.Wake();
            return false;
        }
    }

    public void Fail(string why) => _failure ??= why;

    public void ForgetFailure() => _failure = null;
}
