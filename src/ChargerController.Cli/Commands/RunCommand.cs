using System.CommandLine;
using ChargerController.Cli.Terminal;
using ChargerController.Core.Configuration;
using ChargerController.Hosting;

namespace ChargerController.Cli.Commands;

internal static class RunCommand
{
    private static readonly Option<string> Stage = Options.Text("--stage", "STAGE", "The power stage: sim.", "sim");

    public static Command Create()
    {
        var command = new CommandWithExamples(
            "run",
            "Be the charger: obey the BMS, close the output when it falls silent, and broadcast the status.",
            "run",
            "run --speed 200 --for 2h",
            "run --bus can0 --address E7 --set charger.max_current=30A",
            "run --bus serve:29536 --log frames.log --events events.jsonl")
        {
            Options.Bus, Options.Address, Options.Bms, Stage, Options.Config, Options.Set,
            Options.Log, Options.Events, Options.For, Options.Speed,
        };
        command.SetAction(parsed =>
        {
            parsed.Read(Stage, Values.Word("sim"));
            return Run(parsed, parsed.ReadPlan(Options.Bms));
        });
        return command;
    }

    public static int Run(ParseResult parsed, StationPlan plan)
    {
        using var live = new LiveRun(parsed);
        var bus = live.OpenLoggedBus();
        var bmsBus = live.Bus.IsSimulated ? live.OpenBus() : null;
        var events = live.OpenEvents();
        var display = live.Own(ChargerDisplay.Open(live.HasStandardOutput));
        live.Run(() =>
        {
            var station = new Station(plan, live.Scheduler, bus, bmsBus, live.Notify);
            station.Charger.Changed += events;
            display.Watch(station.Charger, live.Scheduler);
        });
        return ExitStatus.Fine;
    }
}
