using System.CommandLine;
using ChargerController.Cli.Terminal;
using ChargerController.Core;

namespace ChargerController.Cli.Commands;

internal static class OffCommand
{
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
        var driver = parsed.ReadStage(parsed.ReadSettings());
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
        }
        catch (IOException problem)
        {
            throw new DeviceException($"the output may still be on: {problem.Message}");
        }

        Diagnostics.Write("the power stage has been switched off.");
        return ExitStatus.Fine;
    }
}
