using System.Globalization;
using ChargerController.Protocols;

namespace ChargerController.Core.Configuration;

/// <summary>The kinds of value that settings and options take. Bounds are in the base unit.</summary>
internal static class Values
{
    public static readonly ValueKind<Celsius> Temperature = Number("°C", -100, 200, value => new Celsius(value));

    public static readonly ValueKind<bool> Switch = Choice(
        ("true", true), ("false", false), ("on", true), ("off", false), ("yes", true), ("no", false), ("1", true), ("0", false));

    public static readonly ValueKind<string> Text = new(text =>
        text.Length > 0 ? text : throw new FormatException("it has no value."));

    public static ValueKind<Volts> Voltage(double min, double max) => Number("V", min, max, value => new Volts(value));

    public static ValueKind<Amps> Current(double min, double max) => Number("A", min, max, value => new Amps(value));

    public static ValueKind<Watts> Power(double min, double max) => Number("W", min, max, value => new Watts(value));

    public static ValueKind<AmpHours> Capacity(double min, double max) => Number("Ah", min, max, value => new AmpHours(value));

    public static ValueKind<TimeSpan> Duration(double min, double max) =>
        Number("s", min, max, value => new TimeSpan((long)Math.Round(value * TimeSpan.TicksPerSecond)));

    public static ValueKind<double> Number(string unit, double min, double max) => Number(unit, min, max, value => value);

    public static ValueKind<int> Count(int min, int max) => Number("", min, max, value =>
        double.IsInteger(value) ? (int)value : throw new FormatException("give a whole number."));

    /// <summary>A node's address, always in hexadecimal: <c>E5</c> or <c>0xE5</c>.</summary>
    public static ValueKind<byte> Address(byte min = 0, byte max = 0xFF) =>
        new(text =>
            byte.TryParse(
                text.StartsWith("0x", StringComparison.OrdinalIgnoreCase) ? text[2..] : text,
                NumberStyles.AllowHexSpecifier,
                CultureInfo.InvariantCulture,
                out var address)
            && address >= min
            && address <= max
                ? address
                : throw new FormatException(
                    $"{UserText.Quote(text)} is not an address. Give two hexadecimal digits, from {min:X2} to {max:X2}."));

    /// <summary>One or more different addresses, with commas between them.</summary>
    public static ValueKind<byte[]> Addresses { get; } =
        new(text =>
            text.Split(',').Select(one => Address().Read(one)).ToArray() is var addresses
            && addresses.Distinct().Count() == addresses.Length
                ? addresses
                : throw new FormatException("an address is given twice."));

    public static ValueKind<T> Choice<T>(params (string Word, T Value)[] choices) where T : notnull => new(text =>
    {
        foreach (var (word, value) in choices)
        {
            if (word.Equals(text, StringComparison.OrdinalIgnoreCase))
            {
                return value;
            }
        }

        var words = choices.Select(choice => choice.Word).ToArray();
        throw new FormatException(
            $"{UserText.Quote(text)} is not one of {string.Join(", ", words)}. Did you mean '{UserText.Nearest(text, words)}'?");
    });

    private static ValueKind<T> Number<T>(string unit, double min, double max, Func<double, T> make)
        where T : notnull =>
        new(text =>
        {
            var value = NumberText.Parse(text, unit);
            return value >= min && value <= max
                ? make(value)
                : throw new FormatException(
                    FormattableString
                        .Invariant($"{UserText.Quote(text)} is out of range. Give {min:0.######} to {max:0.######} {unit}")
                        .TrimEnd() + ".");
        });
}
