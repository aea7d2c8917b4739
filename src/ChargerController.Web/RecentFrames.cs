using System.Text.Json;
using ChargerController.Bench.Decoding;
using ChargerController.Core.Buses;
using ChargerController.Core.Configuration;
using ChargerController.Hosting.Output;

namespace ChargerController.Web;

/// <summary>The last frames on the bus. They are decoded only when asked for, so that a flood makes no garbage.</summary>
internal sealed class RecentFrames : IDisposable
{
    public const int Count = 64;

    private readonly Queue<TimedFrame> _frames = new(Count + 1);
    private readonly Relay<TimedFrame> _relay;
    private readonly Settings _settings;

    public RecentFrames(Settings settings)
    {
        _settings = settings;
        _relay = new("the recent frames", new ActionSink<TimedFrame>(Keep), 1024, _ => { });
    }

    /// <summary>For the control thread.</summary>
    public void Post(TimedFrame frame) => _relay.Post(frame);

    public void Write(Utf8JsonWriter json)
    {
        TimedFrame[] frames;
        lock (_frames)
        {
            frames = [.. _frames];
        }

        var decoder = new BusDecoder(_settings);
        json.WriteStartArray();
        foreach (var (at, frame) in frames)
        {
            json.Object(() =>
            {
                json.WriteNumber("time", at.Seconds);
                json.WriteString("frame", frame.ToString());
                json.WriteString("meaning", decoder.Describe(frame));
            });
        }

        json.WriteEndArray();
    }

    public void Dispose() => _relay.Dispose();

    private void Keep(TimedFrame frame)
    {
        lock (_frames)
        {
            _frames.Enqueue(frame);
            if (_frames.Count > Count)
            {
                _frames.Dequeue();
            }
        }
    }
}
