using ChargerController.Protocols.Signals;

namespace ChargerController.Protocols.Ccs;

/// <summary>One of the ways in which chargers fill bytes 4-7 of the status. Nothing in a frame tells which it is.</summary>
internal sealed class StatusLayout
{
    private static readonly Signal VoltageSignal = new("voltage", BitField.BigEndian(0, 16), "V", 0.1m);
    private static readonly SignedCurrent CurrentSignal = new("current");
    private static readonly BitField ClassicBits = BitField.Bits(32, 5);
    private static readonly Signal[] ClassicFlags = Signal.Flags(32, [.. ChargerStatus.FlagNames]);

    private static readonly Signal InputState = new("input_state", BitField.Bits(34, 2))
    {
        Meanings = Signal.Words("normal", "low", "high", "missing"),
    };
    private static readonly Signal UnderVoltage = new("output_under_voltage", BitField.Bit(4, 4));
    private static readonly Signal[] OutputFaults = Signal.Flags(
        37, "output_over_voltage", "output_over_current", "short_circuit");
    private static readonly Signal Timeout = new("timeout", BitField.Bit(5, 0));
    private static readonly Signal State = new("state", BitField.Bits(41, 2))
    {
        Meanings = Signal.Words("undefined", "working", "stopped", "standby"),
    };
    private static readonly Signal Initialised = new("initialised", BitField.Bit(5, 3));
    private static readonly Signal Fan = new("fan", BitField.Bit(5, 4));

    public static readonly StatusLayout Classic = new("classic", temperatureByte: null, ClassicFlags);

    // Its scale is unconfirmed, and taken to be the extended layout's.
    public static readonly StatusLayout TcTemperature = new("tc-temperature", temperatureByte: 5, ClassicFlags);

    public static readonly StatusLayout TcExtended = new(
        "tc-extended",
        temperatureByte: 7,
        [
            ClassicFlags[0],
            ClassicFlags[1],
            InputState,
            UnderVoltage,
            .. OutputFaults,
            Timeout,
            State,
            Initialised,
            Fan,
            new("pump", BitField.Bit(5, 5)),
        ]);

    private readonly Signal? _temperature;

    private StatusLayout(string name, int? temperatureByte, Signal[] flags)
    {
        Name = name;
        _temperature = temperatureByte is { } index ? new Signal("temperature", BitField.Byte(index), "°C", 1, -40) : null;
        Message = new MessageLayout(
            CcsMessages.Protocol,
            "status",
            CcsIds.Status(CcsIds.DefaultAddress),
            [
                VoltageSignal,
                CurrentSignal.Magnitude,
                CurrentSignal.Discharging,
                .. flags,
                .. new[] { _temperature }.OfType<Signal>(),
            ])
        {
            Period = CcsIds.Period,
        };
    }

    public static IEnumerable<StatusLayout> All => [Classic, TcTemperature, TcExtended];

    public string Name { get; }

    public MessageLayout Message { get; }

    public bool IsTc => this != Classic;

    /// <summary>The least length of a frame that holds all its flags and its temperature.</summary>
    public int MinLength => (_temperature?.Field ?? ClassicBits).BytesNeeded;

    public ChargerStatus Decode(ulong data) => new(
        new Volts(VoltageSignal.Read(data)),
        CurrentSignal.Read(data),
        this == TcExtended ? DecodeExtended(data) : (StatusBits)ClassicBits.Read(data));

    public Celsius? Temperature(ulong data) => _temperature is null ? null : new Celsius(_temperature.Read(data));

    public InputFault? InputFaultOf(ulong data) =>
        this == TcExtended && InputState.IsSet(data) ? (InputFault)InputState.Field.Read(data) : null;

    /// <summary>A layout that is likelier, if the data has bits set that this one reserves.</summary>
    public StatusLayout? BetterFor(ulong data)
    {
        var used = 0UL;
        foreach (var signal in Message.Signals)
        {
            used |= signal.Field.Place(ulong.MaxValue);
        }

        var likeliest = TcExtended._temperature!.IsSet(data) ? TcExtended : TcTemperature;
        return (data & ~used) != 0 && likeliest != this ? likeliest : null;
    }

    public ulong Encode(in ChargerStatus status, in StatusExtras extras = default) =>
        VoltageSignal.Encode(status.Voltage.Value)
        | CurrentSignal.Encode(status.Current)
        | (_temperature?.Encode(extras.Temperature?.Value ?? double.NaN) ?? 0)
        | (this == TcExtended ? EncodeExtended(status.Bits, extras) : ClassicBits.Place((ulong)status.Bits));

    private static StatusBits DecodeExtended(ulong data) =>
        ((StatusBits)ClassicBits.Read(data) & (StatusBits.Hardware | StatusBits.OverTemperature))
        | (InputState.IsSet(data) ? StatusBits.InputVoltage : 0)
        | (UnderVoltage.IsSet(data) ? StatusBits.Battery : 0)
        | (OutputFaults[0].IsSet(data) || OutputFaults[1].IsSet(data) || OutputFaults[2].IsSet(data) ? StatusBits.Hardware : 0)
        | (Timeout.IsSet(data) ? StatusBits.Timeout : 0);

    // It has no bit for a missing battery. That shows as too low a voltage at the output.
    private static ulong EncodeExtended(StatusBits bits, in StatusExtras extras) =>
        ClassicBits.Place((ulong)(bits & (StatusBits.Hardware | StatusBits.OverTemperature)))
        | InputState.Encode((bits & StatusBits.InputVoltage) != 0 ? (int)extras.InputFault : 0)
        | UnderVoltage.Encode((bits & StatusBits.Battery) != 0)
        | Timeout.Encode((bits & StatusBits.Timeout) != 0)
        | State.Encode((int)extras.Activity)
        | Initialised.Encode(true)
        | Fan.Encode(extras.Activity == Activity.Working);
}
