using ChargerController.Protocols;

namespace ChargerController.Can.Buses.SocketCan;

/// <summary>The kernel's error numbers that a CAN socket gives.</summary>
internal enum CanError
{
    None = 0,
    NoSuchAddress = 6,
    WouldBlock = 11,
    NoDevice = 19,
    NetworkDown = 100,
    NoBufferSpace = 105,
}

/// <summary>A frame as the kernel hands it over.</summary>
/// <param name="Frame">For an error frame, the id holds the error's class.</param>
/// <param name="Age">How long it waited, by the wall clock.</param>
internal readonly record struct KernelFrame(CanFrame Frame, TimeSpan Age);

/// <summary>A raw CAN socket that never blocks.</summary>
internal interface ICanSocket : IDisposable
{
    nint Handle { get; }

    CanError Receive(out KernelFrame frame);

    CanError Send(in CanFrame frame);
}
