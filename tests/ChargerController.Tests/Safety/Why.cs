namespace ChargerController.Tests.Safety;

/// <summary>The manual's reasons against output, from the mildest to the gravest.</summary>
[Flags]
internal enum Why
{
    None = 0,
    NoRequest = 1 << 0,
    Stop = 1 << 1,
    GarbageRequest = 1 << 2,
    Operator = 1 << 3,
    NoDischargeLimit = 1 << 4,
    OverVoltageMark = 1 << 5,
    CellVoltage = 1 << 6,
    UnderVoltageMark = 1 << 7,
    CellUnderVoltage = 1 << 8,
    PackHot = 1 << 9,
    PackCold = 1 << 10,
    Timeout = 1 << 11,
    Hardware = 1 << 12,
    OverTemperature = 1 << 13,
    InputVoltage = 1 << 14,
    NoBattery = 1 << 15,
    ReversedBattery = 1 << 16,
    BusLost = 1 << 17,
    ShutDown = 1 << 18,
}

internal static class Whys
{
    public static Why If(this Why why, bool holds) => holds ? why : Why.None;

    public static bool Has(this Why why, Why any) => (why & any) != 0;
}
