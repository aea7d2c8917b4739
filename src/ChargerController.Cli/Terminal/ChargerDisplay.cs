using ChargerController.Core.Control;
using ChargerController.Core.Scheduling;
using ChargerController.Core.Time;
using ChargerController.Hosting.Output;

namespace ChargerController.Cli.Terminal;

/// <summary>Shows a charger on standard output: a live panel on a terminal, and plain lines anywhere else.</summary>
internal abstract class ChargerDisplay : IDisposable
{
    public static ChargerDisplay Open(bool hasStandardOutput) =>
        !hasStandardOutput ? new Nothing() : LivePanel.IsPossible ? new LivePanel() : new PlainLines();

    /// <summary>Call it on the control thread, before the first pass.</summary>
    public abstract void Watch(Charger charger, Scheduler scheduler);

    public abstract void Dispose();

    private sealed class Nothing : ChargerDisplay
    {
        public override void Watch(Charger charger, Scheduler scheduler)
        {
        }

        public override void Dispose()
        {
        }
    }

    /// <summary>A line at each change, and one a second while the figures move.</summary>
    private sealed class PlainLines : ChargerDisplay
    {
        private readonly Relay<ChargerSnapshot> _lines;
        private Throttle _progress = new(TimeSpan.FromSeconds(1));
        private Instant? _start;

        public PlainLines() => _lines = new("standard output", new TextLines<ChargerSnapshot>(Describe), 256, Diagnostics.Write);

        public override void Watch(Charger charger, Scheduler scheduler)
        {
            charger.Changed += _lines.Post;
            scheduler.Passed += _ =>
            {
                if (_progress.IsDue())
                {
                    _lines.Post(charger.Snapshot);
                }
            };
        }

        public override void Dispose() => _lines.Dispose();

        private (TimeSpan, string) Describe(ChargerSnapshot charger)
        {
            var request = charger.Demand is { } demand ? $"  request {Figures.Pair(demand.Voltage, demand.Current)}" : "";
            var soc = charger.Pack.SocPercent is { } percent ? $"  SOC {percent:0} %" : "";
            var reasons = charger.Explanation.Any() ? $"  ({string.Join("; ", charger.Explanation)})" : "";
            var output = Figures.Pair(charger.Output.Voltage, charger.Output.Current);
            return (charger.At - (_start ??= charger.At), $"{charger.Address:X2} {charger.State.Name(),-10} output {output}{request}{soc}{reasons}");
        }
    }
}
