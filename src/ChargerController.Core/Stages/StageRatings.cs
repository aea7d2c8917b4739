using ChargerController.Protocols;

namespace ChargerController.Core.Stages;

/// <summary>The most that a power stage may be asked for.</summary>
internal readonly record struct StageRatings(Volts Voltage, Amps Current, Watts Power);
