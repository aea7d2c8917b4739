namespace ChargerController.Core;

/// <summary>Puts text from outside into messages.</summary>
internal static class UserText
{
    private const int MaxQuoted = 60;

    /// <summary>The text in quotes, shortened and safe to print.</summary>
    public static string Quote(string text) => $"'{Printable(text.Length > MaxQuoted ? Shorten(text) : text)}'";

    /// <summary>Replaces whatever a terminal would obey rather than show.</summary>
    public static string Printable(string text) =>
        text.Any(IsUnprintable) ? string.Concat(text.Select(c => IsUnprintable(c) ? '\uFFFD' : c)) : text;

    /// <summary>The valid word that is fewest typing mistakes away, safe to print: a column or a tag is the user's own.</summary>
    public static string Nearest(string word, IEnumerable<string> valid)
    {
        var typed = word[..Math.Min(word.Length, MaxQuoted)].ToLowerInvariant();

        // A key without its section, or a word cut short, is nearer than its count of missing letters says.
        var nearest = valid.MinBy(candidate => typed.Length > 2 && candidate.Contains(typed, StringComparison.OrdinalIgnoreCase)
            ? 1 + (candidate.Length / 1000.0)
            : Distance(typed, candidate.ToLowerInvariant()));
        return Printable(nearest ?? "");
    }

    // Half a surrogate pair is no text that XML or JSON can hold.
    private static string Shorten(string text) => text[..(MaxQuoted - (char.IsLowSurrogate(text[MaxQuoted]) ? 1 : 0))] + "...";

    private static bool IsUnprintable(char c) =>
        char.IsControl(c) || c is (>= '\u202A' and <= '\u202E') or (>= '\u2066' and <= '\u2069') or '\uFFFE' or '\uFFFF';

    private static int Distance(string a, string b)
    {
        var cost = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                cost[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1, cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
                }
            }
        }

        return cost[a.Length, b.Length];
    }
}
