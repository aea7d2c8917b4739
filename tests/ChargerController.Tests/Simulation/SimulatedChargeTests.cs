using ChargerController.Can.Buses;
using ChargerController.Core.Buses;
using ChargerController.Core.Control;
using ChargerController.Core.Scheduling;
using ChargerController.Hosting;
using ChargerController.Simulation.Time;
using ChargerController.Tests.Support;

namespace ChargerController.Tests.Simulation;

/// <summary>The charger and the simulated BMS together, as <c>charger run</c> has them.</summary>
internal sealed class SimulatedChargeTests
{
    private readonly Scheduler _scheduler = new(new VirtualClock(default));

    [Test]
    public void The_BMS_sends_Message_1_and_all_five_pages_from_the_packs_state()
    {
        var frames = new List<string>();
        Build(frame => frames.Add(frame.Frame.ToString()), "battery.cells=300", "battery.capacity=40", "battery.soc=30", "battery.temperature=-5");

        _scheduler.Pass();

        // 1095 V and 20 A; 40 and 12 Ah, 3.75 V; 3.27 V and 2.5 V; 981 V, 30 %, -5 °C; 300 cells
        Assert.That(frames[..6], Is.EqualTo(new[]
        {
            "1806E5F4#2AC600C800000000", "1806E6F4#2AC600C800040001", "1806E6F4#019000780EA60002",
            "1806E6F4#0CC60CC609C40003", "1806E6F4#265200001E5F5F04", "1806E6F4#012C000000000005",
        }));
    }

    [TestCase("lfp", 0, 3.65)]
    [TestCase("lfp", 8, 3.65)]
    [TestCase("nmc", 0, 4.2)]
    [TestCase("nmc", 8, 4.2)]
    public void The_BMS_tapers_and_ends_the_charge_before_any_cell_passes_full(string chemistry, int imbalance, double full)
    {
        var station = Build(_ => { }, $"battery.chemistry={chemistry}", $"battery.imbalance={imbalance}");
        var states = new List<ChargerState>();
        var (highestCell, lastCurrent) = (0.0, 0.0);
        station.Charger.Changed += change => states.Add(change.State);
        _scheduler.Passed += _ =>
        {
            highestCell = Math.Max(highestCell, station.Plant.Battery.HighestCell.Value);
            lastCurrent = station.Stage.Current.Value > 0 ? station.Stage.Current.Value : lastCurrent;
        };

        _scheduler.RunUntil(Rig.Time(2 * 3600));

        Assert.That(states, Is.EqualTo(new[] { ChargerState.Charging, ChargerState.Stopped }));
        Assert.That(highestCell, Is.InRange(full - 0.03, full));
        Assert.That(lastCurrent, Is.LessThan(6));
        Assert.That(station.Plant.Battery.Charge + (imbalance / 100.0), Is.InRange(0.97, 1));
    }

    [Test]
    public void An_hour_of_steady_charging_allocates_nothing()
    {
        var station = Build(_ => { }, "battery.soc=10");
        _scheduler.RunUntil(Rig.Time(10));

        var before = GC.GetAllocatedBytesForCurrentThread();
        _scheduler.RunUntil(Rig.Time(3610));
        var allocated = GC.GetAllocatedBytesForCurrentThread() - before;

        Assert.That(allocated, Is.Zero);
        Assert.That(station.Stage.Current.Value, Is.EqualTo(50));
    }

    private Station Build(Action<TimedFrame> listener, params string[] settings)
    {
        var bus = new MemoryBus(_scheduler.Clock);
        return new Station(new StationPlan(Rig.Settings(settings)), _scheduler, new TappedBus(bus.Connect(), _scheduler.Clock, listener), bus.Connect(), _ => { });
    }
}
