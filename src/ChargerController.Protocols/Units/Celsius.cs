namespace ChargerController.Protocols;

/// <summary>A temperature.</summary>
internal readonly record struct Celsius(double Value) : IQuantity<Celsius>
{
    static Celsius IQuantity<Celsius>.From(double value) => new(value);

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"{Value:0.#} °C");
}
