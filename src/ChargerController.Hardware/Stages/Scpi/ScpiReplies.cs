using System.Globalization;

namespace ChargerController.Hardware.Stages.Scpi;

/// <summary>Reads what a supply answers.</summary>
internal static class ScpiReplies
{
    // SCPI writes "not a number" and infinity as about 9.9E37.
    private const double Implausible = 1e6;

    /// <summary>A measurement such as <c>+5.84E+01</c>. Some makes add the unit.</summary>
    public static double? Number(string reply, string unit)
    {
        var digits = reply.Trim();
        digits = digits.EndsWith(unit, StringComparison.OrdinalIgnoreCase) ? digits[..^unit.Length] : digits;
        return
            double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            && Math.Abs(value) < Implausible
            ? value
            : null;
    }

    /// <summary>Whether an entry of the error queue is its end: <c>+0,"No error"</c>, or the like.</summary>
    public static bool IsNoError(string reply)
    {
        var parts = reply.Trim().Trim('"').Split([',', ' '], 2);
        return parts switch
        {
            ["0" or "+0" or "-0" or "00" or "000" or "+000"] => true,

            // A measurement of "0,5" that has slipped into this place is no such entry.
            ["0" or "+0" or "-0" or "00" or "000" or "+000", var words] => words.Any(char.IsAsciiLetter) || words.Trim() == "\"",
            _ => reply.Trim().Trim('"').Equals("no error", StringComparison.OrdinalIgnoreCase),
        };
    }
}
