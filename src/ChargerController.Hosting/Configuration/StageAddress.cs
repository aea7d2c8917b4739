using ChargerController.Core;
using ChargerController.Core.Configuration;
using ChargerController.Core.Stages;
using ChargerController.Hardware.Stages.Files;
using ChargerController.Hardware.Stages.Scpi;

namespace ChargerController.Hosting.Configuration;

/// <summary>A power stage as the user names it.</summary>
internal static class StageAddress
{
    public const string Forms = "sim, scpi://HOST:PORT or files";

    private const int ScpiPort = 5025;

    /// <summary>The stage's driver, not yet connected, or null for the simulated stage.</summary>
    public static IStageDriver? CreateDriver(string text, string place, Settings settings) => text.ToLowerInvariant() switch
    {
        "sim" => null,
        "files" => new FilesDriver(settings),
        _ when Uri.TryCreate(text, UriKind.Absolute, out var uri) && uri is { Scheme: "scpi", IdnHost.Length: > 0, PathAndQuery: "/" } =>
            new ScpiDriver(uri.IdnHost, uri.Port > 0 ? uri.Port : ScpiPort, new ScpiCommands(settings)),
        _ => throw new InputException($"{place}: {UserText.Quote(text)} is not a power stage. Give {Forms}."),
    };
}
