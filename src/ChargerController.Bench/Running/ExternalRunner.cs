using ChargerController.Bench.Actions;
using ChargerController.Bench.Checks;
using ChargerController.Bench.Language;
using ChargerController.Core;
using ChargerController.Core.Buses;
using ChargerController.Core.Configuration;
using ChargerController.Core.Control;
using ChargerController.Core.Scheduling;
using ChargerController.Core.Time;
using ChargerController.Hardware.Time;
using ChargerController.Hosting.Configuration;
using ChargerController.Protocols;
using ChargerController.Protocols.Ccs;
using ChargerController.Simulation.Bms;
using ChargerController.Simulation.Plant;

namespace ChargerController.Bench.Running;

/// <summary>Plays only the BMS, and judges somebody else's charger from its frames. It energises real hardware.</summary>
internal sealed class ExternalRunner : ScenarioRunner
{
    private static readonly TimeSpan StopPeriod = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(8);

    private readonly SystemClock _clock = SystemClock.Create();
    private readonly ICanBus _bus;
    private readonly byte _address;
    private readonly Volts _maxVoltage;
    private readonly Amps _maxCurrent;
    private bool _expectsPages;

    /// <exception cref="InputException">The pack's limits are not set.</exception>
    public ExternalRunner(BusAddress bus, byte address, Settings settings, Action<string> notify, CancellationToken interrupt)
        : base(Tolerances.Hardware, interrupt)
    {
        if (!settings.Has(PackLimits.ChargeVoltageKey) || !settings.Has(PackLimits.ChargeCurrentKey))
        {
            throw new InputException(
                "--external makes a real charger deliver power, so it needs the pack's limits. "
                + "Give both, as in --set pack.charge_voltage=58.4V --set pack.charge_current=10A.");
        }

        (_address, _maxVoltage, _maxCurrent) = (address, settings.Get(PackLimits.ChargeVoltageKey), settings.Get(PackLimits.ChargeCurrentKey));
        _bus = bus.Open(_clock, notify);
    }

    /// <summary>Real chargers close a relay and start softly.</summary>
    protected override TimeSpan RampTime => TimeSpan.FromSeconds(10);

    public override ScenarioResult Run(Scenario scenario, Action<TimedFrame>? capture = null)
    {
        if (scenario.Facts.NotExternalBecause is { } reason)
        {
            return new ScenarioResult(scenario.Name, scenario.File, Verdict.Skip, reason) { Description = scenario.Description };
        }

        if (BringToRest() is { } stillFlowing)
        {
            return new ScenarioResult(
                scenario.Name, scenario.File, Verdict.Fail, $"{scenario.File}: the charger still delivers {stillFlowing} after {Patience.InWords()} of stops");
        }

        _expectsPages = scenario.Facts.UsesPages;
        var scheduler = new Scheduler(_clock);
        var observer = new Observer(scenario, scheduler, _bus, Tolerances.Hardware, LimitedBus.CurrentScale(scenario.Facts, _maxCurrent), Interrupt);
        var tapped = new TappedBus(_bus, _clock, observer.See + capture);
        var limited = new LimitedBus(tapped, scenario.Facts, _maxVoltage, _maxCurrent);
        var settings = scenario.Plan.Settings;
        var bms = new SimulatedCcsBms(new BmsParts(BatterySettings.Build(settings), settings, limited, _address, _clock.Now));
        bms.Script.FollowsPack = false;
        scheduler.Add(bms, limited);

        // The charger's timeout then counts from the start, as our own charger's does from its power-up.
        SendStop(tapped);
        return Play(scenario, observer, scheduler, new Testbed(bms.Script, station: null));
    }

    public override void Dispose()
    {
        // Once more, and with time to leave: a stop that is still in a buffer stops nothing.
        SendStop(_bus);
        Listen(TimeSpan.FromMilliseconds(300));
        _bus.Dispose();
        _clock.Dispose();
    }

    /// <summary>Sends stops until the charger shows no current and no timeout. Returns the current if it goes on.</summary>
    /// <exception cref="DeviceException">No charger answers.</exception>
    private Amps? BringToRest()
    {
        // A charger that has heard pages expects them until everything has been silent for its timeout.
        for (var end = _clock.Now + (_expectsPages ? TimeSpan.FromSeconds(6) : default); _clock.Now < end && !Interrupt.IsCancellationRequested;)
        {
            Listen(StopPeriod);
        }

        ChargerStatus? last = null;
        for (var end = _clock.Now + Patience; _clock.Now < end;)
        {
            SendStop(_bus);
            last = Listen(StopPeriod) ?? last;
            if (Interrupt.IsCancellationRequested || (last is { } status && status.Current < Tolerances.Hardware.Flowing && (status.Bits & StatusBits.Timeout) == 0))
            {
                return null;
            }
        }

        return last is not { Current: var current }
            ? throw new DeviceException(
                _bus.Trouble?.Text ?? $"no charger at {_address:X2} has sent a status in {Patience.InWords()}. Check its power, --address and the bit rate.")
            : current < Tolerances.Hardware.Flowing ? null : current;
    }

    private void SendStop(ICanBus bus) =>
        bus.Send(CanFrame.Extended(CcsIds.Request(_address), new ChargeRequest(default, default, ChargeRequest.Stop).Encode()));

    private ChargerStatus? Listen(TimeSpan duration)
    {
        ChargerStatus? last = null;
        for (var end = _clock.Now + duration; _clock.Now < end;)
        {
            if (!_bus.TryReceive(out var heard))
            {
                _clock.WaitUntil(Instant.Min(end, _clock.Now + Charger.Tick), _bus.WaitHandles);
            }
            else if (heard.Frame.IsStatusOf(_address))
            {
                last = ChargerStatus.Decode(heard.Frame.Data);
            }
        }

        return last;
    }
}
