using System.Text.Json;
using ChargerController.Core.Control;

namespace ChargerController.Hosting.Output;

/// <summary>A charger's changes as JSON lines.</summary>
internal sealed class EventLog(Stream stream) : LineSink<ChargerSnapshot>(stream)
{
    protected override void WriteLine(Stream line, ChargerSnapshot item)
    {
        using (var json = new Utf8JsonWriter(line))
        {
            json.WriteStartObject();
            json.WritePropertyName("time");
            json.WriteRawValue(item.At.ToString());
            json.WriteString("address", $"{item.Address:X2}");
            json.WriteString("state", item.State.Name());
            json.WriteBoolean("output", item.SetPoint.IsOn);
            WriteArray(json, "reasons", item.Reasons.ToArray().Select(reason => reason.Text));
            WriteArray(json, "codes", item.Reasons.ToArray().Select(reason => reason.Code));
            json.WriteEndObject();
        }

        line.WriteByte((byte)'\n');
    }

    private static void WriteArray(Utf8JsonWriter json, string name, IEnumerable<string> values)
    {
        json.WriteStartArray(name);
        foreach (var value in values)
        {
            json.WriteStringValue(value);
        }

        json.WriteEndArray();
    }
}
