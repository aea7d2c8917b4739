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

    public static ChargerStatus Decode(ulong data) =>
        new(new Volts(VoltageSignal.Read(data)), CurrentSignal.Read(data), (StatusBits)BitsField.Read(data));

    public ulong Encode() => VoltageSignal.Encode(Voltage.Value) | CurrentSignal.Encode(Current) | BitsField.Place((ulong)Bits);
}
