namespace ChargerController.Tests.Safety;

/// <summary>Rules 10 and 11: what pages 2-4 said, and the protections that follow from it.</summary>
internal sealed class ModelPack(Setup setup)
{
    private int? _upperLimit, _lowerLimit, _highCell, _lowCell, _highTemperature, _lowTemperature;
    private int _marks;
    private bool _atBmsLimit, _atOwnLimit, _cellLow, _hot, _cold, _coldOnTerminals;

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

        // Every page can trip, even if the next one is read in the same pass.
        _atBmsLimit |= _highCell >= _upperLimit;
        _atOwnLimit |= _highCell >= setup.MaxCell;
        _cellLow |= _lowCell <= _lowerLimit;
        _hot |= _highTemperature > setup.Hottest;
        _cold |= _lowTemperature < setup.Coldest;
    }

    public void Resume(bool isDisconnected)
    {
        _atBmsLimit &= _highCell > _upperLimit - 50;
        _atOwnLimit &= _highCell > setup.MaxCell - 50;
        _cellLow &= _lowCell < _lowerLimit + 200;
        _hot &= _highTemperature > setup.Hottest - 3;
        _cold &= _lowTemperature < setup.Coldest + 3;
        _coldOnTerminals = !isDisconnected && _cold && (_coldOnTerminals || _lowTemperature < setup.Coldest);
    }

    public Why Against(bool discharging, bool heating) =>
        Why.PackHot.If(_hot) | Why.PackCold.If(heating ? _coldOnTerminals : _cold) | (discharging
            ? Why.UnderVoltageMark.If((_marks & 2) != 0) | Why.CellUnderVoltage.If(_cellLow)
            : Why.OverVoltageMark.If((_marks & 1) != 0) | Why.CellVoltage.If(_atBmsLimit || _atOwnLimit));

    private static int? Given(int value) => value == 0 ? null : value;
}
