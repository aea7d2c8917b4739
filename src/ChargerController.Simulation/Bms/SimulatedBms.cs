using ChargerController.Core;
using ChargerController.Core.Buses;
using ChargerController.Core.Configuration;
using ChargerController.Core.Scheduling;
using ChargerController.Core.Time;
using ChargerController.Protocols.Signals;
using ChargerController.Simulation.Plant;

namespace ChargerController.Simulation.Bms;

/// <summary>What every simulated BMS is made from.</summary>
internal sealed record BmsParts(Battery Battery, Settings Settings, ICanBus Bus, byte[] Chargers, Instant Start);

/// <summary>A BMS of any protocol: a pack, a plan for charging it, and a script through which it speaks.</summary>
internal abstract class SimulatedBms(BmsParts parts, IEnumerable<MessageLayout> messages) : INode
{
    public static readonly Setting<TimeSpan> PeriodKey = new("bms.period", Values.Duration(0.001, 3600), "1 s");

    private static readonly Setting<string> AlarmsKey = new("bms.alarms", Values.Text);

    public static IEnumerable<Setting> Keys => [ChargePlan.VoltageKey, ChargePlan.CurrentKey, PeriodKey, AlarmsKey];

    public ChargePlan Plan { get; } = new(parts.Battery, parts.Settings);

    public BmsScript Script { get; } = WithAlarms(new BmsScript(parts.Bus, messages), ReadAlarms(parts.Settings, messages));

    protected Battery Battery { get; } = parts.Battery;

    /// <summary>The fields that <c>bms.alarms</c> sets: each is <c>NAME</c> for a flag, or <c>NAME=NUMBER</c>.</summary>
    public static List<(MessageLayout Message, Signal Signal, double Value)> ReadAlarms(
        Settings settings, IEnumerable<MessageLayout> messages)
    {
        var fields = messages.SelectMany(message => message.Signals.ToArray().Select(signal => (message, signal))).ToList();
        return
        [
            .. (settings.Has(AlarmsKey) ? settings.Get(AlarmsKey) : "")
                .Split([',', ' '], StringSplitOptions.RemoveEmptyEntries)
                .Select(alarm =>
                {
                    var parts = alarm.Split('=', 2);
                    var (message, signal) = fields.Find(field =>
                        field.signal.Name.Equals(parts[0], StringComparison.OrdinalIgnoreCase));
                    return signal is null
                        ? throw settings.Refuse(
                            AlarmsKey,
                            $"this BMS has no {UserText.Quote(parts[0])}. Did you mean '{UserText.Nearest(parts[0], fields.Select(field => field.signal.Name))}'?")
                        : (
                            message,
                            signal,
                            Values
                                .Number(signal.Unit, signal.Min, signal.Max)
                                .Parse(parts.ElementAtOrDefault(1) ?? "1", AlarmsKey.Key));
                }),
        ];
    }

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

    private static BmsScript WithAlarms(BmsScript script, List<(MessageLayout Message, Signal Signal, double Value)> alarms)
    {
        alarms.ForEach(alarm => script[alarm.Message].Fields[alarm.Signal] = alarm.Value);
        return script;
    }
}
