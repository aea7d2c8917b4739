using ChargerController.Core.Stages;
using ChargerController.Protocols;
using ChargerController.Protocols.Ccs;

namespace ChargerController.Core.Control;

/// <summary>Everything that closes the output against the BMS's wish. Missing data neither trips a row nor clears it.</summary>
internal static class Protections
{
    // A cell's voltage sags as soon as the current stops; without a gap the output would chatter.
    private const double CellHysteresis = 0.05;
    private const double StageHysteresis = 10;

    // Below this it is no offset in the measurement, but a battery the wrong way round.
    private const double ReversedBelow = -1;

    public const double PackTemperatureHysteresis = 3;

    public static readonly Protection[] Table =
    [
        new(Fault("hardware", StatusBits.Hardware, "hardware failure in the power stage, latched until a reset"),
            Trips: (in e) => e.Reports(StageFaults.Hardware),
            Clears: (in _) => false),
        new(Fault("over-temperature", StatusBits.OverTemperature, "over-temperature: the charger is too hot"),
            Trips: (in e) => e.Reports(StageFaults.OverTemperature) || e.Stage.Temperature?.Value >= e.Options.MaxTemperature.Value,
            Clears: (in e) => !(e.Stage.Temperature?.Value > e.Options.MaxTemperature.Value - StageHysteresis)),
        new(Fault("input-voltage", StatusBits.InputVoltage, "the input voltage is out of range"),
            Trips: (in e) => e.Reports(StageFaults.InputVoltage)
                || e.Stage.InputVoltage?.Value < e.Options.MinInputVoltage.Value
                || e.Stage.InputVoltage?.Value > e.Options.MaxInputVoltage.Value),
        new(Fault("no-battery", StatusBits.Battery, "no battery is connected"),
            Trips: (in e) => e.IsBatteryMissing()),
        new(Fault("reversed-battery", StatusBits.Battery, "the battery is connected in reverse"),
            Trips: (in e) => e.Reports(StageFaults.ReversedBattery) || e.Stage.Voltage.Value < ReversedBelow),

        new(Pack("over-voltage-mark", "the BMS has set its over-voltage mark"),
            Trips: (in e) => e.Pack.OverVoltage),
        new(Pack("cell-voltage", "cell over-voltage: the highest cell has reached the BMS's protection voltage"),
            Trips: (in e) => e.CellMargin(e.Pack.CellUpperLimit) <= 0,
            Clears: (in e) => e.CellMargin(e.Pack.CellUpperLimit) >= CellHysteresis),
        new(Pack("cell-voltage", "cell over-voltage: the highest cell has reached pack.max_cell_voltage"),
            Trips: (in e) => e.CellMargin(e.Options.Pack.MaxCellVoltage) <= 0,
            Clears: (in e) => e.CellMargin(e.Options.Pack.MaxCellVoltage) >= CellHysteresis),
        new(Pack("pack-hot", "the pack is too hot: its temperature is above pack.max_temperature"),
            Trips: (in e) => e.Pack.Warmest?.Value > e.Options.Pack.MaxTemperature.Value,
            Clears: (in e) => e.Pack.Warmest?.Value <= e.Options.Pack.MaxTemperature.Value - PackTemperatureHysteresis),
        new(Pack("pack-cold", "the pack is too cold: its temperature is below pack.min_temperature"),
            Trips: (in e) => e.Pack.Coldest?.Value < e.Options.Pack.MinTemperature.Value,
            Clears: (in e) => e.Pack.Coldest?.Value >= e.Options.Pack.MinTemperature.Value + PackTemperatureHysteresis),
    ];

    public static bool IsBatteryMissing(this in Evidence e) =>
        e.Reports(StageFaults.NoBattery) || (e.Stage.Voltage.Value < e.Options.MinBatteryVoltage?.Value && e.Stage.Voltage.Value >= ReversedBelow);

    private static bool Reports(this in Evidence e, StageFaults fault) => (e.Stage.Faults & fault) != 0;

    /// <summary>How far the highest cell is below a limit, rounded so that 3.65 less 3.60 is 0.05 and no less.</summary>
    private static double? CellMargin(this in Evidence e, Volts? limit) =>
        limit?.Value - e.Pack.HighestCell?.Value is { } margin ? Math.Round(margin * 1e6) / 1e6 : null;

    private static Reason Fault(string code, StatusBits bit, string text) => new(code, ChargerState.Faulted, text, bit);

    private static Reason Pack(string code, string text) => new(code, ChargerState.Protecting, text);
}
