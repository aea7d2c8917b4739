using ChargerController.Core.Links;
using ChargerController.Core.Stages;
using ChargerController.Protocols;
using static ChargerController.Protocols.Quantity;

namespace ChargerController.Core.Control;

/// <summary>Turns what the BMS asks for into what the stage may deliver.</summary>
internal static class OutputLimits
{
    // What is left of the current just before the over-temperature fault.
    private const double DeepestDerating = 0.25;

    public static Volts Voltage(in Demand demand, ChargerOptions options, in StageRatings ratings) =>
        Min(Min(demand.Voltage, ratings.Voltage), options.Pack.ChargeVoltage);

    public static Amps Current(in Demand demand, ChargerOptions options, in StageRatings ratings, in StageReadings stage)
    {
        var current = Min(Min(demand.Current, ratings.Current), options.Pack.ChargeCurrent);

        // With nothing measured yet, the voltage could be anything up to the set point.
        var voltage = stage.Voltage.Value > 0 ? stage.Voltage : Voltage(demand, options, ratings);
        current = Min(current, RoundedDown(ratings.Power.Value / voltage.Value));
        var derating = Derating(options, stage);
        return derating < 1 ? RoundedDown(current.Value * derating) : current;
    }

    /// <summary>The share of the current that the stage's temperature allows.</summary>
    public static double Derating(ChargerOptions options, in StageReadings stage)
    {
        if (stage.Temperature is not { } temperature || temperature <= options.DerateTemperature)
        {
            return 1;
        }

        var depth = (temperature - options.DerateTemperature).Value / (options.MaxTemperature - options.DerateTemperature).Value;
        return 1 - ((1 - DeepestDerating) * Math.Min(depth, 1));
    }

    // To the protocol's 0.1 A, so that the status cannot round up past a limit and noise does not move the set point.
    private static Amps RoundedDown(double amps) => new(Math.Floor((amps * 10) + 1e-9) / 10);
}
