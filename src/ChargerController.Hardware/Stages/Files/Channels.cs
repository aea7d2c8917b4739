using ChargerController.Core.Configuration;

namespace ChargerController.Hardware.Stages.Files;

/// <summary>A DAC, a PWM or an ADC. As in IIO, the value is the raw number plus the offset, times the scale.</summary>
internal sealed class AnalogChannel(AttributeFile file, double scale, double offset)
{
    public double Read() => (file.Read() + offset) * scale;

    /// <summary>Writes the nearest raw number that gives no more than <paramref name="value"/>, or else 0.</summary>
    public void Write(double value)
    {
        var raw = (value / scale) - offset;
        file.Write((long)Math.Max(scale > 0 ? Math.Floor(raw + 1e-6) : Math.Ceiling(raw - 1e-6), 0));
    }
}

/// <summary>A line that is active or not.</summary>
internal sealed class DigitalChannel(AttributeFile file, bool isActiveLow)
{
    public bool Read() => file.Read() != 0 != isActiveLow;

    public void Write(bool isActive) => file.Write(isActive != isActiveLow ? 1 : 0);
}

/// <summary>The settings of one channel under <c>files.</c>.</summary>
internal abstract class ChannelSettings(string name)
{
    public Setting<string> FileKey { get; } = new($"files.{name}.file", Values.Text);

    public abstract IEnumerable<Setting> Keys { get; }

    public bool IsIn(Settings settings) => Keys.Any(settings.Has);

    protected AttributeFile OpenFile(Settings settings) => new(settings.Get(FileKey), FileKey.Key);
}

internal sealed class AnalogSettings(string name) : ChannelSettings(name)
{
    private readonly Setting<double> _scale = new($"files.{name}.scale", Values.Number("", -1e6, 1e6));
    private readonly Setting<double> _offset = new($"files.{name}.offset", Values.Number("", -1e12, 1e12), "0");

    public override IEnumerable<Setting> Keys => [FileKey, _scale, _offset];

    /// <summary>The scale has no default, since a wrong one is a wrong output.</summary>
    public AnalogChannel Open(Settings settings) => new(
        OpenFile(settings),
        settings.Get(_scale) is not 0 and var scale ? scale : throw settings.Refuse(_scale, $"{_scale.Key} must not be 0."),
        settings.Get(_offset));
}

internal sealed class DigitalSettings(string name) : ChannelSettings(name)
{
    private readonly Setting<bool> _activeLow = new($"files.{name}.active_low", Values.Switch, "false");

    public override IEnumerable<Setting> Keys => [FileKey, _activeLow];

    public DigitalChannel Open(Settings settings) => new(OpenFile(settings), settings.Get(_activeLow));
}
