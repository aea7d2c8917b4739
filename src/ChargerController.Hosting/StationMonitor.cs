using ChargerController.Core.Control;
using ChargerController.Core.Scheduling;
using ChargerController.Core.Stages;
using ChargerController.Core.Time;
using ChargerController.Protocols;

namespace ChargerController.Hosting;

/// <summary>A charger as other threads see it.</summary>
internal readonly record struct UnitView(
    ChargerSnapshot Charger, LoopTiming Timing, StageFaults InjectedFaults, bool IsMuted, TimeSpan StatusDelay, Amps? Discharge);

/// <summary>Lets any thread read a station's latest state, without the control thread ever waiting for it.</summary>
internal sealed class StationMonitor
{
    private readonly Latest<UnitView>[] _views;
    private readonly Lock _reading = new();

    /// <summary>Call it on the control thread.</summary>
    public StationMonitor(Station station, Scheduler scheduler)
    {
        Start = scheduler.Clock.Now;
        UnitView View(Unit unit) =>
            new(
                unit.Charger.Snapshot,
                scheduler.Timing,
                unit.Stage?.InjectedFaults ?? 0,
                unit.Charger.Status.IsMuted,
                unit.Charger.Status.Delay,
                unit.Charger.Discharge);

        _views = [.. station.Units.Select(unit => new Latest<UnitView>(View(unit)))];
        station.Group.Stepped += index => _views[index].Write(View(station.Units[index]));
    }

    public Instant Start { get; }

    public UnitView[] Read()
    {
        lock (_reading)
        {
            return [.. _views.Select(view => view.Read())];
        }
    }
}
