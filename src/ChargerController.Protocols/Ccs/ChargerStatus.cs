using ChargerController.Protocols.Signals;

namespace ChargerController.Protocols.Ccs;

/// <summary>Byte 4 of the status.</summary>
[Flags]
internal enum StatusBits : byte
{
    None = 0,
    Hardware = 1 << 0,
    OverTemperature = 1 << 1,
    InputVoltage = 1 << 2,
    Battery = 1 << 3,
    Timeout = 1 << 4,
}

/// <summary>Message 2: what the charger measures at its output, and what is wrong.</summary>
internal readonly record struct ChargerStatus(Volts Voltage, Amps Current, StatusBits Bits)
{
    private static readonly Signal VoltageSignal = new("voltage", BitField.BigEndian(0, 16), "V", 0.1m);
    private static readonly SignedCurrent CurrentSignal = new("current");
    private static readonly BitField BitsField = BitField.BigEndian(4, 5);

    /// <summary>The name of each of the <see cref="StatusBits"/>, from bit 0.</summary>
    public static readonly IReadOnlyList<string> FlagNames = ["hardware", "over_temperature", "input_voltage", "battery", "timeout"];

    public static readonly MessageLayout Layout = new(
        CcsMessages.Protocol,
        "status",
        CcsIds.Status(CcsIds.DefaultAddress),
        [VoltageSignal, CurrentSignal.Magnitude, CurrentSignal.Discharging, .. FlagNames.Select((name, bit) => new Signal(name, BitField.Bit(4, bit)))])
    {
        Period = CcsIds.Period,
    };

    /// <summary>The names of the bits that are set, or "none".</summary>
    public static string Describe(StatusBits bits) =>
        string.Join(", ", FlagNames.Where((_, bit) => ((int)bits & (1 << bit)) != 0).DefaultIfEmpty("none"));

    public static ChargerStatus Decode(ulong data) =>
        new(new Volts(VoltageSignal.Read(data)), CurrentSignal.Read(data), (StatusBits)BitsField.Read(data));

    public ulong Encode() => VoltageSignal.Encode(Voltage.Value) | CurrentSignal.Encode(Current) | BitsField.Place((ulong)Bits);
}
