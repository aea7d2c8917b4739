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
    public const string Forms = "sim, a SocketCAN interface such as can0, serve:[HOST:]PORT, or socketcand://HOST:PORT/CHANNEL";

    private const int SocketcandPort = 29536;

    /// <summary>The channel's name in logs.</summary>
    public virtual string Channel => "can0";

    /// <summary>Whether nobody outside this process can be on it.</summary>
    public virtual bool IsSimulated => false;

    public static BusAddress Parse(string text, string place) => text.Split(':', 2) switch
    {
        [var name] when name.Equals("sim", StringComparison.OrdinalIgnoreCase) => new Simulated(),
        [var name] when IsChannelName(name) => new Interface(name),
        [var kind, var rest] when kind.Equals("serve", StringComparison.OrdinalIgnoreCase) =>
            new Served(NetworkAddress.ParseListener(rest, place)),
        _ when Uri.TryCreate(text, UriKind.Absolute, out var uri) && uri is { Scheme: "socketcand", IdnHost.Length: > 0 }
            && IsChannelName(uri.AbsolutePath[1..]) => new Remote(uri.IdnHost, uri.Port > 0 ? uri.Port : SocketcandPort, uri.AbsolutePath[1..]),
        _ => throw new InputException($"{place}: {UserText.Quote(text)} is not a bus. Give {Forms}."),
    };

    /// <summary>A new connection, for one node.</summary>
    /// <exception cref="DeviceException">The bus cannot be used.</exception>
    public abstract ICanBus Open(IClock clock, Action<string> notify);

    /// <summary>Connections for two nodes in this process, which hear each other.</summary>
    public virtual (ICanBus, ICanBus) OpenTwice(IClock clock, Action<string> notify) => (Open(clock, notify), Open(clock, notify));

    private static bool IsChannelName(string name) =>
        name.Length is > 0 and <= 64 && name.All(c => char.IsAsciiLetterOrDigit(c) || c is '-' or '_' or '.' or '@');

    private sealed class Simulated : BusAddress
    {
        private MemoryBus? _bus;

        public override bool IsSimulated => true;

        public override ICanBus Open(IClock clock, Action<string> notify) => (_bus ??= new MemoryBus(clock)).Connect();
    }

    private sealed class Remote(string host, int port, string channel) : BusAddress
    {
        public override string Channel => channel;

        public override ICanBus Open(IClock clock, Action<string> notify) => new SocketcandClient(host, port, channel, clock);
    }

    /// <summary>A bus that can be opened only once, so that nodes in this process have to share it.</summary>
    private abstract class Exclusive : BusAddress
    {
        public override (ICanBus, ICanBus) OpenTwice(IClock clock, Action<string> notify)
        {
            var shared = new MemoryBus(clock, Open(clock, notify));
            return (shared.Connect(), shared.Connect());
        }
    }

    private sealed class Interface(string name) : BusAddress
    {
        public override string Channel => name;

        public override ICanBus Open(IClock clock, Action<string> notify) => new SocketCanBus(name, () => RawCanSocket.Open(name), clock);
    }

    private sealed class Served(IPEndPoint endPoint) : Exclusive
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
