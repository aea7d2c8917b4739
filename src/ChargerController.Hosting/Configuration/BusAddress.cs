using System.Net;
using ChargerController.Can.Buses;
using ChargerController.Can.Buses.SocketCan;
using ChargerController.Can.Buses.Socketcand;
using ChargerController.Core;
using ChargerController.Core.Buses;
using ChargerController.Core.Time;

namespace ChargerController.Hosting.Configuration;

/// <summary>A bus as the user names it.</summary>
internal abstract class BusAddress
{
    private const string Forms = "sim, a SocketCAN interface such as can0, or serve:[HOST:]PORT";

    /// <summary>The channel's name in logs.</summary>
    public virtual string Channel => "can0";

    /// <summary>Whether nobody outside this process can be on it.</summary>
    public virtual bool IsSimulated => false;

    public static BusAddress Parse(string text, string place) => text.Split(':', 2) switch
    {
        [var name] when name.Equals("sim", StringComparison.OrdinalIgnoreCase) => new Simulated(),
        [var name] when name.Length > 0 && name.All(c => char.IsAsciiLetterOrDigit(c) || c is '-' or '_' or '.' or '@') => new Interface(name),
        [var kind, var rest] when kind.Equals("serve", StringComparison.OrdinalIgnoreCase) =>
            new Served(NetworkAddress.ParseListener(rest, place)),
        _ => throw new InputException($"{place}: {UserText.Quote(text)} is not a bus. Give {Forms}."),
    };

    /// <summary>A new connection, for one node.</summary>
    /// <exception cref="DeviceException">The bus cannot be used.</exception>
    public abstract ICanBus Open(IClock clock, Action<string> notify);

    private sealed class Simulated : BusAddress
    {
        private MemoryBus? _bus;

        public override bool IsSimulated => true;

        public override ICanBus Open(IClock clock, Action<string> notify) => (_bus ??= new MemoryBus(clock)).Connect();
    }

    private sealed class Interface(string name) : BusAddress
    {
        public override string Channel => name;

        public override ICanBus Open(IClock clock, Action<string> notify) => new SocketCanBus(name, () => RawCanSocket.Open(name), clock);
    }

    private sealed class Served(IPEndPoint endPoint) : BusAddress
    {
        public override ICanBus Open(IClock clock, Action<string> notify)
        {
            var server = new SocketcandServer(endPoint, clock);
            notify($"serving the bus to socketcand clients on {server.EndPoint}");
            if (!IPAddress.IsLoopback(endPoint.Address))
            {
                notify("warning: socketcand has no authentication. Whoever can reach this port can switch the output on.");
            }

            return server;
        }
    }
}
