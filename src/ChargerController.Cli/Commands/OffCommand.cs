using System.CommandLine;
using System.Diagnostics;
using ChargerController.Cli.Terminal;
using ChargerController.Core;
using ChargerController.Core.Configuration;
using ChargerController.Core.Stages;
using ChargerController.Hosting.Configuration;
using ChargerController.Protocols;

namespace ChargerController.Cli.Commands;

internal static class OffCommand
{
    private static readonly Amps UsualTolerance = new(0.5);

    public static Command Create()
    {
        var command = new CommandWithExamples(
            "off",
            "Switch a power stage's output off, as after a crash of the charger.",
            "off --stage scpi://192.0.2.7:5025",
            "off --config /etc/charger/charger.yaml")
        {
            Options.Stage, Options.Config, Options.Set,
        };
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parsed)
    {
        var settings = ReadWhatMatters(parsed);
        var driver = parsed.ReadStage(settings);
        using var owned = driver as IDisposable;
        if (driver is null)
        {
            Diagnostics.Write("the stage is simulated, so there is nothing to switch off. Name a real one with --stage.");
            return ExitStatus.Fine;
        }

        try
        {
            driver.Connect();
            driver.SwitchOff();
            AwaitNoCurrent(driver, StageSettings.Tolerances(settings, driver.Tolerances));
        }
        catch (IOException problem)
        {
            throw new DeviceException($"the output may still be on: {problem.Message}");
        }

        Diagnostics.Write("the power stage has been switched off.");
        return ExitStatus.Fine;
    }

    /// <summary>A mistake among the settings of some other part must not keep the output on.</summary>
    private static Settings ReadWhatMatters(ParseResult parsed)
    {
        var settings = SettingsCatalog.Defaults;
        foreach (var one in (parsed.GetValue(Options.Config) is { } path ? SettingsSources.FromFile(path) : []).Concat(parsed.ReadOverrides()))
        {
            try
            {
                settings = settings.With([one]);
            }
            catch (InputException problem) when (one.Key.ToLowerInvariant().Split('.')[0] is var section
                && SettingsCatalog.IsSection(section) && section is not ("run" or "files" or "scpi"))
            {
                Diagnostics.Write($"warning: {problem.Message}");
            }
        }

        return settings;
    }

    private static void AwaitNoCurrent(IStageDriver driver, StageTolerances tolerances)
    {
        var waited = Stopwatch.StartNew();
        while (driver.Read().Current is var current && current > (tolerances.Current ?? UsualTolerance))
        {
            Thread.Sleep(waited.Elapsed < tolerances.Grace ? tolerances.ReadPeriod : throw new IOException($"{current} still flows."));
        }
    }
}
