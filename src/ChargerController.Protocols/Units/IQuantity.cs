namespace ChargerController.Protocols;

/// <summary>A number that carries its unit in its type, so that volts cannot be passed as amps.</summary>
internal interface IQuantity<TSelf> where TSelf : struct, IQuantity<TSelf>
{
    double Value { get; }

    static abstract TSelf From(double value);
}

/// <summary>Arithmetic between quantities of one unit.</summary>
internal static class Quantity
{
    public static T Min<T>(T a, T b) where T : struct, IQuantity<T> => T.From(Math.Min(a.Value, b.Value));

    /// <summary>The lower of a value and a limit that may not be set.</summary>
    public static T Min<T>(T a, T? limit) where T : struct, IQuantity<T> => limit is { } b ? Min(a, b) : a;

    public static T Max<T>(T a, T b) where T : struct, IQuantity<T> => T.From(Math.Max(a.Value, b.Value));

    extension<T>(T) where T : struct, IQuantity<T>
    {
        public static bool operator <(T a, T b) => a.Value < b.Value;

        public static bool operator >(T a, T b) => a.Value > b.Value;

        public static bool operator <=(T a, T b) => a.Value <= b.Value;

        public static bool operator >=(T a, T b) => a.Value >= b.Value;

        public static T operator +(T a, T b) => T.From(a.Value + b.Value);

        public static T operator -(T a, T b) => T.From(a.Value - b.Value);

        public static T operator *(T a, double factor) => T.From(a.Value * factor);
    }
}
