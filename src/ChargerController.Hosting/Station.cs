using ChargerController.Core;
using ChargerController.Core.Buses;
using ChargerController.Core.Control;
using ChargerController.Core.Links;
using ChargerController.Core.Scheduling;
using ChargerController.Core.Stages;
using ChargerController.Simulation.Bms;
using ChargerController.Simulation.Plant;

namespace ChargerController.Hosting;

/// <summary>A charger with its plant, and perhaps a simulated BMS, put together and added to a scheduler.</summary>
internal sealed class Station
{
    private readonly SimulatedPlant? _plant;
    private readonly SimulatedStage? _stage;

    /// <param name="plan">What to build.</param>
    /// <param name="scheduler">What runs it. Its clock's present time is the power-up.</param>
    /// <param name="bus">The charger's connection.</param>
    /// <param name="bmsBus">A simulated BMS's connection, or null if the BMS is somebody else.</param>
    /// <param name="notify">Takes diagnostics, on the control thread.</param>
    public Station(StationPlan plan, Scheduler scheduler, ICanBus bus, ICanBus? bmsBus, Action<string> notify)
    {
        var settings = plan.Settings;
        var powerUp = scheduler.Clock.Now;
        var options = new ChargerOptions(settings);
        _plant = plan.RealStage is null ? new SimulatedPlant(settings, powerUp) : null;
        _stage = _plant?.AddStage(StageSettings.Ratings(settings, SimulatedStage.DefaultRatings));
        var link = plan.Protocol.CreateLink(new LinkParts(plan.Address, options, settings, bus, powerUp, notify));
        Charger = new Charger(plan.Address, options, link, plan.RealStage ?? Stage, bus, powerUp) { SendsStatus = plan.SendsStatus };
        Charger.PackDescribed += _plant is null ? null : _plant.FitBattery;

        if (bmsBus is not null)
        {
            Bms = plan.Protocol.CreateBms(new BmsParts(Plant.Battery, settings, bmsBus, plan.Address, powerUp));
            Bms.Script.FollowsPack = plan.BmsFollowsPack;

            // Added first, so that within one instant its frames come before the charger's control.
            scheduler.Add(Bms, bmsBus);
        }

        if (_plant is not null && settings.Get(BatterySettings.Kind) == BatteryKind.Auto && Bms?.Script.FollowsPack != true)
        {
            Plant.Auto = new AutoBattery(Plant.Battery);
            if (settings.Has(BatterySettings.Voltage))
            {
                notify("battery.voltage has no effect on an auto battery. Set battery.kind=fixed to hold that voltage.");
            }
        }

        scheduler.Add(Charger, bus);

        BusTrouble? told = null;
        scheduler.Passed += _ =>
        {
            if (bus.Trouble is var trouble && !ReferenceEquals(trouble, told))
            {
                told = trouble;
                notify(trouble?.Text ?? "the bus works again");
            }
        };
    }

    public Charger Charger { get; }

    /// <exception cref="InputException">The stage is real.</exception>
    public SimulatedPlant Plant => _plant ?? throw NotSimulated();

    /// <exception cref="InputException">The stage is real.</exception>
    public SimulatedStage Stage => _stage ?? throw NotSimulated();

    public SimulatedBms? Bms { get; }

    private static InputException NotSimulated() => new("the power stage is real, so its readings cannot be changed.");
}
