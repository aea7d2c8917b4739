using System.Globalization;

namespace ChargerController.Tests.Safety;

/// <summary>The controller agrees with the model on random histories. CHARGER_MODEL_EVENTS sets their total length.</summary>
internal sealed class ModelTests
{
    private const int HistoryLength = 1000;

    private static readonly Setup[] Setups =
    [
        new("defaults"),
        new("real stage with limits")
        {
            RealStage = true, StrictLength = true, RatedVoltage = 4200, RatedCurrent = 300, RatedWatts = 3300,
            MinBatteryVoltage = 200, PackVoltage = 3504, PackCurrent = 201, MaxCell = 3620, Coldest = -5, Hottest = 45,
        },
        new("E6 with heating") { Address = 0xE6, AllowHeating = true, MinBatteryVoltage = 200, RatedWatts = 20_000 },
        new("E7 with odd times")
        {
            Address = 0xE7, AllowHeating = true, RealStage = true, Timeout = 12_345_000, StatusPeriod = 2_500_000,
        },
    ];

    private static int Events =>
        int.Parse(Environment.GetEnvironmentVariable("CHARGER_MODEL_EVENTS") ?? "60000", CultureInfo.InvariantCulture);

    [TestCaseSource(nameof(Setups))]
    public void The_controller_does_what_the_model_does(Setup setup)
    {
        HashSet<string> seen = [];
        for (var seed = 0; seed < Events / Setups.Length / HistoryLength; seed++)
        {
            var comparison = new Comparison(setup, $"{setup}, seed {seed}", seen);
            foreach (var input in new History(setup, seed).Inputs().Take(HistoryLength - 1).Append(new Input.ShutDown()))
            {
                comparison.Play(input);
            }
        }

        Assert.That(seen, Is.EquivalentTo(Reachable(setup)), "The histories must reach every state and reason.");
    }

    private static string[] Reachable(Setup setup) =>
    [
        "charging", "waiting", "stopped", "timed-out", "faulted", "off",
        "derating", "no-request", "stop", "operator", "no-discharge-limit", "timeout", "shut-down",
        "hardware", "over-temperature", "input-voltage", "no-battery", "reversed-battery", "bus-lost",
        .. Only(setup.RealStage, "garbage-request"),
        .. Only(setup.AllowHeating, "heating", "after-heating"),
        .. Only(setup.Address is 0xE5 or 0xE6, "discharging", "protecting", "over-voltage-mark", "cell-voltage",
            "under-voltage-mark", "cell-under-voltage", "pack-hot", "pack-cold"),
    ];

    private static string[] Only(bool applies, params string[] names) => applies ? names : [];
}
