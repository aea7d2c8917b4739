using System.Buffers.Binary;

namespace ChargerController.Protocols;

/// <summary>Only <see cref="Data"/> frames carry the protocols; the others are told apart so as never to be misread.</summary>
internal enum FrameKind : byte
{
    Data,
    Remote,
    Error,
    Fd,
}

/// <summary>One CAN frame. <see cref="Data"/> holds the first eight bytes, byte 0 lowest, with zeros past the length.</summary>
internal readonly record struct CanFrame
{
    public const int MaxLength = 8;
    public const uint MaxStandardId = 0x7FF;
    public const uint MaxExtendedId = 0x1FFF_FFFF;

    public CanFrame(uint id, bool isExtended, ulong data, int length, FrameKind kind = FrameKind.Data)
    {
        Id = id;
        IsExtended = isExtended;
        Data = length >= MaxLength ? data : data & ((1UL << (8 * length)) - 1);
        Length = (byte)length;
        Kind = kind;
    }

    public CanFrame(uint id, bool isExtended, ReadOnlySpan<byte> bytes, FrameKind kind = FrameKind.Data)
        : this(id, isExtended, Pack(bytes), bytes.Length, kind)
    {
    }

    public ulong Data { get; }

    public uint Id { get; }

    public byte Length { get; }

    public bool IsExtended { get; }

    public FrameKind Kind { get; }

    /// <summary>Whether this is a 29-bit classic data frame, the only kind that the protocols use.</summary>
    public bool IsExtendedData => IsExtended && Kind == FrameKind.Data;

    public byte this[int index] => (byte)(Data >> (8 * index));

    /// <summary>A 29-bit data frame of eight bytes.</summary>
    public static CanFrame Extended(uint id, ulong data) => new(id, isExtended: true, data, MaxLength);

    public override string ToString() => FrameText.ToString(this);

    private static ulong Pack(ReadOnlySpan<byte> bytes)
    {
        Span<byte> padded = stackalloc byte[MaxLength];
        bytes[..Math.Min(bytes.Length, MaxLength)].CopyTo(padded);
        return BinaryPrimitives.ReadUInt64LittleEndian(padded);
    }
}
