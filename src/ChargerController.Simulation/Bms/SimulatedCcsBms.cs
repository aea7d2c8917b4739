using ChargerController.Core.Buses;
using ChargerController.Core.Configuration;
using ChargerController.Core.Scheduling;
using ChargerController.Core.Time;
using ChargerController.Protocols;
using ChargerController.Protocols.Ccs;
using ChargerController.Simulation.Plant;

namespace ChargerController.Simulation.Bms;

/// <summary>A BMS that sends Message 1 and all five pages from its pack's true state.</summary>
internal sealed class SimulatedCcsBms(byte charger, Battery battery, Settings settings, ICanBus bus, Instant start) : INode
{
    private static readonly Setting<TimeSpan> PeriodKey = new("bms.period", Values.Duration(0.001, 3600), "1 s");

    private Grid _times = new(start, settings.Get(PeriodKey));

    public static IEnumerable<Setting> Keys => [ChargePlan.VoltageKey, ChargePlan.CurrentKey, PeriodKey];

    public ChargePlan Plan { get; } = new(battery, settings);

    public void Receive(in TimedFrame frame)
    {
    }

    public Instant Step(Instant now)
    {
        if (_times.Take(now))
        {
            Plan.Update();
            SendRequests(new ChargeRequest(Plan.Voltage, Plan.Current, Plan.IsFull ? ChargeRequest.Stop : ChargeRequest.Charge));
            SendPackData();
        }

        return _times.Next;
    }

    public void ShutDown(Instant now) => SendRequests(new ChargeRequest(default, default, ChargeRequest.Stop));

    private void SendRequests(ChargeRequest request)
    {
        bus.Send(CanFrame.Extended(CcsIds.Request(charger), request.Encode()));
        SendPage(new RequestPage(request, new Amps(battery.Capacity.Value)).Encode());
    }

    private void SendPackData()
    {
        var cells = battery.Chemistry;
        var (highest, lowest) = (battery.HighestCell, battery.LowestCell);
        var charge = Math.Min(battery.Charge, 1);
        SendPage(new CapacityPage(battery.Capacity, battery.Capacity * charge, cells.UpperLimit, battery.CellCount).Encode());
        SendPage(new CellPage(highest, lowest, cells.LowerLimit, highest >= cells.UpperLimit, lowest <= cells.LowerLimit).Encode());
        SendPage(new PackPage(battery.Voltage, battery.Current, 100 * charge, battery.Temperature, battery.Temperature).Encode());
        SendPage(new CellCountPage(battery.CellCount).Encode());
    }

    private void SendPage(ulong data) => bus.Send(CanFrame.Extended(CcsIds.Pages, data));
}
