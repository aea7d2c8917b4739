using System.Globalization;

namespace ChargerController.Protocols.Signals;

/// <summary>A message's signals in words.</summary>
internal static class SignalText
{
    public static string Describe(MessageLayout message, ulong data) =>
        $"{message.Name}: {string.Join(", ", message.Signals.ToArray().Select(signal => Describe(signal, data)).OfType<string>())}";

    private static string? Describe(Signal signal, ulong data)
    {
        var value = signal.Read(data);
        return signal.IsFlag
            ? value != 0 ? signal.Name : null
            : $"{signal.Name} {signal.Meanings.GetValueOrDefault((int)value) ?? value.ToString(CultureInfo.InvariantCulture)} {signal.Unit}".TrimEnd();
    }
}
