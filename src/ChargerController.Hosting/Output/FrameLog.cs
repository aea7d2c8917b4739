using ChargerController.Can.Captures.Formats;
using ChargerController.Core.Buses;

namespace ChargerController.Hosting.Output;

/// <summary>Frames as <c>candump -L</c> lines.</summary>
internal sealed class FrameLog(Stream stream, string channel) : LineSink<TimedFrame>(stream)
{
    protected override void WriteLine(Stream line, TimedFrame item) => CandumpLog.Write(line, item, channel);
}
