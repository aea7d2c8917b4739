using ChargerController.Core.Control;
using ChargerController.Hosting;
using ChargerController.Simulation.Bms;
using ChargerController.Simulation.Plant;

namespace ChargerController.Bench.Actions;

/// <summary>What actions act on. Reading an action tells which parts it needs, so that a missing one is refused before it runs.</summary>
internal sealed class Testbed(BmsScript? bms, Station? station)
{
    public BmsScript Bms => bms!;

    public SimulatedPlant Plant => station!.Plant!;

    /// <summary>The place among the station's chargers of the one that is meant.</summary>
    public int Selected { get; set; }

    public Charger Charger => station!.Units[Selected].Charger;

    public SimulatedStage Stage => station!.Units[Selected].Stage!;

    /// <summary>Call it on the control thread.</summary>
    public void Apply(Action<Testbed> action)
    {
        action(this);
        station?.Plant?.Settle();
        station?.Group.Touch();
    }
}
