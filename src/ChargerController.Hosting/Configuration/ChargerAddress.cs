using System.Globalization;
using ChargerController.Core;
using ChargerController.Core.Configuration;

namespace ChargerController.Hosting.Configuration;

/// <summary>A charger's address as the user writes it: <c>E5</c> or <c>0xE5</c>.</summary>
internal static class ChargerAddress
{
    public static readonly ValueKind<byte> Kind = new(text =>
        byte.TryParse(text.StartsWith("0x", StringComparison.OrdinalIgnoreCase) ? text[2..] : text, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var address)
            ? address
            : throw new FormatException($"{UserText.Quote(text)} is not an address. Give two hexadecimal digits, such as E5."));
}
