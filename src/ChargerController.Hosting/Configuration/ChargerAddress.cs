using System.Globalization;
using ChargerController.Core;

namespace ChargerController.Hosting.Configuration;

/// <summary>A charger's address as the user writes it: <c>E5</c> or <c>0xE5</c>.</summary>
internal static class ChargerAddress
{
    public static byte Parse(string text, string place)
    {
        var digits = text.Trim();
        digits = digits.StartsWith("0x", StringComparison.OrdinalIgnoreCase) ? digits[2..] : digits;
        return byte.TryParse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var address)
            ? address
            : throw new InputException($"{place}: {UserText.Quote(text)} is not an address. Give two hexadecimal digits, such as E5.");
    }
}
