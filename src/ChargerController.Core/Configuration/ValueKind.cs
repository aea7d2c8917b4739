namespace ChargerController.Core.Configuration;

/// <summary>How to read one kind of value from a user's text.</summary>
internal abstract class ValueKind
{
    public abstract object ParseBoxed(string text, string place);
}

/// <summary>
/// <paramref name="parse"/> throws a <see cref="FormatException"/> that says what is wrong and what would be right.
/// </summary>
internal sealed class ValueKind<T>(Func<string, T> parse) : ValueKind where T : notnull
{
    /// <exception cref="FormatException">The text is no such value.</exception>
    public T Read(string text) => parse(text.Trim());

    public T Parse(string text, string place)
    {
        try
        {
            return Read(text);
        }
        catch (FormatException problem)
        {
            throw new InputException($"{place}: {problem.Message}");
        }
    }

    public override object ParseBoxed(string text, string place) => Parse(text, place);
}
