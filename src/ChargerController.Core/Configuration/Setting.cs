namespace ChargerController.Core.Configuration;

/// <summary>One key of the settings. Each is declared beside the code that uses it.</summary>
internal abstract class Setting(string key, ValueKind kind, string? defaultText)
{
    public string Key => key;

    public ValueKind Kind => kind;

    public string? DefaultText => defaultText;
}

internal sealed class Setting<T>(string key, ValueKind<T> kind, string? defaultText = null) : Setting(key, kind, defaultText)
    where T : notnull
{
    public new ValueKind<T> Kind { get; } = kind;
}
