using System.Collections.ObjectModel;
using System.Text;

namespace ChargerController.Protocols.Signals;

/// <summary>A value's name, position, scale and unit, written once for every reader and writer of it.</summary>
internal sealed class Signal(string name, BitField field, string unit = "", decimal scale = 1, decimal offset = 0)
{
    // Whole numbers divided once give the very double that the decimal text gives: 3650 mV equals 3.65 V exactly.
    private const int Denominator = 1000;

    private readonly long _scale = (long)(scale * Denominator);
    private readonly long _offset = (long)(offset * Denominator);

    public string Name { get; } = name;

    public BitField Field { get; } = field;

    public string Unit { get; } = unit;

    public decimal Scale { get; } = scale;

    public decimal Offset { get; } = offset;

    public byte[] Utf8Name { get; } = Encoding.UTF8.GetBytes(name);

    public byte[] Utf8Unit { get; } = Encoding.UTF8.GetBytes(unit);

    /// <summary>Words for particular values.</summary>
    public IReadOnlyDictionary<int, string> Meanings { get; init; } = ReadOnlyDictionary<int, string>.Empty;

    public bool IsFlag => Field.Length == 1;

    public double Min => Read(0);

    public double Max => Read(ulong.MaxValue);

    public double Read(ulong data) => (double)ReadThousandths(data) / Denominator;

    public long ReadThousandths(ulong data) => ((long)Field.Read(data) * _scale) + _offset;

    public bool IsSet(ulong data) => Field.Read(data) != 0;

    /// <summary>Data that holds the nearest value that fits, and zeros elsewhere. It saturates and never wraps.</summary>
    public ulong Encode(double value)
    {
        var raw = Math.Round(((value * Denominator) - _offset) / _scale, MidpointRounding.AwayFromZero);
        return Field.Place(raw > 0 ? (ulong)Math.Min(raw, Field.MaxValue) : 0);
    }

    public ulong Encode(bool isSet) => Field.Place(isSet ? 1UL : 0);

    /// <summary>The same data with another value in this signal.</summary>
    public ulong Replace(ulong data, double value) => (data & ~Field.Place(ulong.MaxValue)) | Encode(value);
}
