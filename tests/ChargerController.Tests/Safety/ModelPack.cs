namespace ChargerController.Tests.Safety;

/// <summary>Rules 10 and 11: what pages 2-4 said, and the protections that follow from it.</summary>
internal sealed class ModelPack(Setup setup)
{
    private int? _upperLimit, _lowerLimit, _highCell, _lowCell, _highTemperature, _lowTemperature;
    private int _marks;
    private bool _cellHigh, _cellLow, _hot, _cold;

    public void Hear(RawFrame page)
    {
        var data = page.Data;
        if (data[7] == 2)
        {
            _upperLimit = Given(page.Word(4)) ?? _upperLimit;
        }
        else if (data[7] == 3)
        {
            _marks = data[6];
            _lowerLimit = Given(page.Word(4)) ?? _lowerLimit;
            if (page.Word(0) != 0 || page.Word(2) != 0)
            {
                (_highCell, _lowCell) = (Math.Max(page.Word(0), page.Word(2)), Math.Min(page.Word(0), page.Word(2)));
            }
        }
        else if (data[7] == 4 && (data[5] != 0 || data[6] != 0))
        {
            (_highTemperature, _lowTemperature) = (Math.Max(data[5], data[6]) - 100, Math.Min(data[5], data[6]) - 100);
        }
    }

    public void Judge()
    {
        var limit = Math.Min(_upperLimit ?? int.MaxValue, setup.MaxCell ?? int.MaxValue);
        _cellHigh = _cellHigh ? _highCell > limit - 50 : _highCell >= limit;
        _cellLow = _cellLow ? _lowCell < _lowerLimit + 200 : _lowCell <= _lowerLimit;
        _hot = _highTemperature > setup.Hottest - (_hot ? 3 : 0);
        _cold = _lowTemperature < setup.Coldest + (_cold ? 3 : 0);
    }

    public Why Against(bool discharging) =>
        Why.PackHot.If(_hot) | Why.PackCold.If(_cold) | (discharging
            ? Why.UnderVoltageMark.If((_marks & 2) != 0) | Why.CellUnderVoltage.If(_cellLow)
            : Why.OverVoltageMark.If((_marks & 1) != 0) | Why.CellVoltage.If(_cellHigh));

    private static int? Given(int value) => value == 0 ? null : value;
}
