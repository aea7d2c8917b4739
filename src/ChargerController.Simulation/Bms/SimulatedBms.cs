using ChargerController.Core.Buses;
using ChargerController.Core.Configuration;
using ChargerController.Core.Scheduling;
using ChargerController.Core.Time;
using ChargerController.Protocols.Signals;
using ChargerController.Simulation.Plant;

namespace ChargerController.Simulation.Bms;

/// <summary>What every simulated BMS is made from.</summary>
internal sealed record BmsParts(Battery Battery, Settings Settings, ICanBus Bus, byte Charger, Instant Start);

/// <summary>A BMS of any protocol: a pack, a plan for charging it, and a script through which it speaks.</summary>
internal abstract class SimulatedBms(BmsParts parts, IEnumerable<MessageLayout> messages) : INode
{
    public static readonly Setting<TimeSpan> PeriodKey = new("bms.period", Values.Duration(0.001, 3600), "1 s");

    public static IEnumerable<Setting> Keys => [ChargePlan.VoltageKey, ChargePlan.CurrentKey, PeriodKey];

    public ChargePlan Plan { get; } = new(parts.Battery, parts.Settings);

    public BmsScript Script { get; } = new(parts.Bus, messages);

    protected Battery Battery { get; } = parts.Battery;

    public virtual void Receive(in TimedFrame frame)
    {
    }

    public Instant Step(Instant now)
    {
        Script.SendDelayed(now);
        return Instant.Min(Speak(now), Script.SendDelayed(now));
    }

    public virtual void ShutDown(Instant now)
    {
    }

    /// <summary>Sends what is due, and returns when more will be.</summary>
    protected abstract Instant Speak(Instant now);
}
