using ChargerController.Core.Configuration;
using ChargerController.Core.Stages;
using ChargerController.Protocols;

namespace ChargerController.Hardware.Stages.Files;

/// <summary>A power stage wired to a board's own DACs, PWMs, ADCs and GPIO lines, through Linux's attribute files.</summary>
internal sealed class FilesDriver(Settings settings) : IDescribedDriver
{
    private static readonly DigitalSettings Enable = new("enable");
    private static readonly DigitalSettings HeartbeatLine = new("heartbeat");
    private static readonly AnalogSettings SetVoltage = new("set_voltage");
    private static readonly AnalogSettings SetCurrent = new("set_current");
    private static readonly AnalogSettings Voltage = new("voltage");
    private static readonly AnalogSettings Current = new("current");
    private static readonly AnalogSettings Temperature = new("temperature");
    private static readonly AnalogSettings InputVoltage = new("input_voltage");

    private static readonly (DigitalSettings Input, StageFaults Fault)[] FaultInputs =
    [
        (new("hardware_fault"), StageFaults.Hardware),
        (new("temperature_fault"), StageFaults.OverTemperature),
        (new("input_fault"), StageFaults.InputVoltage),
        (new("no_battery"), StageFaults.NoBattery),
        (new("reversed_battery"), StageFaults.ReversedBattery),
    ];

    private readonly DigitalChannel _enable = Enable.Open(WithSeparateOutputs(settings));
    private readonly AnalogChannel _setVoltage = SetVoltage.Open(settings);
    private readonly AnalogChannel _setCurrent = SetCurrent.Open(settings);
    private readonly AnalogChannel _voltage = Voltage.Open(settings);
    private readonly AnalogChannel _current = Current.Open(settings);
    private readonly AnalogChannel? _temperature = Temperature.IsIn(settings) ? Temperature.Open(settings) : null;
    private readonly AnalogChannel? _inputVoltage = InputVoltage.IsIn(settings) ? InputVoltage.Open(settings) : null;
    private readonly DigitalChannel? _heartbeat = HeartbeatLine.IsIn(settings) ? HeartbeatLine.Open(settings) : null;

    private readonly (DigitalChannel Input, StageFaults Fault)[] _faults =
        [.. FaultInputs.Where(line => line.Input.IsIn(settings)).Select(line => (line.Input.Open(settings), line.Fault))];

    private bool _beat;

    public static IEnumerable<Setting> Keys =>
        new ChannelSettings[] { Enable, HeartbeatLine, SetVoltage, SetCurrent, Voltage, Current, Temperature, InputVoltage }
            .Concat(FaultInputs.Select(line => line.Input))
            .SelectMany(channel => channel.Keys);

    /// <summary>The keys that switching off can do without.</summary>
    public static IEnumerable<Setting> OptionalKeys =>
        Keys.Except(new ChannelSettings[] { Enable, SetVoltage, SetCurrent, Voltage, Current }.SelectMany(channel => channel.Keys));

    public StageFaults FaultLines => _faults.Aggregate(StageFaults.None, (all, line) => all | line.Fault);

    public IEnumerable<string> Remarks => _heartbeat is null
        ? ["warning: files.heartbeat.file is not set, so nothing switches the output off if this process dies. Wire a dead-man."]
        : [];

    public void Connect()
    {
        SwitchOff();
        _heartbeat?.Write(_beat);
    }

    public void SetLimits(Volts voltage, Amps current)
    {
        _setCurrent.Write(current.Value);
        _setVoltage.Write(voltage.Value);
    }

    public void SwitchOn() => _enable.Write(true);

    /// <summary>Each of the three alone stops the current, so one that cannot be written does not keep the others back.</summary>
    public void SwitchOff()
    {
        try
        {
            _enable.Write(false);
        }
        finally
        {
            try
            {
                _setCurrent.Write(0);
            }
            finally
            {
                _setVoltage.Write(0);
            }
        }
    }

    public StageReadings Read()
    {
        var faults = StageFaults.None;
        foreach (var (input, fault) in _faults)
        {
            faults |= input.Read() ? fault : StageFaults.None;
        }

        return new StageReadings(new Volts(_voltage.Read()), new Amps(_current.Read()))
        {
            Temperature = _temperature is null ? null : new Celsius(_temperature.Read()),
            InputVoltage = _inputVoltage is null ? null : new Volts(_inputVoltage.Read()),
            Faults = faults,
        };
    }

    public void Heartbeat() => _heartbeat?.Write(_beat = !_beat);

    // A heartbeat on the enable line, copied by mistake, would switch the output on.
    private static Settings WithSeparateOutputs(Settings settings)
    {
        var outputs = new ChannelSettings[] { Enable, HeartbeatLine, SetVoltage, SetCurrent }
            .Select(channel => channel.FileKey)
            .Where(settings.Has);
        return
            outputs
                .GroupBy(key => Path.GetFullPath(settings.Get(key).Replace('\0', ' ')))
                .FirstOrDefault(same => same.Count() > 1)
                ?.ToList()
                is [var first, var second, ..]
            ? throw settings.Refuse(second, $"{first.Key} and {second.Key} name the same file. Each output needs its own.")
            : settings;
    }
}
