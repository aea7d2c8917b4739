using ChargerController.Core.Buses;
using ChargerController.Core.Scheduling;
using ChargerController.Core.Time;
using ChargerController.Protocols;

namespace ChargerController.Can.Buses;

/// <summary>A bus between nodes on one scheduler. A frame arrives at the instant at which it is sent.</summary>
internal sealed class MemoryBus(IClock clock)
{
    private const int QueueLength = 1024;

    private readonly List<Connection> _connections = [];

    public ICanBus Connect()
    {
        var connection = new Connection(this);
        _connections.Add(connection);
        return connection;
    }

    private void Deliver(in CanFrame frame, Connection sender)
    {
        foreach (var connection in _connections)
        {
            if (connection != sender)
            {
                connection.Queue.TryAdd(new TimedFrame(clock.Now, frame));
            }
        }

        clock.Wake();
    }

    private sealed class Connection(MemoryBus bus) : ICanBus
    {
        public Ring<TimedFrame> Queue { get; } = new(QueueLength);

        public BusTrouble? Trouble => null;

        public ReadOnlySpan<nint> WaitHandles => [];

        public bool TryReceive(out TimedFrame frame) => Queue.TryTake(out frame);

        public void Send(in CanFrame frame) => bus.Deliver(frame, this);

        public void Dispose() => bus._connections.Remove(this);
    }
}
