namespace ChargerController.Tests.Safety;

/// <summary>What a charger does at an instant. The current is negative while it discharges.</summary>
internal readonly record struct Outcome(string State, Why Why, bool IsOn, int Voltage, int Current);

/// <summary>The rules of docs/behaviour.md, written from their text. It shares no code with the controller.</summary>
internal sealed class Model(Setup setup)
{
    private readonly ModelBms _bms = new(setup);
    private ModelPack _pack = new(setup);
    private Sensors _sensors = new();
    private bool _broken, _tooHot, _noBattery, _busLost, _operatorStop;
    private int _discharge;
    private long _nextStatus;
    private long? _lastLoss, _lastHeated;

    public Outcome Outcome { get; private set; }

    /// <summary>The next instant at which the charger must act, though nothing happens to it.</summary>
    public long NextDeadline(long now) => Math.Min(_nextStatus, _bms.Deadline > now ? _bms.Deadline : long.MaxValue);

    public void Hear(RawFrame frame, long arrival)
    {
        if (_bms.Hear(frame, arrival) >= 2)
        {
            _pack.Hear(frame);
        }
    }

    public void Take(Input input)
    {
        switch (input)
        {
            case Input.Reading(var sensors):
                _sensors = sensors;
                break;
            case Input.Bus(var isLost):
                _busLost = isLost;
                break;
            case Input.OperatorStop:
                _operatorStop = true;
                break;
            case Input.Discharge(var current):
                _discharge = current;
                break;
            case Input.Reset:
                _bms.Forget();
                (_pack, _broken, _tooHot, _operatorStop, _discharge) = (new(setup), false, false, false, 0);
                break;
            case Input.ShutDown:
                Outcome = new("off", Why.ShutDown, false, 0, 0);
                break;
        }
    }

    public void Control(long now)
    {
        _bms.Expire(now);
        _lastLoss = _busLost ? now : _lastLoss;
        var heating = setup.AllowHeating && _discharge == 0 && _bms.Message1?.Data is [_, _, _, _, _, 1, ..];
        var why = Faults(heating) & ~Why.NoBattery.If(heating);
        _pack.Resume(_sensors.NoBattery);
        _lastHeated = Outcome.State == "heating" ? now : _lastHeated;
        why |= _pack.Against(_discharge > 0, heating) | Requests(now) | Why.Operator.If(_operatorStop)
            | Why.AfterHeating.If(!heating && now - _lastHeated < 3 * Setup.Second);
        var state = why switch
        {
            >= Why.Hardware => "faulted",
            >= Why.Timeout => "timed-out",
            >= Why.OverVoltageMark => "protecting",
            >= Why.Stop => "stopped",
            >= Why.NoRequest => "waiting",
            _ => _discharge > 0 ? "discharging" : heating ? "heating" : "charging",
        };
        Outcome = why != Why.None ? new(state, why, false, 0, 0) : new(state, why, true, SetVoltage(), SetCurrent(heating));
    }

    /// <summary>Rules 13 and 14: the status that is due now, if one is.</summary>
    public RawFrame? Status(long now)
    {
        var due = now - (now % setup.StatusPeriod);
        if (due < _nextStatus)
        {
            return null;
        }

        var isFirst = _nextStatus == 0;
        _nextStatus = due + setup.StatusPeriod;
        if (!isFirst && now - due > setup.StatusPeriod / 2)
        {
            return null;
        }

        var voltage = Math.Clamp(_sensors.Voltage, 0, 0xFFFF);
        var current = Math.Min(Math.Abs(_sensors.Current), 0x7FFF) | (_sensors.Current < 0 ? 0x8000 : 0);
        var flags = Bit(0, Why.Hardware) | Bit(1, Why.OverTemperature) | Bit(2, Why.InputVoltage)
            | Bit(3, Why.NoBattery | Why.ReversedBattery) | Bit(4, Why.Timeout);
        return new(
            0x18FF5000u | setup.Address,
            [(byte)(voltage >> 8), (byte)voltage, (byte)(current >> 8), (byte)current, (byte)flags, 0, 0, 0]);
    }

    private int Bit(int bit, Why why) => Outcome.Why.Has(why) ? 1 << bit : 0;

    private Why Faults(bool heating)
    {
        var reversed = _sensors.Reversed || _sensors.Voltage < -10;
        var noBattery = _sensors.NoBattery || (_sensors.Voltage >= -10 && _sensors.Voltage < setup.MinBatteryVoltage);
        if (noBattery && !_noBattery && !heating)
        {
            _pack = new(setup);
        }

        _noBattery = noBattery;
        _broken |= _sensors.Broken;
        _tooHot = _sensors.TooHot || (_tooHot ? _sensors.Temperature > 75 : _sensors.Temperature >= 85);
        return Why.Hardware.If(_broken) | Why.OverTemperature.If(_tooHot)
            | Why.InputVoltage.If(_sensors.BadInput || _sensors.Input is < 900 or > 2650)
            | Why.NoBattery.If(noBattery) | Why.ReversedBattery.If(reversed) | Why.BusLost.If(_busLost);
    }

    private Why Requests(long now)
    {
        var isTimedOut = now >= _bms.Deadline;
        if (!_bms.HasRequest)
        {
            return isTimedOut ? Why.Timeout : Why.NoRequest;
        }

        return Why.Timeout.If(isTimedOut) | Why.NoRequest.If(_bms.HasRequestFromBefore(_lastLoss) && !_busLost)
            | Why.Stop.If(_bms.SaysStop || (_discharge == 0 && (_bms.Voltage == 0 || _bms.Current == 0)))
            | Why.GarbageRequest.If(setup.RealStage && _bms.HighestVoltage > 2 * setup.RatedVoltage)
            | Why.NoDischargeLimit.If(_discharge > 0 && !(_bms.Page1?.Data[5] > 0));
    }

    private int SetVoltage() =>
        Math.Min(setup.RatedVoltage, _discharge > 0 ? int.MaxValue : Math.Min(_bms.Voltage, setup.PackVoltage ?? int.MaxValue));

    private int SetCurrent(bool heating)
    {
        var wanted = _discharge > 0
            ? Math.Min(_discharge, _bms.Page1!.Data[5] * 100)
            : Math.Min(_bms.Current, setup.PackCurrent ?? int.MaxValue);

        // For a heater, and with nothing measured, the power rating applies at the set voltage.
        var voltage = heating || _sensors.Voltage <= 0 ? SetVoltage() : _sensors.Voltage;
        var current = Math.Min(Math.Min(wanted, setup.RatedCurrent), setup.RatedWatts * 100 / voltage);

        // From 75 °C to 85 °C the current falls to a quarter.
        current = current * (40 - (3 * Math.Max(_sensors.Temperature - 75, 0))) / 40;
        return _discharge > 0 ? -current : current;
    }
}
