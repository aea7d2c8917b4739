using ChargerController.Bench.Checks;
using ChargerController.Bench.Language;
using ChargerController.Bench.Reports;
using ChargerController.Core.Buses;
using ChargerController.Core.Control;
using ChargerController.Core.Scheduling;
using ChargerController.Core.Time;
using ChargerController.Hosting.Configuration;
using ChargerController.Protocols;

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
    private readonly TimeSpan _timeout;
    private bool _sawFrame;
    private Finding? _finding;

    public Observer(Scenario scenario, Scheduler scheduler, ICanBus bus, Tolerances tolerances, double currentScale, CancellationToken interrupt)
    {
        (_scheduler, _bus, _tolerances, _interrupt) = (scheduler, bus, tolerances, interrupt);
        Start = Now = scheduler.Clock.Now;
        View = new ChargerView(scenario.Plan.Address, tolerances) { CurrentScale = currentScale };
        Rules = new ChargerRules(scenario.Plan.Address, scenario.Intended, tolerances, Start, finding => _finding ??= finding)
        {
            JudgesRequests = scenario.Plan.Protocol == BmsProtocol.Ccs,
        };
        _timeout = scenario.Intended.Timeout;
        Trace = new Trace(Start);
    }

    public Instant Start { get; }

    public Instant Now { get; private set; }

    public ChargerView View { get; }

    public ChargerRules Rules { get; }

    public Trace Trace { get; }

    /// <summary>The BMS's connection.</summary>
    public TappedBus? Bms { get; set; }

    /// <summary>In the other protocols, whatever the BMS sends counts as a request.</summary>
    public Instant? LastRequestAt => Rules.JudgesRequests ? Rules.Requests.LastRequestAt : Bms?.LastSentAt;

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
            (Volts Voltage, Amps Current) request = LastRequestAt is null || View.State == ChargerState.TimedOut ? default
                : Rules.JudgesRequests ? Rules.Requests.Latest
                : (View.Demand?.Voltage ?? default, View.Demand is { WantsCharge: true } demand ? demand.Current : default);
            Trace.Add(new Sample(Now, View.Voltage, View.Current, request.Voltage, request.Current), View.State);
        }

        CheckAgainstDemand();
        EndIfWrong();
    }

    public ScenarioEndedException Failure(string message) => new(Verdict.Fail, $"{Place}: {message}");

    public ScenarioEndedException Error(string message) => new(Verdict.Error, $"{Place}: {message}");

    private void CheckAgainstDemand()
    {
        if (Rules.JudgesRequests || View.Current.Value <= 0)
        {
            return;
        }

        if (!(Now - LastRequestAt < _timeout + _tolerances.Late))
        {
            throw Failure($"the standing check output-after-timeout failed: the charger delivers {View.Current} while the BMS is silent");
        }

        if (!(View.Current.Value <= View.Demand?.Current.Value))
        {
            throw Failure($"the standing check beyond-request failed: the charger delivers {View.Current} where {View.Demand?.Current} is allowed");
        }
    }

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
