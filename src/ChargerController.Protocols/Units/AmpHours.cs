namespace ChargerController.Protocols;

/// <summary>An amount of charge.</summary>
internal readonly record struct AmpHours(double Value) : IQuantity<AmpHours>
{
    static AmpHours IQuantity<AmpHours>.From(double value) => new(value);

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"{Value:0.0##} Ah");
}
