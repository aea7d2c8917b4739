using ChargerController.Protocols;

namespace ChargerController.Core.Links;

/// <summary>What the BMS has told of the pack. Null is not told.</summary>
internal record struct PackData
{
    public Volts? Voltage { get; set; }

    public Amps? Current { get; set; }

    public double? SocPercent { get; set; }

    public AmpHours? NominalCapacity { get; set; }

    public int? CellCount { get; set; }

    public Volts? HighestCell { get; set; }

    public Volts? LowestCell { get; set; }

    public Volts? CellUpperLimit { get; set; }

    public Volts? CellLowerLimit { get; set; }

    public Celsius? Warmest { get; set; }

    public Celsius? Coldest { get; set; }

    public bool OverVoltage { get; set; }

    public bool UnderVoltage { get; set; }

    public PackDetail? Detail { get; set; }

    /// <summary>Two zeros are not given, and leave the last values. A BMS that swaps the two does not hide the extreme.</summary>
    public bool TakeCells(Volts highest, Volts lowest)
    {
        var areGiven = highest.Value > 0 || lowest.Value > 0;
        if (areGiven)
        {
            (HighestCell, LowestCell) = (Quantity.Max(highest, lowest), Quantity.Min(highest, lowest));
        }

        return areGiven;
    }

    public void TakeTemperatures(Celsius warmest, Celsius coldest) =>
        (Warmest, Coldest) = (Quantity.Max(warmest, coldest), Quantity.Min(warmest, coldest));
}
