namespace ChargerController.Tests.Safety;

/// <summary>What a charger does at an instant. The current is negative while it discharges.</summary>
internal readonly record struct Outcome(string State, Why Why, bool IsOn, int Voltage, int Current);

/// <summary>The rules of docs/behaviour.md, written from their text. It shares no code with the controller.</summary>
internal sealed class Model(Setup setup)
{
    private ModelPack _pack = new(setup);
    private bool _broken, _tooHot, _noBattery;
    private long _nextStatus;

    public ModelBms Bms { get; } = new(setup);

    public Sensors Sensors { get; set; } = new();

    public bool BusLost { get; set; }

    public bool OperatorStop { get; set; }

    public int Discharge { get; set; }

    public bool IsShutDown { get; set; }

    public Outcome Outcome { get; private set; }

    public void Hear(RawFrame frame, long arrival)
    {
        if (Bms.Hear(frame, arrival) >= 2)
        {
            _pack.Hear(frame);
        }
    }

    public void Reset()
    {
        Bms.Forget();
        (_pack, _broken, _tooHot, Discharge) = (new(setup), false, false, 0);
    }

    public void Control(long now)
    {
        Bms.ForgetIfSilent(now);
        Bms.NeedsNewRequest |= BusLost;
        var heating = setup.AllowHeating && Discharge == 0 && Bms.Message1?.Data is [_, _, _, _, _, 1, ..];
        var why = Faults() & ~Why.NoBattery.If(heating);
        _pack.Judge();
        why |= _pack.Against(Discharge > 0) | Requests(now) | Why.Operator.If(OperatorStop) | Why.ShutDown.If(IsShutDown);
        var state = why switch
        {
            >= Why.ShutDown => "off",
            >= Why.Hardware => "faulted",
            >= Why.Timeout => "timed-out",
            >= Why.OverVoltageMark => "protecting",
            >= Why.Stop => "stopped",
            >= Why.NoRequest => "waiting",
            _ => Discharge > 0 ? "discharging" : heating ? "heating" : "charging",
        };
        Outcome = why != Why.None ? new(state, why, false, 0, 0) : new(state, why, true, SetVoltage(), SetCurrent());
    }

    /// <summary>Rules 13 and 14: the status that is due now, if one is.</summary>
    public RawFrame? Status(long now)
    {
        var due = now - (now % Setup.Second);
        if (due < _nextStatus)
        {
            return null;
        }

        _nextStatus = due + Setup.Second;
        if (now - due > Setup.Second / 2)
        {
            return null;
        }

        var voltage = Math.Clamp(Sensors.Voltage, 0, 0xFFFF);
        var current = Math.Min(Math.Abs(Sensors.Current), 0x7FFF) | (Sensors.Current < 0 ? 0x8000 : 0);
        var flags = Bit(0, Why.Hardware) | Bit(1, Why.OverTemperature) | Bit(2, Why.InputVoltage)
            | Bit(3, Why.NoBattery | Why.ReversedBattery) | Bit(4, Why.Timeout);
        return new(
            0x18FF5000u | setup.Address,
            [(byte)(voltage >> 8), (byte)voltage, (byte)(current >> 8), (byte)current, (byte)flags, 0, 0, 0]);
    }

    private int Bit(int bit, Why why) => Outcome.Why.Has(why) ? 1 << bit : 0;

    private Why Faults()
    {
        var reversed = Sensors.Reversed || Sensors.Voltage < -10;
        var noBattery = !reversed && (Sensors.NoBattery || Sensors.Voltage < setup.MinBatteryVoltage);
        if (noBattery && !_noBattery)
        {
            _pack = new(setup);
        }

        _noBattery = noBattery;
        _broken |= Sensors.Broken;
        _tooHot = _tooHot ? Sensors.Temperature > 75 : Sensors.Temperature >= 85;
        return Why.Hardware.If(_broken) | Why.OverTemperature.If(_tooHot || Sensors.TooHot)
            | Why.InputVoltage.If(Sensors.BadInput || Sensors.Input is < 900 or > 2650)
            | Why.NoBattery.If(noBattery) | Why.ReversedBattery.If(reversed) | Why.BusLost.If(BusLost);
    }

    private Why Requests(long now)
    {
        if (now >= Bms.Deadline)
        {
            return Why.Timeout;
        }

        if (!Bms.HasRequest)
        {
            return Why.NoRequest;
        }

        return Why.Stop.If(Bms.SaysStop || (Discharge == 0 && (Bms.Voltage == 0 || Bms.Current == 0)))
            | Why.GarbageRequest.If(setup.RealStage && Bms.HighestVoltage > 2 * setup.RatedVoltage)
            | Why.NoDischargeLimit.If(Discharge > 0 && !(Bms.Page1?.Data[5] > 0));
    }

    private int SetVoltage() => Discharge > 0 ? 0 : Math.Min(Math.Min(Bms.Voltage, setup.PackVoltage ?? 0xFFFF), setup.RatedVoltage);

    private int SetCurrent()
    {
        // From 75 °C to 85 °C the current falls to a quarter.
        var derated = setup.RatedCurrent * (40 - (3 * Math.Clamp(Sensors.Temperature - 75, 0, 10))) / 40;
        var most = Sensors.Voltage > 0 ? Math.Min(derated, setup.RatedWatts * 100 / Sensors.Voltage) : derated;
        return Discharge > 0
            ? -Math.Min(most, Math.Min(Discharge, Bms.Page1!.Data[5] * 100))
            : Math.Min(most, Math.Min(Bms.Current, setup.PackCurrent ?? 0xFFFF));
    }
}
