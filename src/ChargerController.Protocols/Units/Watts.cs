namespace ChargerController.Protocols;

/// <summary>A power.</summary>
internal readonly record struct Watts(double Value) : IQuantity<Watts>
{
    static Watts IQuantity<Watts>.From(double value) => new(value);

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"{Value:0.#} W");
}
