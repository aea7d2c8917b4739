using ChargerController.Protocols;

namespace ChargerController.Simulation.Plant;

/// <summary>Shapes a battery to what an unknown BMS says of its pack, so that a bench needs no set-up.</summary>
internal sealed class AutoBattery
{
    private const double FarOutside = 0.15;

    private readonly Battery _battery;

    public AutoBattery(Battery battery)
    {
        _battery = battery;
        battery.HeldAt = new Volts(0);
    }

    /// <summary>The state of charge of the pack that it becomes.</summary>
    public double ChargeWhenFitted { get; set; } = 0.5;

    /// <param name="reported">The pack voltage that the BMS reports.</param>
    /// <param name="wanted">The voltage that it asks to be charged to.</param>
    public void Follow(Volts? reported, Volts? wanted)
    {
        if (reported is not null)
        {
            _battery.HeldAt = reported;
        }
        else if (wanted is { } full && IsFarOutside(full))
        {
            Fit(full);
        }
    }

    private bool IsFarOutside(Volts wanted)
    {
        // A pack known only by a voltage that was once reported may have been anywhere from empty to full.
        var emptyShare = _battery.Chemistry.LowerLimit.Value / _battery.Chemistry.Full.Value;
        var full = _battery.HeldAt is { } held ? held * (1 / emptyShare) : _battery.FullVoltage;
        return wanted > full * (1 + FarOutside) || wanted < (_battery.HeldAt ?? full) * emptyShare;
    }

    private void Fit(Volts full)
    {
        var cells = full.Value / _battery.Chemistry.Full.Value;
        _battery.HeldAt = null;
        _battery.CellCount = (int)Math.Max(Math.Round(cells), 1);
        _battery.Stretch = cells / _battery.CellCount;
        _battery.Charge = ChargeWhenFitted;
    }
}
