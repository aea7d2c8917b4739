using System.Net.Sockets;
using ChargerController.Core;
using ChargerController.Core.Stages;
using ChargerController.Protocols;

namespace ChargerController.Hardware.Stages.Scpi;

/// <summary>A programmable supply on a raw SCPI socket.</summary>
internal sealed class ScpiDriver(string host, int port, ScpiCommands commands) : IDescribedDriver, IDisposable
{
    private const int LongestErrorQueue = 64;

    private readonly string _name = $"{host}:{port}";
    private volatile ScpiConnection? _connection;
    private string _identity = "";
    private bool _hasWatchdog;

    /// <summary>The connection gives each reply 2 s. Two readings and a change of limits take up to nine replies.</summary>
    public StageTolerances Tolerances { get; } = new()
    {
        ReadPeriod = TimeSpan.FromMilliseconds(200),
        MaxSilence = 10 * ScpiConnection.Patience,
        Grace = TimeSpan.FromSeconds(2),
    };

    public IEnumerable<string> Remarks =>
        [
            $"the supply at {_name} is {UserText.Quote(_identity)}",
            !_hasWatchdog
                ? "warning: the supply has no watchdog, so its output stays on if this process or the network dies. See scpi.watchdog."
            : commands.Error is null ? "warning: with no error queue, it is not known whether the supply's watchdog is armed."
            : "the supply's watchdog is armed",
        ];

    private ScpiConnection Connection => _connection ?? throw new IOException($"lost the supply at {_name}");

    public void Connect()
    {
        var connection = Open();

        // Off comes before any query, which a supply that hangs would never get past.
        connection.Send([.. commands.Setup, .. commands.Off]);
        Interlocked.Exchange(ref _connection, connection)?.Dispose();
        _identity = connection.Ask("*IDN?");
        ReadErrors();
        connection.Send(commands.Watchdog);
        _hasWatchdog = commands.Watchdog is not [] && ReadErrors() is null;
        if (_hasWatchdog)
        {
            connection.Send(commands.ClearWatchdog);
            ReadErrors();
        }
    }

    public void SetLimits(Volts voltage, Amps current)
    {
        Connection.Send([.. commands.SetCurrent(current), .. commands.SetVoltage(voltage)]);
        RefuseErrors($" for {voltage} and {current}. Check charger.max_voltage and charger.max_current against its range");
    }

    public void SwitchOn() => Connection.Send(commands.On);

    public void SwitchOff()
    {
        try
        {
            Connection.Send(commands.Off);
        }
        catch (ObjectDisposedException)
        {
            // The connection has just been replaced, and a new one begins with an off.
        }
    }

    public StageReadings Read()
    {
        var readings = new StageReadings(
            new Volts(Measure(commands.MeasureVoltage, "V")), new Amps(Measure(commands.MeasureCurrent, "A")))
        {
            Temperature = commands.MeasureTemperature is { } query ? new Celsius(Measure(query, "C")) : null,
        };
        RefuseErrors("");
        return readings;
    }

    public void Dispose() => _connection?.Dispose();

    private ScpiConnection Open()
    {
        // Many supplies take one connection at a time.
        _connection?.Dispose();
        try
        {
            return new ScpiConnection(Tcp.Connect(host, port, ScpiConnection.Patience), _name);
        }
        catch (SocketException problem)
        {
            _connection = null;
            throw new IOException(
                $"no supply answers at {_name} ({problem.Message}). Check its address, and that its SCPI socket is enabled.");
        }
    }

    private double Measure(string query, string unit) =>
        Connection.Ask(query) is var reply && ScpiReplies.Number(reply, unit) is { } value
            ? value
            : throw new IOException(
                $"the supply at {_name} answered {query} with {UserText.Quote(reply)}, which is no measurement");

    private void RefuseErrors(string context)
    {
        if (ReadErrors() is { } error)
        {
            throw new IOException($"the supply at {_name} reports {UserText.Quote(error)}{context}");
        }
    }

    /// <summary>Empties the error queue, and returns its first entry.</summary>
    private string? ReadErrors()
    {
        string? first = null;
        for (var count = 0; count < LongestErrorQueue && commands.Error is { } query; count++)
        {
            var entry = Connection.Ask(query);
            if (ScpiReplies.IsNoError(entry))
            {
                break;
            }

            first ??= entry;
        }

        return first;
    }
}
