using ChargerController.Core.Scheduling;
using ChargerController.Core.Stages;
using ChargerController.Core.Time;
using ChargerController.Protocols;

namespace ChargerController.Hardware.Stages;

/// <summary>Does a stage's slow I/O: it sets the limits, switches on, reads, and reconnects.</summary>
internal sealed class StageWorker(IStageDriver driver, StageOrders orders) : StageThread("stage")
{
    private static readonly TimeSpan RetryPeriod = TimeSpan.FromMilliseconds(250);

    private readonly Latest<StageReadings> _readings = new(default);
    private readonly TimeSpan _readPeriod = driver.Tolerances.ReadPeriod;
    private (SetPoint SetPoint, long Offs) _applied;
    private Volts? _voltageLimit;
    private StageReadings _lastRead;
    private Instant _nextRead;
    private volatile bool _isConnected;
    private volatile bool _hasConfirmedOff;

    /// <summary>For the control thread only.</summary>
    public StageReadings Readings => _readings.Read();

    public bool IsConnected => _isConnected;

    public bool HasConfirmedOff => _hasConfirmedOff;

    /// <summary>Leaves the stage off and read. The reading shows that it has taken the off in.</summary>
    public void Connect()
    {
        _applied = default;
        driver.Connect();
        SwitchOffAndRead();
        _isConnected = true;
    }

    protected override void Run()
    {
        var (work, switchOff) = (new Action(Work), new Action(driver.SwitchOff));
        while (!orders.IsClosing)
        {
            if (!orders.Try(work))
            {
                _isConnected = false;
                _readings.Write(_lastRead with { Current = default });
                orders.Try(switchOff);
                _nextRead = Clock.Now + RetryPeriod;
            }

            Clock.WaitUntil(_nextRead, []);
        }

        _hasConfirmedOff = (_isConnected && orders.Try(SwitchOffAndRead)) || orders.Try(Connect);
    }

    private void Work()
    {
        // In a stall the hardware's own watchdog may have tripped, and then it needs setting up again.
        if (!_isConnected || (orders.IsStalled && orders.LoopLives))
        {
            Connect();
            orders.IsStalled = false;
        }

        SwitchOffIfDue();
        var (setPoint, offs) = orders.Wanted;
        if (setPoint.IsOn && setPoint != _applied.SetPoint && orders.MayBeOn(offs))
        {
            _voltageLimit = setPoint.Voltage;
            driver.SetLimits(setPoint.Voltage, setPoint.Current);
            if (!_applied.SetPoint.IsOn && orders.MayBeOn(offs))
            {
                driver.SwitchOn();
            }

            _applied = (setPoint, _applied.SetPoint.IsOn ? _applied.Offs : offs);
            SwitchOffIfDue();
        }

        if (Clock.Now >= _nextRead)
        {
            Read();
            StarveIfDeaf();
        }
    }

    // A failed stage may ignore the off and still obey a limit. Its voltage limit stays, since some would sink current to lower it.
    private void StarveIfDeaf()
    {
        if (orders.Failure is not null && _lastRead.Current.Value > 0 && _voltageLimit is { } voltage)
        {
            _voltageLimit = null;
            driver.SetLimits(voltage, default);
            driver.SwitchOff();
        }
    }

    // The guard does this too, and sooner, but a call of this thread may have crossed it.
    private void SwitchOffIfDue()
    {
        if (_applied.SetPoint.IsOn && !orders.MayBeOn(_applied.Offs))
        {
            _applied = default;
            driver.SwitchOff();
        }
    }

    private void SwitchOffAndRead()
    {
        driver.SwitchOff();
        Read();
    }

    private void Read()
    {
        _nextRead = Clock.Now + _readPeriod;
        var at = orders.Loop.Now;
        var readings = driver.Read() with { At = at };
        if (!double.IsFinite(
                readings.Voltage.Value
                    + readings.Current.Value
                    + (readings.Temperature?.Value ?? 0)
                    + (readings.InputVoltage?.Value ?? 0)))
        {
            throw new InvalidDataException("a reading of the power stage is not a number");
        }

        _readings.Write(readings);
        if (readings.Faults != _lastRead.Faults)
        {
            orders.Loop.Wake();
        }

        _lastRead = readings;
    }
}
