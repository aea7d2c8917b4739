using ChargerController.Core;
using ChargerController.Hosting;
using ChargerController.Simulation.Bms;

namespace ChargerController.Bench.Actions;

/// <summary>What actions act on. A part that is real, or somebody else's, is absent.</summary>
internal sealed class Testbed(BmsScript? bms, Station? station)
{
    public BmsScript Bms => bms ?? throw new InputException("the BMS is not simulated here, so it cannot be changed.");

    public Station Station => station ?? throw new InputException("the charger is somebody else's, so it cannot be changed.");
}
