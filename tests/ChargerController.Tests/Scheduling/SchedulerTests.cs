using ChargerController.Core.Buses;
using ChargerController.Core.Scheduling;
using ChargerController.Core.Time;
using ChargerController.Protocols;
using ChargerController.Tests.Support;

namespace ChargerController.Tests.Scheduling;

/// <summary>The loop alone, between a clock, a bus and nodes that write down what they are asked.</summary>
internal sealed class SchedulerTests : IClock, ICanBus
{
    private readonly List<string> _calls = [];
    private readonly Queue<TimedFrame> _waiting = [];
    private readonly Scheduler _scheduler;

    public SchedulerTests() => _scheduler = new Scheduler(this);

    public Instant Now { get; private set; }

    public BusTrouble? Trouble => null;

    public ReadOnlySpan<nint> WaitHandles => new nint[] { 7 };

    [Test]
    public void It_waits_for_the_earliest_deadline_on_every_bus_and_runs_through_the_end()
    {
        _scheduler.Add(new Node("a", _calls, Period: 2), this);
        _scheduler.Add(new Node("b", _calls, Period: 9), this);
        _scheduler.Passed += now => _calls.Add($"passed {now.Seconds}");

        _scheduler.RunUntil(Rig.Time(3));

        Assert.That(
            string.Join(", ", _calls),
            Is.EqualTo("a 0, b 0, passed 0, wait 2 on 2, a 2, b 2, passed 2, wait 3 on 2, a 3, b 3, passed 3"));
        Assert.That((_scheduler.Passes, _scheduler.Timing), Is.EqualTo((3L, new LoopTiming(1, default, default, 0))));
    }

    [Test]
    public void A_flood_cannot_keep_a_node_from_its_step_which_is_no_earlier_than_its_frames()
    {
        _scheduler.Add(new Node("a", _calls, Period: 1), this);
        for (var i = 0; i < 4097; i++)
        {
            _waiting.Enqueue(new TimedFrame(Rig.Time(1), default));
        }

        _scheduler.Pass();

        Assert.That((_waiting.Count, string.Join(", ", _calls)), Is.EqualTo((1, "wake, a 1")));
    }

    [Test]
    public void Commands_run_one_a_pass_and_wake_the_loop()
    {
        _scheduler.Post(() => _calls.Add("first"));
        _scheduler.Post(() => _calls.Add("second"));

        _scheduler.Pass();

        Assert.That(string.Join(", ", _calls), Is.EqualTo("wake, wake, first, wake"));
        Assert.That(Enumerable.Range(0, 300).Count(_ => _scheduler.Post(() => { })), Is.EqualTo(255));
    }

    [Test]
    public void Stop_ends_the_run()
    {
        _scheduler.Add(new Node("a", _calls, Period: 1), this);

        _scheduler.Stop();
        _scheduler.RunUntil(Rig.Time(1));

        Assert.That(_calls, Is.EqualTo(new[] { "wake" }));
    }

    [Test]
    public void A_node_that_fails_to_shut_down_does_not_keep_the_others_on()
    {
        _scheduler.Add(new Node("a", _calls, Period: 1), this);
        _scheduler.Add(new Node("broken", _calls, Period: 1), this);

        Assert.That(_scheduler.ShutDown, Throws.InvalidOperationException);
        Assert.That(_calls, Is.EqualTo(new[] { "broken off", "a off" }));
    }

    [Test]
    public void Lateness_is_summed_up_and_past_10_ms_is_an_overrun()
    {
        var timing = new[] { 11, 10, 3 }.Aggregate(default(LoopTiming), (sum, late) => sum.With(TimeSpan.FromMilliseconds(late)));

        Assert.That($"{timing}", Is.EqualTo("late by 8000 µs on average and 11000 µs at worst, overruns: 1"));
        Assert.That(default(LoopTiming).MeanLateness, Is.EqualTo(TimeSpan.Zero));
    }

    [Test]
    public void Each_read_gives_the_newest_value_and_never_a_slot_that_is_being_written()
    {
        var latest = new Latest<int>(-1);
        Assert.That(latest.Read(), Is.EqualTo(-1));

        for (var round = 1; round < 9; round++)
        {
            Enumerable.Range(0, round).ToList().ForEach(i => latest.Write((10 * round) + i));
            Assert.That(new[] { latest.Read(), latest.Read() }, Is.All.EqualTo((11 * round) - 1));
        }
    }

    [Test]
    public void An_instant_is_printed_as_a_capture_prints_it() =>
        Assert.That($"{new Instant(17_000_000_050_000_129)}", Is.EqualTo("1700000005.000012"));

    void IClock.WaitUntil(Instant deadline, ReadOnlySpan<nint> handles)
    {
        _calls.Add($"wait {deadline.Seconds} on {handles.Length}");
        Now = deadline;
    }

    void IClock.Wake() => _calls.Add("wake");

    bool ICanBus.TryReceive(out TimedFrame frame) => _waiting.TryDequeue(out frame);

    void ICanBus.Send(in CanFrame frame) => throw new NotSupportedException();

    public void Dispose() => _waiting.Clear();

    private sealed record Node(string Name, List<string> Calls, int Period) : INode
    {
        public void Receive(in TimedFrame frame)
        {
        }

        public Instant Step(Instant now)
        {
            Calls.Add($"{Name} {now.Seconds}");
            return now + TimeSpan.FromSeconds(Period);
        }

        public void ShutDown(Instant now)
        {
            Calls.Add($"{Name} off");
            if (Name == "broken")
            {
                throw new InvalidOperationException();
            }
        }
    }
}
