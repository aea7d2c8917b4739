using System.Text;
using ChargerController.Can.Files;
using ChargerController.Core;
using ChargerController.Core.Buses;
using ChargerController.Core.Time;

namespace ChargerController.Can.Captures;

/// <summary>Streams the frames of a <c>candump -L</c> file. A damaged line is reported, and the rest is read.</summary>
internal sealed class Capture : IDisposable
{
    private const int MaxReportedLines = 20;

    // Loggers write frames a little out of order, but not by this much.
    private static readonly TimeSpan MaxStepBack = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan MaxGap = TimeSpan.FromHours(24);

    private readonly Stream _stream;
    private readonly LineReader _lines;
    private readonly Action<string> _warn;
    private readonly string _name;
    private Instant? _latest;
    private int _damagedLines;

    public Capture(string path, Action<string> warn)
    {
        _name = UserFiles.Name(path);
        _stream = UserFiles.AsUtf8(UserFiles.OpenRead(path));
        _lines = new LineReader(_stream, _name);
        _warn = warn;
    }

    /// <summary>The next frame. Times never fall.</summary>
    /// <exception cref="InputException">There is no frame at all, or the times are past the limits.</exception>
    public bool TryRead(out TimedFrame frame)
    {
        while (_lines.TryRead(out var line))
        {
            line = line[Ascii.Trim(line)];
            if (CandumpLog.TryParse(line, out frame))
            {
                _latest = InOrder(frame.At);
                frame = frame with { At = _latest.Value };
                return true;
            }

            if (line is not ([] or [(byte)'#' or (byte)';', ..] or [(byte)'/', (byte)'/', ..]) && ++_damagedLines <= MaxReportedLines)
            {
                _warn($"{_name}:{_lines.Number}: skipped, as it is not a frame: {UserText.Quote(Encoding.UTF8.GetString(line))}");
            }
        }

        frame = default;
        return _latest is not null ? false : throw new InputException(
            $"{_name} has no frames. It should hold lines as candump -L writes them: (1700000000.000000) can0 1806E5F4#0C81024600000000");
    }

    public void Dispose() => _stream.Dispose();

    private Instant InOrder(Instant at)
    {
        var step = at - (_latest ?? at);
        if (step < -MaxStepBack || step > MaxGap)
        {
            throw new InputException(
                $"{_name}:{_lines.Number}: time jumps by {step.InWords()}; the limits are 1 s back and 24 h ahead. Split the capture here.");
        }

        return step < TimeSpan.Zero ? at - step : at;
    }
}
