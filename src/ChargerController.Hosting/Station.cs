using ChargerController.Core.Buses;
using ChargerController.Core.Control;
using ChargerController.Core.Links;
using ChargerController.Core.Scheduling;
using ChargerController.Core.Stages;
using ChargerController.Simulation.Bms;
using ChargerController.Simulation.Plant;

namespace ChargerController.Hosting;

/// <summary>One charger of a station. Its stage is null if that is real.</summary>
internal sealed record Unit(Charger Charger, SimulatedStage? Stage);

/// <summary>Chargers with their plant, and perhaps a simulated BMS, put together and added to a scheduler.</summary>
internal sealed class Station
{
    /// <param name="plan">What to build.</param>
    /// <param name="scheduler">What runs it. Its clock's present time is the power-up.</param>
    /// <param name="bus">The chargers' connection.</param>
    /// <param name="bmsBus">A simulated BMS's connection, or null if the BMS is somebody else.</param>
    /// <param name="notify">Takes diagnostics, on the control thread.</param>
    public Station(StationPlan plan, Scheduler scheduler, ICanBus bus, ICanBus? bmsBus, Action<string> notify)
    {
        var settings = plan.Settings;
        var powerUp = scheduler.Clock.Now;
        var options = new ChargerOptions(settings);
        (Plan, Options) = (plan, options);
        Plant = plan.RealStage is null ? new SimulatedPlant(settings, powerUp) : null;
        Units =
        [
            .. plan.Addresses.Select(address =>
            {
                var stage = Plant?.AddStage(StageSettings.Ratings(settings, SimulatedStage.DefaultRatings));
                var link = plan.Protocol.CreateLink(
                    new LinkParts(plan.Addressing(address, options), options, settings, bus, powerUp, notify));
                var charger = new Charger(address, options, link, plan.RealStage ?? stage!, bus, powerUp);
                charger.Status.Change(isMuted: !plan.SendsStatus, TimeSpan.Zero);
                return new Unit(charger, stage);
            }),
        ];

        if (bmsBus is not null)
        {
            Bms = plan.Protocol.CreateBms(new BmsParts(Plant!.Battery, settings, bmsBus, plan.Addresses, powerUp));
            Bms.Script.FollowsPack = plan.BmsFollowsPack;

            // Added first, so that within one instant its frames come before the chargers' control.
            scheduler.Add(Bms, bmsBus);
        }

        if (Plant is not null && settings.Get(BatterySettings.Kind) == BatteryKind.Auto && Bms?.Script.FollowsPack != true)
        {
            FitTheBattery(Plant);
            if (settings.Has(BatterySettings.Voltage))
            {
                notify("battery.voltage has no effect on an auto battery. Set battery.kind=fixed to hold that voltage.");
            }
        }

        if (Units.Count > 1)
        {
            notify("warning: only the charger that takes the pages protects the pack, and pack.* limits each charger, not their sum.");
        }

        Group = new ChargerGroup([.. Units.Select(unit => unit.Charger)], bus, notify);
        scheduler.Add(Group, bus);
    }

    public StationPlan Plan { get; }

    public ChargerOptions Options { get; }

    public IReadOnlyList<Unit> Units { get; }

    public ChargerGroup Group { get; }

    /// <summary>Null if the stage is real.</summary>
    public SimulatedPlant? Plant { get; }

    public SimulatedBms? Bms { get; }

    /// <summary>Adds a listener to every charger's changes.</summary>
    public void OnChange(Action<ChargerSnapshot>? listener)
    {
        foreach (var unit in Units)
        {
            unit.Charger.Changed += listener;
        }
    }

    /// <summary>Resets every charger. Call it on the control thread.</summary>
    public void Reset()
    {
        foreach (var unit in Units)
        {
            unit.Charger.Reset();
        }

        Group.Touch();
    }

    private void FitTheBattery(SimulatedPlant plant)
    {
        plant.Auto = new AutoBattery(plant.Battery);

        // There is one pack, so one charger describes it: the one that is told its voltage, or else the first to be asked.
        Unit? speaker = null;
        foreach (var unit in Units)
        {
            unit.Charger.PackDescribed += (reported, wanted) =>
            {
                if (speaker is null || ReferenceEquals(speaker, unit) || reported is not null)
                {
                    speaker = reported is null && wanted is null ? null : unit;
                    plant.Auto?.Follow(reported, wanted);
                }
            };
        }
    }
}
