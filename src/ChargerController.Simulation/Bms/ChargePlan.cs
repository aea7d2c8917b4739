using ChargerController.Core.Configuration;
using ChargerController.Protocols;
using ChargerController.Simulation.Plant;

namespace ChargerController.Simulation.Bms;

/// <summary>What a simulated BMS allows: the full current, then less as the highest cell fills, then nothing.</summary>
internal sealed class ChargePlan(Battery battery, Settings settings)
{
    public static readonly Setting<Volts> VoltageKey = new("bms.charge_voltage", Values.Voltage(0, 6553.5));
    public static readonly Setting<Amps> CurrentKey = new("bms.charge_current", Values.Current(0, 6553.5));

    // The taper aims just under full, to allow for the cell's rise between two requests.
    private static readonly Volts Margin = new(0.02);

    private const double UsualRate = 0.5;
    private const double FinalRate = 0.05;
    private const double RestartBelow = 0.9;

    private readonly Volts? _voltage = settings.Find(VoltageKey);
    private readonly Amps? _current = settings.Find(CurrentKey);

    public Volts Voltage =>
        _voltage ?? (battery.HeldAt is { } held ? Quantity.Max(battery.FullVoltage, held * 1.05) : battery.FullVoltage);

    public Amps MostCurrent => _current ?? new Amps(UsualRate * battery.Capacity.Value);

    public Amps Current { get; private set; }

    public bool IsFull { get; private set; }

    public void Update()
    {
        if (battery.HeldAt is not null)
        {
            // An ideal source never fills.
            (Current, IsFull) = (MostCurrent, false);
            return;
        }

        var headroom = battery.Chemistry.Full - Margin - battery.HighestCell;
        var tapered = battery.Current.Value + (headroom.Value / battery.CellOhms);
        IsFull = tapered < FinalRate * battery.Capacity.Value || (IsFull && battery.Charge + battery.Imbalance > RestartBelow);
        Current = IsFull ? default : Quantity.Min(MostCurrent, new Amps(tapered));
    }
}
