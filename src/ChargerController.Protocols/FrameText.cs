using System.Text;

namespace ChargerController.Protocols;

/// <summary>Frames as can-utils writes them: <c>1806E5F4#0C81024600000000</c>, <c>123#R</c>, <c>123##1AABB</c>.</summary>
internal static class FrameText
{
    /// <summary>The room that <see cref="Write"/> needs.</summary>
    public const int MaxLength = 32;

    private const uint ErrorFlag = 0x2000_0000;

    public static bool TryParse(string text, out CanFrame frame) =>
        TryParse(Encoding.UTF8.GetBytes(text), stackalloc byte[64], out frame);

    /// <summary>Leaves all the data in <paramref name="bytes"/>. More than eight bytes are CAN FD, however they are marked.</summary>
    public static bool TryParse(ReadOnlySpan<byte> text, Span<byte> bytes, out CanFrame frame)
    {
        frame = default;
        var hash = text.IndexOf((byte)'#');
        if (hash < 0 || !Hex.TryParse(text[..hash], out var id) || id > (ErrorFlag | CanFrame.MaxExtendedId))
        {
            return false;
        }

        var isExtended = hash == 8 || id > CanFrame.MaxStandardId;
        var kind = (id & ErrorFlag) != 0 ? FrameKind.Error : FrameKind.Data;
        var digits = text[(hash + 1)..];
        id &= CanFrame.MaxExtendedId;
        switch (digits)
        {
            case [(byte)'R' or (byte)'r']:
                frame = new CanFrame(id, isExtended, 0, 0, FrameKind.Remote);
                return true;
            case [(byte)'R' or (byte)'r', >= (byte)'0' and <= (byte)'8']:
                frame = new CanFrame(id, isExtended, 0, digits[1] - '0', FrameKind.Remote);
                return true;
            case [(byte)'#', _, .. var afterFlags]:
                kind = FrameKind.Fd;
                digits = afterFlags;
                break;
            case [.. var eightBytes, (byte)'_', _] when eightBytes.Length == 2 * CanFrame.MaxLength:
                // A length code above 8 still means eight bytes.
                digits = eightBytes;
                break;
        }

        if (!Hex.TryParseBytes(digits, bytes, out var count) || (kind == FrameKind.Error && count > CanFrame.MaxLength))
        {
            return false;
        }

        frame = new CanFrame(
            id, isExtended, bytes[..count], kind == FrameKind.Data && count > CanFrame.MaxLength ? FrameKind.Fd : kind);
        return true;
    }

    public static string ToString(in CanFrame frame)
    {
        Span<byte> text = stackalloc byte[MaxLength];
        return Encoding.ASCII.GetString(text[..Write(frame, text)]);
    }

    /// <summary>Writes the frame and returns the count of bytes written.</summary>
    public static int Write(in CanFrame frame, Span<byte> text)
    {
        var length = frame.Kind == FrameKind.Error ? Hex.Write(frame.Id | ErrorFlag, 8, text) : WriteId(frame, text);
        var mark = frame.Kind switch
        {
            FrameKind.Remote => "#R"u8,
            FrameKind.Fd => "##0"u8,
            _ => "#"u8,
        };
        mark.CopyTo(text[length..]);
        length += mark.Length;
        return length + (frame.Kind != FrameKind.Remote ? WriteData(frame, text[length..])
            : frame.Length > 0 ? Hex.Write(frame.Length, 1, text[length..])
            : 0);
    }

    public static int WriteId(in CanFrame frame, Span<byte> text) => Hex.Write(frame.Id, frame.IsExtended ? 8 : 3, text);

    public static int WriteData(in CanFrame frame, Span<byte> text)
    {
        var count = Math.Min((int)frame.Length, CanFrame.MaxLength);
        for (var i = 0; i < count; i++)
        {
            Hex.Write(frame[i], 2, text[(2 * i)..]);
        }

        return 2 * count;
    }
}
