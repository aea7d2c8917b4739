using System.Text.Encodings.Web;
using System.Text.Json;
using Microsoft.AspNetCore.Http;

namespace ChargerController.Web;

internal static class JsonWriting
{
    // It is served as JSON and never inside a page, so quotes and ° can stay as they are.
    private static readonly JsonWriterOptions Readable = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static Task WriteJson(this HttpContext context, Action<Utf8JsonWriter> write)
    {
        context.Response.ContentType = "application/json";
        using (var json = new Utf8JsonWriter(context.Response.BodyWriter, Readable))
        {
            write(json);
        }

        return context.Response.BodyWriter.FlushAsync().AsTask();
    }

    extension(Utf8JsonWriter json)
    {
        public void Object(Action writeProperties)
        {
            json.WriteStartObject();
            writeProperties();
            json.WriteEndObject();
        }

        /// <summary>To a millionth, or null where it is not known.</summary>
        public void Number(string name, double? value)
        {
            if (value is { } known)
            {
                json.WriteNumber(name, Math.Round(known, 6) + 0.0);
            }
            else
            {
                json.WriteNull(name);
            }
        }

        public void Numbers(string name, IEnumerable<double>? values)
        {
            json.WriteStartArray(name);
            foreach (var value in values ?? [])
            {
                json.WriteNumberValue(value);
            }

            json.WriteEndArray();
        }
    }
}
