using System.CommandLine;
using ChargerController.Cli.Terminal;
using ChargerController.Core.Buses;
using ChargerController.Hosting;
using ChargerController.Hosting.Configuration;

namespace ChargerController.Cli.Commands;

internal static class RunCommand
{
    public static Command Create()
    {
        var command = new CommandWithExamples(
            "run",
            "Be the charger: obey the BMS, close the output when it falls silent, and broadcast the status.",
            "run",
            "run --speed 200 --for 2h",
            "run --bus serve:29536 --log frames.log --events events.jsonl",
            "run --bus can0 --bms daly --stage ccs --config pack.yaml",
            "run --bus can0 --stage scpi://192.0.2.7:5025 --set charger.max_voltage=60V --set charger.max_current=20A")
        {
            Options.Bus, Options.Address, Options.Bms, Options.Stage, Options.Config, Options.Set,
            Options.Log, Options.Events, Options.For, Options.Speed,
        };
        command.SetAction(parsed =>
        {
            var plan = parsed.ReadPlan(Options.Bms);
            return Run(parsed, plan, parsed.ReadStage(plan.Settings));
        });
        return command;
    }

    public static int Run(ParseResult parsed, StationPlan plan, StageAddress stage)
    {
        using var live = new LiveRun(parsed, plan.Settings);
        var signals = live.Own(new OperatorSignals(Diagnostics.Write));
        plan = live.Bus.IsSimulated ? plan.ForSimulatedBms() : plan.ForRealBms(isStageReal: stage is not StageAddress.Simulated);

        // The stage comes first: whatever else then fails to open, the output has been switched off.
        ICanBus? bus = null;
        if (stage is StageAddress.Driven { Driver: var driver })
        {
            plan = plan with { RealStage = live.Own(new RealStage(live.Own(driver), plan.Settings, live.Bus, live.Scheduler.Clock, live.Notify)).Stage };
        }
        else if (stage is StageAddress.Bridged bridged)
        {
            (plan, bus) = Bridge.Open(plan, live.Bus, bridged.Bus, live.Needs, live.Scheduler, live.Own(new Owner()));
        }

        bus = live.Logged(bus ?? live.OpenBus(plan.Protocol.Ids));
        var bmsBus = live.Bus.IsSimulated ? live.OpenBus() : null;
        var events = live.OpenEvents();
        var display = live.Own(ChargerDisplay.Open(live.HasStandardOutput));
        live.Run(() =>
        {
            var station = new Station(plan, live.Scheduler, bus, bmsBus, live.Notify);
            station.Charger.Changed += events;
            display.Watch(station.Charger, live.Scheduler);
            signals.Reset = () => live.Scheduler.Post(() =>
            {
                station.Charger.Reset();
                live.Notify("reset by SIGUSR1");
            });
        });
        return ExitStatus.Fine;
    }
}
