using ChargerController.Core.Stages;
using ChargerController.Core.Time;
using ChargerController.Hardware.Time;

namespace ChargerController.Hardware.Stages;

/// <summary>Switches off and beats the heartbeat, and nothing else, so that neither waits behind slow I/O. It also watches the loop.</summary>
internal sealed class StageGuard(IStageDriver driver, StageOrders orders) : StageThread("stage guard")
{
    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(100);

    protected override void Run()
    {
        RealTimePriority.TryRaise(RealTimePriority.StageGuard);
        var (switchOff, heartbeat) = (new Action(driver.SwitchOff), new Action(driver.Heartbeat));
        var passAtLastBeat = default(Instant);
        var beats = new Grid(Clock.Now, Period);
        var repeats = new Grid(Clock.Now, 10 * Period);
        while (!orders.IsClosing)
        {
            var pass = orders.LastPass;
            orders.NoticeStall(orders.Loop.Now);
            var isDueAgain = repeats.Take(Clock.Now) && orders.Failure is not null;
            if (orders.Offs is var offs && (offs != orders.OffsDone || isDueAgain))
            {
                orders.Try(switchOff);
                orders.OffsDone = offs;
            }

            // A stage that has failed may not obey an off either. Then the dead-man is what is left.
            if (beats.Take(Clock.Now) && pass != passAtLastBeat && orders.LoopLives && orders.Failure is null)
            {
                passAtLastBeat = pass;
                orders.Try(heartbeat);
            }

            Clock.WaitUntil(beats.Next, []);
        }

        orders.Try(switchOff);
    }
}
