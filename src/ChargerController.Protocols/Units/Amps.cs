namespace ChargerController.Protocols;

/// <summary>A current. Positive flows into the battery.</summary>
/// <param name="Value">In amps.</param>
public readonly record struct Amps(double Value) : IQuantity<Amps>
{
    static Amps IQuantity<Amps>.From(double value) => new(value);

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"{Value:0.0##} A");
}
