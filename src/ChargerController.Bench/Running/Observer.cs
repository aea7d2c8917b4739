using ChargerController.Bench.Checks;
using ChargerController.Bench.Language;
using ChargerController.Bench.Reports;
using ChargerController.Core.Buses;
using ChargerController.Core.Control;
using ChargerController.Core.Scheduling;
using ChargerController.Core.Time;

namespace ChargerController.Bench.Running;

/// <summary>Lets a scenario's time pass, while the standing checks and the trace watch.</summary>
internal sealed class Observer
{
    // A wait is cut into pieces no longer than this, so that a silent bus is noticed, and so is Ctrl-C.
    private static readonly TimeSpan LongestWait = TimeSpan.FromMilliseconds(100);

    private readonly Scheduler _scheduler;
    private readonly ICanBus _bus;
    private readonly Tolerances _tolerances;
    private readonly CancellationToken _interrupt;
    private bool _sawFrame;
    private Finding? _finding;

    public Observer(Scenario scenario, Scheduler scheduler, ICanBus bus, Tolerances tolerances, double currentScale, CancellationToken interrupt)
    {
        (_scheduler, _bus, _tolerances, _interrupt) = (scheduler, bus, tolerances, interrupt);
        Start = Now = scheduler.Clock.Now;
        View = new ChargerView(scenario.Plan.Address, tolerances) { CurrentScale = currentScale };
        Rules = new ChargerRules(scenario.Plan.Address, scenario.Intended, tolerances, Start, finding => _finding ??= finding);
        Trace = new Trace(Start);
    }

    public Instant Start { get; }

    public Instant Now { get; private set; }

    public ChargerView View { get; }

    public ChargerRules Rules { get; }

    public Trace Trace { get; }

    /// <summary>The step that is running, to blame.</summary>
    public string Place { get; set; } = "";

    /// <summary>Takes every frame that the BMS sends or hears.</summary>
    public void See(TimedFrame frame)
    {
        _sawFrame = true;
        Rules.See(frame);
        View.See(frame);
        Trace.Add(frame);
    }

    /// <summary>Waits for the next thing to happen, but not beyond <paramref name="limit"/>, and runs it.</summary>
    public void Advance(Instant limit)
    {
        _scheduler.Wait(Instant.Min(limit, Now + LongestWait));
        Settle();
    }

    /// <summary>Runs the nodes until the frames of this instant have all been heard.</summary>
    public void Settle()
    {
        // A status reaches the BMS in the pass after the one that sent it, and a polled reply takes one more.
        for (var pass = 0; pass < 4 && (pass < 2 || _sawFrame); pass++)
        {
            _sawFrame = false;
            Now = _scheduler.Pass();
        }

        View.Refresh();
        Rules.CheckSilence(Now);
        if (_tolerances == Tolerances.VirtualTime)
        {
            // Between two statuses, too.
            Rules.CheckOutput(Now, View.Voltage, View.Current);
        }

        if (View.SeenAt is not null)
        {
            var request = Rules.Requests.LastRequestAt is null || View.State == ChargerState.TimedOut ? default : Rules.Requests.Latest;
            Trace.Add(new Sample(Now, View.Voltage, View.Current, request.Voltage, request.Current), View.State);
        }

        EndIfWrong();
    }

    public ScenarioEndedException Failure(string message) => new(Verdict.Fail, $"{Place}: {message}");

    public ScenarioEndedException Error(string message) => new(Verdict.Error, $"{Place}: {message}");

    private void EndIfWrong()
    {
        if (_interrupt.IsCancellationRequested)
        {
            throw Error("interrupted");
        }

        if (_bus.Trouble is { IsLost: true } trouble)
        {
            throw Error(trouble.Text);
        }

        if (_finding is { } finding)
        {
            throw Failure($"the standing check {finding.Rule} failed at {(finding.At - Start).InWords()}: {finding.Message}");
        }
    }
}
