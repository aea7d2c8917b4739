namespace ChargerController.Tests.Safety;

/// <summary>The manual's reasons against output, from the mildest to the gravest.</summary>
[Flags]
internal enum Why
{
    None = 0,
    NoRequest = 1 << 0,
    AfterHeating = 1 << 1,
    Stop = 1 << 2,
    GarbageRequest = 1 << 3,
    Operator = 1 << 4,
    NoDischargeLimit = 1 << 5,
    OverVoltageMark = 1 << 6,
    CellVoltage = 1 << 7,
    UnderVoltageMark = 1 << 8,
    CellUnderVoltage = 1 << 9,
    PackHot = 1 << 10,
    PackCold = 1 << 11,
    Timeout = 1 << 12,
    Hardware = 1 << 13,
    OverTemperature = 1 << 14,
    InputVoltage = 1 << 15,
    NoBattery = 1 << 16,
    ReversedBattery = 1 << 17,
    BusLost = 1 << 18,
    ShutDown = 1 << 19,
}

internal static class Whys
{
    public static Why If(this Why why, bool holds) => holds ? why : Why.None;

    public static bool Has(this Why why, Why any) => (why & any) != 0;
}
