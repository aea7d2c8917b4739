using ChargerController.Core.Buses;
using ChargerController.Core.Control;
using ChargerController.Core.Scheduling;
using ChargerController.Core.Stages;
using ChargerController.Simulation.Bms;
using ChargerController.Simulation.Plant;

namespace ChargerController.Hosting;

/// <summary>A charger with its plant, and perhaps a simulated BMS, put together and added to a scheduler.</summary>
internal sealed class Station
{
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
        Plant = new SimulatedPlant(settings, powerUp);
        Stage = Plant.AddStage(new StageRatings(
            settings.Find(ChargerOptions.MaxVoltageKey) ?? SimulatedStage.DefaultRatings.Voltage,
            settings.Find(ChargerOptions.MaxCurrentKey) ?? SimulatedStage.DefaultRatings.Current,
            settings.Find(ChargerOptions.MaxPowerKey) ?? SimulatedStage.DefaultRatings.Power));
        var link = plan.Protocol.CreateLink(new LinkParts(plan.Address, options, settings, bus, powerUp, notify));
        Charger = new Charger(plan.Address, options, link, Stage, bus, powerUp);
        Charger.PackDescribed += Plant.FitBattery;

        if (bmsBus is not null)
        {
            Bms = plan.Protocol.CreateBms(new BmsParts(Plant.Battery, settings, bmsBus, plan.Address, powerUp));
            Bms.Script.FollowsPack = plan.BmsFollowsPack;

            // Added first, so that within one instant its frames come before the charger's control.
            scheduler.Add(Bms, bmsBus);
        }

        if (settings.Get(BatterySettings.Kind) == BatteryKind.Auto && Bms?.Script.FollowsPack != true)
        {
            Plant.Auto = new AutoBattery(Plant.Battery);
            if (settings.Has(BatterySettings.Voltage))
            {
                notify("battery.voltage has no effect on an auto battery. Set battery.kind=fixed to hold that voltage.");
            }
        }

        scheduler.Add(Charger, bus);
    }

    public Charger Charger { get; }

    public SimulatedPlant Plant { get; }

    public SimulatedStage Stage { get; }

    public SimulatedBms? Bms { get; }
}
