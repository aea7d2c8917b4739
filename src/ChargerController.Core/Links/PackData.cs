using ChargerController.Protocols;

namespace ChargerController.Core.Links;

/// <summary>What the BMS has told of the pack. Null is not told.</summary>
internal record struct PackData
{
    public Volts? Voltage { get; set; }

    public Amps? Current { get; set; }

    public double? SocPercent { get; set; }

    public AmpHours? NominalCapacity { get; set; }

    public AmpHours? ActualCapacity { get; set; }

    public int? CellCount { get; set; }

    public Volts? HighestCell { get; set; }

    public Volts? LowestCell { get; set; }

    public Volts? CellUpperLimit { get; set; }

    public Volts? CellLowerLimit { get; set; }

    public Celsius? Warmest { get; set; }

    public Celsius? Coldest { get; set; }

    public bool OverVoltage { get; set; }

    public bool UnderVoltage { get; set; }
}
