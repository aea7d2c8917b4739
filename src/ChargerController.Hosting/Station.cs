using ChargerController.Core.Buses;
using ChargerController.Core.Configuration;
using ChargerController.Core.Control;
using ChargerController.Core.Links.Ccs;
using ChargerController.Core.Scheduling;
using ChargerController.Core.Stages;
using ChargerController.Simulation.Bms;
using ChargerController.Simulation.Plant;

namespace ChargerController.Hosting;

/// <summary>A charger with its plant, and perhaps a simulated BMS, put together from settings and added to a scheduler.</summary>
internal sealed class Station
{
    /// <param name="settings">The settings of every part.</param>
    /// <param name="address">The charger's address.</param>
    /// <param name="scheduler">What runs it. Its clock's present time is the power-up.</param>
    /// <param name="bus">The charger's connection.</param>
    /// <param name="bmsBus">A simulated BMS's connection, or null if the BMS is somebody else.</param>
    /// <param name="notify">Takes diagnostics, on the control thread.</param>
    public Station(Settings settings, byte address, Scheduler scheduler, ICanBus bus, ICanBus? bmsBus, Action<string> notify)
    {
        var powerUp = scheduler.Clock.Now;
        var options = new ChargerOptions(settings);
        Plant = new SimulatedPlant(settings, powerUp);
        Stage = Plant.AddStage(new StageRatings(
            settings.Find(ChargerOptions.MaxVoltageKey) ?? SimulatedStage.DefaultRatings.Voltage,
            settings.Find(ChargerOptions.MaxCurrentKey) ?? SimulatedStage.DefaultRatings.Current,
            settings.Find(ChargerOptions.MaxPowerKey) ?? SimulatedStage.DefaultRatings.Power));
        var link = new CcsLink(new CcsAddressing(address, options.StrictLength), options.Timeout, powerUp, notify);
        Charger = new Charger(address, options, link, Stage, bus, powerUp);

        if (bmsBus is not null)
        {
            // Added first, so that within one instant its frames come before the charger's control.
            scheduler.Add(new SimulatedCcsBms(address, Plant.Battery, settings, bmsBus, powerUp), bmsBus);
        }
        else if (settings.Get(BatterySettings.Kind) == BatteryKind.Auto)
        {
            Charger.PackDescribed += new AutoBattery(Plant.Battery).Follow;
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

    /// <summary>Refuses settings that contradict each other, before any bus or file is touched.</summary>
    public static void Check(Settings settings)
    {
        _ = new ChargerOptions(settings);
        _ = BatterySettings.Build(settings);
    }
}
