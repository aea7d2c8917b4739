using ChargerController.Core;
using ChargerController.Core.Configuration;
using ChargerController.Core.Stages;
using ChargerController.Hardware.Stages.Files;
using ChargerController.Hardware.Stages.Scpi;

namespace ChargerController.Hosting.Configuration;

/// <summary>A power stage as the user names it.</summary>
internal abstract record StageAddress
{
    public const string Forms = "sim, scpi://HOST:PORT, files or ccs[:BUS]";

    private const int ScpiPort = 5025;

    /// <summary>Nothing is connected yet.</summary>
    public static StageAddress Parse(string text, string place, Settings settings) =>
        text.ToLowerInvariant() switch
        {
            "sim" => new Simulated(),
            "files" => new Driven(new FilesDriver(settings)),
            "ccs" => new Bridged(Bus: null),
            ['c', 'c', 's', ':', ..] => new Bridged(BusAddress.Parse(text[4..], place)),
            _ when Uri.TryCreate(text, UriKind.Absolute, out var uri)
                    && uri is { Scheme: "scpi", IdnHost.Length: > 0, PathAndQuery: "/" } => new Driven(
                new ScpiDriver(uri.IdnHost, uri.Port > 0 ? uri.Port : ScpiPort, new ScpiCommands(settings))),
            _ => throw new InputException($"{place}: {UserText.Quote(text)} is not a power stage. Give {Forms}."),
        };

    public sealed record Simulated : StageAddress;

    public sealed record Driven(IStageDriver Driver) : StageAddress;

    /// <summary>An Elcon or TC charger, on a bus of its own or, with null, on the BMS's.</summary>
    public sealed record Bridged(BusAddress? Bus) : StageAddress;
}
