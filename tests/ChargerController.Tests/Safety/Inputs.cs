namespace ChargerController.Tests.Safety;

internal enum FrameKind
{
    Extended,
    Standard,
    Remote,
    Fd,
}

internal sealed record RawFrame(uint Id, byte[] Data, FrameKind Kind = FrameKind.Extended)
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
