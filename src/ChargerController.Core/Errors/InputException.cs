namespace ChargerController.Core;

/// <summary>Bad usage, settings or input. The message names the place and the cure, and is shown as it is.</summary>
public sealed class InputException : Exception
{
    internal InputException(string message)
        : base(message)
    {
    }
}
