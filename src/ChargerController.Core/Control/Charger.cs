using ChargerController.Core.Buses;
using ChargerController.Core.Links;
using ChargerController.Core.Scheduling;
using ChargerController.Core.Stages;
using ChargerController.Core.Time;
using ChargerController.Protocols;
using ChargerController.Protocols.Ccs;

namespace ChargerController.Core.Control;

/// <summary>
/// One charger. Each step gathers every reason against charging, lets the state machine follow the gravest, tells the
/// stage, and then sends the status if it is due.
/// </summary>
internal sealed class Charger(byte address, ChargerOptions options, IBmsLink link, IPowerStage stage, ICanBus bus, Instant powerUp)
    : INode
{
    /// <summary>The longest time between steps, and so between looks at the stage's readings.</summary>
    public static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(100);

    private static readonly Reason NoRequest = new("no-request", ChargerState.Waiting, "waiting for a request from the BMS");
    private static readonly Reason Derating = new("derating", ChargerState.Charging, "derating: the charger is hot");
    private static readonly Reason ShuttingDown = new("shut-down", ChargerState.Off, "the charger is shutting down");
    private static readonly Reason Garbage = new(
        "garbage-request",
        ChargerState.Stopped,
        "the request is for more than twice the voltage rating, and is taken for garbage: check the BMS's byte order and scale");

    private readonly ChargerMachine _machine = new();
    private readonly ProtectionLatches _protections = new();
    private readonly BusWatch _busWatch = new(bus);
    private Grid _ticks = new(powerUp, Tick);
    private Grid _statusTimes = new(powerUp, options.StatusPeriod);
    private Instant _now = powerUp;
    private ReasonList _reasons;
    private Demand? _demand;
    private SetPoint _setPoint;
    private StageReadings _readings;
    private Reason? _stageFailure;
    private bool _wasBatteryMissing;
    private bool _hasReported;

    /// <summary>Raised on the control thread at power-up, and at each change of state or reasons.</summary>
    public event Action<ChargerSnapshot>? Changed;

    /// <summary>
    /// Raised in each step, before the stage is told, with the pack voltage that the BMS reports and the voltage that it
    /// wants to charge to. A simulated battery fits itself to them.
    /// </summary>
    public event Action<Volts?, Volts?>? PackDescribed;

    public bool SendsStatus { get; init; } = true;

    public ChargerSnapshot Snapshot =>
        new(_now, address, _machine.State, _reasons, _demand, _setPoint, _readings, link.Pack, link.TimeoutAt);

    public void Receive(in TimedFrame frame)
    {
        if (link.Receive(frame))
        {
            // The next frame of this same pass may be back inside the hysteresis.
            _protections.TripPack(new Evidence(options, link.Pack, _readings));
        }
    }

    public Instant Step(Instant now)
    {
        _now = now;
        var reasons = default(ReasonList);
        AskTheBms(ref reasons);
        _busWatch.Check(now, _demand, ref reasons);
        _readings = stage.Read(now);
        CheckProtections(ref reasons);
        if (reasons.State == ChargerState.Charging && OutputLimits.Derating(options, _readings) < 1)
        {
            reasons.Add(Derating);
        }

        Act(reasons);
        if (_statusTimes.Take(now) && SendsStatus)
        {
            var status = new ChargerStatus(_readings.Voltage, _readings.Current, reasons.Bits);
            bus.Send(CanFrame.Extended(CcsIds.Status(address), status.Encode()));
        }

        _ticks.Take(now);
        return Instant.Min(Instant.Min(_ticks.Next, _statusTimes.Next), Instant.Min(link.NextDeadline(now), link.Poll(now)));
    }

    /// <summary>Releases latched faults and protections, and forgets the BMS. Charging needs a new request.</summary>
    public void Reset()
    {
        stage.Reset();
        _stageFailure = null;
        _protections.ReleaseAll();
        link.ForgetPack();
        link.ForgetMessages();
    }

    public void ShutDown(Instant now)
    {
        stage.Apply(SetPoint.Off, now);
        _now = now;
        var reasons = default(ReasonList);
        reasons.Add(ShuttingDown);
        Act(reasons);
    }

    private void AskTheBms(ref ReasonList reasons)
    {
        _demand = link.Evaluate(_now, ref reasons);
        if (_demand is null && reasons.State == ChargerState.Charging)
        {
            reasons.Add(NoRequest);
        }

        if (stage.IsReal && _demand?.HighestVoltage.Value > 2 * stage.Ratings.Voltage.Value)
        {
            reasons.Add(Garbage);
        }

        PackDescribed?.Invoke(
            link.Pack.Voltage,
            _demand is { WantsCharge: true } demand ? OutputLimits.Voltage(demand, options, stage.Ratings) : null);
    }

    private void CheckProtections(ref ReasonList reasons)
    {
        var evidence = new Evidence(options, link.Pack, _readings);
        var isBatteryMissing = evidence.IsBatteryMissing();
        if (isBatteryMissing && !_wasBatteryMissing)
        {
            // The next battery may be another one.
            link.ForgetPack();
            _protections.ReleasePack();
            evidence = evidence with { Pack = link.Pack };
        }

        _wasBatteryMissing = isBatteryMissing;
        _protections.Check(evidence, ref reasons);
        if (_readings.NotReady is { } notReady)
        {
            reasons.Add(notReady);
        }

        if (_readings.Failure is { } failure)
        {
            reasons.Add(_stageFailure ??= new Reason("stage", ChargerState.Faulted, failure));
        }
    }

    private void Act(in ReasonList reasons)
    {
        if (reasons.State != ChargerState.Charging && _setPoint.IsOn)
        {
            // Firing the machine allocates, and so could wait for the garbage collector. Off does not wait.
            stage.Apply(SetPoint.Off, _now);
        }

        _machine.Follow(reasons.State);
        var before = _setPoint;
        _setPoint = _machine.IsOutputOn && _demand is { } demand
            ? new SetPoint(
                IsOn: true,
                OutputLimits.Voltage(demand, options, stage.Ratings),
                OutputLimits.Current(demand, options, stage.Ratings, _readings))
            : SetPoint.Off;
        stage.Apply(_setPoint, _now);
        if (_setPoint != before)
        {
            _readings = stage.Read(_now);
        }

        if (!_hasReported || !reasons.SameAs(_reasons))
        {
            _hasReported = true;
            _reasons = reasons;
            Changed?.Invoke(Snapshot);
        }
    }
}
