using System.Text;
using ChargerController.Core.Buses;
using ChargerController.Core.Time;
using ChargerController.Protocols;

namespace ChargerController.Can.Captures.Formats;

/// <summary>The lines of <c>candump -L</c>: <c>(1700000000.000000) can0 1806E5F4#0C81024600000000</c>.</summary>
internal sealed class CandumpLog : ILineFormat
{
    public LineKind Read(ReadOnlySpan<byte> line, CapturedFrame frame)
    {
        var words = new Words(line);
        if (words.Next() is not [(byte)'(', .. var seconds, (byte)')'] || !Seconds.TryParse(seconds, out var time))
        {
            return LineKind.Damaged;
        }

        var channel = words.Next();

        // Only a direction may follow. More digits would be data that a space had cut off.
        if (!FrameText.TryParse(words.Next(), frame.Room, out var parsed)
            || words.Next() is not ([] or [(byte)'R' or (byte)'T' or (byte)'r' or (byte)'t']))
        {
            return LineKind.Damaged;
        }

        frame.Set(parsed);
        frame.SetChannel(channel);
        frame.At = new Instant(time.Ticks);
        return LineKind.Frame;
    }

    public static void Write(Stream stream, in TimedFrame timed, string channel)
    {
        Span<byte> line =
            stackalloc byte[Instant.MaxTextLength + Encoding.UTF8.GetMaxByteCount(channel.Length) + FrameText.MaxLength];
        line[0] = (byte)'(';
        var length = 1 + timed.At.Write(line[1..]);
        line[length++] = (byte)')';
        line[length++] = (byte)' ';
        length += Encoding.UTF8.GetBytes(channel, line[length..]);
        line[length++] = (byte)' ';
        length += FrameText.Write(timed.Frame, line[length..]);
        line[length++] = (byte)'\n';
        stream.Write(line[..length]);
    }
}
