namespace ChargerController.Tests.Safety;

/// <summary>
/// Random inputs from a seed. Most are healthy, since a charger that is always faulted shows nothing, and the rest lie on
/// and beside the thresholds.
/// </summary>
internal sealed class History(Setup setup, int seed)
{
    private readonly Random _random = new(seed);
    private readonly long[] _lastSent = new long[6];
    private int[] _messages = [0];
    private Sensors _sensors = new();
    private long _now;

    public IEnumerable<Input> Inputs()
    {
        while (true)
        {
            var inputs = _random.Next(100) switch
            {
                < 20 => Round(isOdd: false),
                < 42 => [Send(Pick(_messages), isOdd: true)],
                < 45 => Flutter(),
                < 47 => [Send(_random.Next(6), isOdd: OneIn(2))],
                < 52 => [new Input.Frame(NearMiss())],
                < 59 => [new Input.Reading(_sensors = OddReading())],
                < 69 => [new Input.Reading(_sensors = Healthy()), new Input.Bus(IsLost: false)],
                < 70 => [new Input.Bus(IsLost: true)],
                < 73 => [new Input.Reset()],
                < 74 => OneIn(2) ? [new Input.OperatorStop()] : [],
                < 77 => [new Input.Discharge(Pick(0, 0, 0, 1, 199, 200, 201, 5000))],
                < 79 => AnotherBms(),
                < 95 => [new Input.Wait(Duration())],
                _ => [new Input.Stall(Duration())],
            };
            foreach (var input in OneIn(4) ? inputs : [.. inputs, new Input.Pass()])
            {
                yield return input;
            }
        }
    }

    private Input[] Round(bool isOdd) => [.. _messages.Select(message => Send(message, isOdd))];

    // A hysteresis shows only if odd values follow each other, and a precedence only if they meet.
    private Input[] Flutter() => [.. Enumerable.Range(0, 5).SelectMany(_ => Round(isOdd: true).Append(new Input.Pass()))];

    // 0 is Message 1, and the others are the pages.
    private Input[] AnotherBms()
    {
        _messages = Pick<int[]>([0], [1], [0, 1], [0, 3], [0, 4], [1, 2, 3], [0, 1, 2, 3, 4, 5], [5, 4, 3, 2, 1, 0]);
        return [];
    }

    private Input.Frame Send(int message, bool isOdd)
    {
        _lastSent[message] = _now;
        int Either(int usual, params int[] odd) => isOdd && OneIn(2) ? Pick(odd) : usual;
        int Voltage() => Either(setup.RatedVoltage / 3, 0, 1, 0xFFFF, _random.Next(0x10000), Near(setup.RatedVoltage),
            Near(2 * setup.RatedVoltage), Near(setup.PackVoltage ?? 3201));
        int Current() => Either(setup.RatedCurrent / 2, 0, 0, 1, 0xFFFF, _random.Next(1200), Near(setup.RatedCurrent),
            Near(setup.PackCurrent ?? 582));
        int Control() => Either(0, 0, 0, 1, 2, 0x80, 0xFF);
        int HighCell() => Either(3300, Pick(0, 0xFFFF), Near(Pick(3600, 3700) - Pick(0, 50)), Near(3650), Near(3600),
            Near((setup.MaxCell ?? 3650) - Pick(0, 50)));
        int LowCell() => Either(3200, 0, HighCell(), Near(2500), Near(2700), Near(Pick(2600, 2800)));
        int Degrees() => Either(25, 155, Near(setup.Hottest - Pick(0, 3)), Near(setup.Coldest + Pick(0, 3)), -100);
        return new(message switch
        {
            0 => Wire.Message1(Voltage(), Current(), Control(), Either(0, 1, 1, 1, 2, 0xFF), setup.Address),
            1 => Wire.Page1(Voltage(), Current(), Control(), Either(2, 0, 1, 10, 0xFF)),
            2 => Wire.Page2(Either(3650, 0, 3600, 3700)),
            3 when isOdd && OneIn(10) => Wire.Page3(0, 0, 0),
            3 => Wire.Page3(HighCell(), LowCell(), Either(2500, 0, 2600), Either(0, 0, 0, 1, 2, 3, 0xFC)),
            4 when isOdd && OneIn(10) => Wire.Page4(-100, -100),
            4 => Wire.Page4(Degrees(), Degrees()),
            _ => Wire.Page5(Either(96, 0, 0xFFFF)),
        });
    }

    // Some of these do count, such as a Message 1 of five bytes. That is for the model to say.
    private RawFrame NearMiss()
    {
        var frame = Send(Pick(0, 0, 1, 1, 3, 4), isOdd: OneIn(2)).Raw;
        return _random.Next(7) switch
        {
            0 => frame with { Id = frame.Id ^ (1u << _random.Next(29)) },
            1 => frame with { Id = Pick(0x1806E5F4u, 0x1806E6F4u, 0x1806E7F4u, 0x18FF50E5u) },
            2 => frame with { Id = Pick(frame.Id & 0x7FF, frame.Id >> 18), Kind = Framing.Standard },
            3 => frame with { Kind = Pick(Framing.Remote, Framing.Fd) },
            4 => frame with { Data = [.. frame.Data[..7], Pick<byte>(0, 0, 6, 0x81, 0xFF)] },
            _ => frame with { Data = frame.Data[..Pick(0, 4, 5, 6, 7)] },
        };
    }

    private Sensors Healthy() => new()
    {
        Voltage = OneIn(2) ? setup.RatedVoltage / 4 : _random.Next(setup.RatedVoltage / 4, setup.RatedVoltage),
        Current = _random.Next(-setup.RatedCurrent, setup.RatedCurrent),
        Temperature = OneIn(4) ? _random.Next(74, 85) : 25,
    };

    private Sensors OddReading() => _random.Next(12) switch
    {
        0 => _sensors with { Broken = OneIn(2) },
        1 => _sensors with { TooHot = true },
        2 => _sensors with { BadInput = true },
        3 or 4 => _sensors with { NoBattery = true },
        5 => _sensors with { Reversed = true },
        6 => _sensors with { Input = Near(Pick(900, 2650)) },
        7 => _sensors with { Current = Near(Pick(0, 0x7FFF, -0x7FFF, 0x10000)) },
        8 or 9 => _sensors with { Temperature = Near(Pick(75, 85)) },
        _ => _sensors with { Voltage = Near(Pick(0, -10, -3000, 0xFFFF, setup.MinBatteryVoltage ?? 0)) },
    };

    private long Duration()
    {
        var nextStatus = _now - (_now % setup.StatusPeriod) + setup.StatusPeriod;
        var until = _random.Next(8) switch
        {
            0 or 1 => _lastSent[Pick(_messages)] + setup.Timeout + Near(0),
            2 => nextStatus + Pick(0, setup.StatusPeriod / 2) + Near(0),
            3 => _now + _random.NextInt64(OneIn(4) ? 3 * setup.Timeout : setup.Timeout),
            4 => _now + 1,
            _ => _now + _random.NextInt64(setup.Timeout / 5),
        };
        var duration = Math.Max(until - _now, 1);
        _now += duration;
        return duration;
    }

    private int Near(int value) => value + _random.Next(-1, 2);

    private bool OneIn(int count) => _random.Next(count) == 0;

    private T Pick<T>(params T[] choices) => choices[_random.Next(choices.Length)];
}
