namespace ChargerController.Tests.Safety;

internal enum Framing
{
    Extended,
    Standard,
    Remote,
    Fd,
}

internal sealed record RawFrame(uint Id, byte[] Data, Framing Kind = Framing.Extended)
{
    public int Word(int at) => (Data[at] << 8) | Data[at + 1];

    public override string ToString() => $"{Id:X8}#{Convert.ToHexString(Data)} {Kind}";
}

/// <summary>What the stage measures, in 0.1 V, 0.1 A and °C, and its fault lines.</summary>
internal sealed record Sensors
{
    public int Voltage { get; init; } = 3000;

    public int Current { get; init; }

    public int Temperature { get; init; } = 25;

    public int Input { get; init; } = 2300;

    public bool Broken { get; init; }

    public bool TooHot { get; init; }

    public bool BadInput { get; init; }

    public bool NoBattery { get; init; }

    public bool Reversed { get; init; }
}

/// <summary>One thing that can happen to a charger.</summary>
internal abstract record Input
{
    public sealed record Frame(RawFrame Raw) : Input;

    public sealed record Reading(Sensors Sensors) : Input;

    public sealed record Bus(bool IsLost) : Input;

    public sealed record Reset : Input;

    public sealed record OperatorStop : Input;

    /// <summary>The wish to draw a current, in 0.1 A. Zero ends it.</summary>
    public sealed record Discharge(int Current) : Input;

    /// <summary>The loop runs once. What happens between two passes reaches the charger together.</summary>
    public sealed record Pass : Input;

    /// <summary>Time passes. The loop has not yet run at the last instant of it.</summary>
    public sealed record Wait(long Ticks) : Input;

    /// <summary>Time passes, and the loop does not run.</summary>
    public sealed record Stall(long Ticks) : Input;

    public sealed record ShutDown : Input;
}
