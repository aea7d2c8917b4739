namespace ChargerController.Protocols;

/// <summary>A temperature.</summary>
/// <param name="Value">In degrees Celsius.</param>
public readonly record struct Celsius(double Value) : IQuantity<Celsius>
{
    static Celsius IQuantity<Celsius>.From(double value) => new(value);

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"{Value:0.#} °C");
}
