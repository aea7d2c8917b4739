using ChargerController.Core;
using ChargerController.Core.Buses;
using ChargerController.Core.Time;
using ChargerController.Protocols;

namespace ChargerController.Can.Buses.SocketCan;

/// <summary>A Linux CAN interface. When it fails, it is opened anew by name until it works.</summary>
internal sealed class SocketCanBus : ICanBus
{
    private static readonly TimeSpan RetryPeriod = TimeSpan.FromMilliseconds(500);

    private readonly Func<ICanSocket> _open;
    private readonly IClock _clock;
    private readonly BusTrouble _down;
    private readonly BusTrouble _gone;
    private readonly nint[] _handle = new nint[1];
    private ICanSocket? _socket;
    private ArrivalTimes _arrivals;
    private Instant _nextRetry;

    /// <exception cref="DeviceException">The interface does not exist.</exception>
    public SocketCanBus(string name, Func<ICanSocket> open, IClock clock)
    {
        _open = open;
        _clock = clock;
        _down = new BusTrouble($"the bus {name} is down. Bring it up: ip link set {name} up type can bitrate 250000", IsLost: true);
        _gone = new BusTrouble($"the bus {name} is gone. Plug its adapter back in", IsLost: true);
        Open();
    }

    public BusTrouble? Trouble { get; private set; }

    public ReadOnlySpan<nint> WaitHandles => _socket is null ? [] : _handle;

    public bool TryReceive(out TimedFrame frame)
    {
        frame = default;
        var before = _clock.Now;
        if (_socket is null && before >= _nextRetry)
        {
            Retry();
        }

        if (_socket is null)
        {
            return false;
        }

        var error = _socket.Receive(out var received);
        if (error is not (CanError.None or CanError.WouldBlock))
        {
            Lose(error);
            return false;
        }

        Trouble = null;
        if (error == CanError.WouldBlock)
        {
            _arrivals.SawEmpty(before);
            return false;
        }

        frame = new TimedFrame(_arrivals.FromAge(received.Age, _clock.Now), received.Frame);
        return true;
    }

    public void Send(in CanFrame frame)
    {
        if (_socket?.Send(frame) is { } error and not (CanError.None or CanError.WouldBlock or CanError.NoBufferSpace))
        {
            Lose(error);
            _clock.Wake();
        }
    }

    public void Dispose() => _socket?.Dispose();

    private void Open()
    {
        _arrivals = new ArrivalTimes(_clock.Now);
        _socket = _open();
        _handle[0] = _socket.Handle;
    }

    private void Retry()
    {
        try
        {
            Open();
        }
        catch (DeviceException)
        {
            Lose(CanError.NoDevice);
        }
    }

    private void Lose(CanError error)
    {
        _socket?.Dispose();
        _socket = null;
        _nextRetry = _clock.Now + RetryPeriod;
        Trouble = error == CanError.NetworkDown ? _down : _gone;
    }
}
