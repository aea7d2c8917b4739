namespace ChargerController.Protocols;

/// <summary>A voltage.</summary>
/// <param name="Value">In volts.</param>
public readonly record struct Volts(double Value) : IQuantity<Volts>
{
    static Volts IQuantity<Volts>.From(double value) => new(value);

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"{Value:0.0##} V");
}
