namespace ChargerController.Core;

/// <summary>A bus or a device could not be used. The message names it and the cure, and is shown as it is.</summary>
public sealed class DeviceException : Exception
{
    internal DeviceException(string message)
        : base(message)
    {
    }
}
