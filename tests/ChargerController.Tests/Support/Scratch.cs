using System.Text.Json.Nodes;

namespace ChargerController.Tests.Support;

/// <summary>A folder that lasts for one test.</summary>
internal sealed class Scratch : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("charger-test-").FullName;

    public string this[string name] => Path.Combine(Folder, name);

    public string Write(string name, string text) => Write(name, System.Text.Encoding.UTF8.GetBytes(text));

    public string Write(string name, byte[] bytes)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[name])!);
        File.WriteAllBytes(this[name], bytes);
        return this[name];
    }

    public JsonNode[] JsonLines(string name) => [.. File.ReadAllLines(this[name]).Select(line => JsonNode.Parse(line)!)];

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
