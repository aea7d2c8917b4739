using ChargerController.Protocols.Signals;

namespace ChargerController.Protocols.Ccs;

/// <summary>Message 1: the most that the BMS allows, and whether it allows anything.</summary>
internal readonly record struct ChargeRequest(Volts Voltage, Amps Current, byte Control)
{
    /// <summary>The bytes after the control byte are reserved, and some BMSs leave them out.</summary>
    public const int MinLength = 5;

    public const byte Charge = 0;
    public const byte Stop = 1;
    public const byte Finished = 2;

    private static readonly Signal VoltageSignal = new("voltage", BitField.BigEndian(0, 16), "V", 0.1m);
    private static readonly Signal CurrentSignal = new("current", BitField.BigEndian(2, 16), "A", 0.1m);
    private static readonly Signal ControlSignal = new("control", BitField.Byte(4))
    {
        Meanings = new Dictionary<int, string> { [Charge] = "charge", [Stop] = "stop", [Finished] = "finished" },
    };

    /// <summary>Byte 5 is reserved in the specification. On TC's chargers, 1 there selects heating.</summary>
    public static readonly Signal Heating = new("heating", BitField.Byte(5));

    public static readonly Signal[] Signals = [VoltageSignal, CurrentSignal, ControlSignal];

    public static readonly MessageLayout Layout = new(
        CcsMessages.Protocol, "message1", CcsIds.Request(CcsIds.DefaultAddress), [.. Signals, Heating])
    {
        Period = CcsIds.Period,
    };

    public static ChargeRequest Decode(ulong data) =>
        new(new Volts(VoltageSignal.Read(data)), new Amps(CurrentSignal.Read(data)), (byte)ControlSignal.Read(data));

    public ulong Encode() =>
        VoltageSignal.Encode(Voltage.Value) | CurrentSignal.Encode(Current.Value) | ControlSignal.Encode(Control);
}
