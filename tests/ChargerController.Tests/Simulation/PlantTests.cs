using ChargerController.Tests.Support;
using static ChargerController.Tests.Support.Rig;

namespace ChargerController.Tests.Simulation;

internal sealed class PlantTests
{
    [TestCase("319.9", 58.2)]
    [TestCase("320.1", 0)]
    [TestCase("330", 0)]
    public void A_fixed_battery_takes_all_the_current_only_below_the_requested_voltage(string volts, double amps) =>
        Assert.That(new Rig($"battery.voltage={volts}").At(0, Request).At(2).Charger.Output.Current.Value, Is.EqualTo(amps));

    [Test]
    public void An_auto_battery_reads_0_V_with_no_flag_until_it_is_asked_to_charge() =>
        Assert.That(Auto().At(0, "1806E5F4#0C81024601000000").At(1).Status, Is.EqualTo("18FF50E5#0000000000000000"));

    [Test]
    public void An_auto_battery_follows_the_voltage_that_the_BMS_reports()
    {
        var rig = Auto().At(0, Request).At(0.5, "1806E6F4#0BB80000507D7D04");

        Assert.That(rig.At(2).Status, Is.EqualTo("18FF50E5#0BB8024600000000"));
        Assert.That(rig.At(3, "1806E6F4#0C1C0000507D7D04").Status, Is.EqualTo("18FF50E5#0C1C024600000000"));
    }

    [Test]
    public void An_auto_battery_lets_go_of_the_voltage_that_a_departed_BMS_reported() =>
        Assert.That(
            Auto()
                .At(0, Request, "1806E6F4#0BB80000507D7D04")
                .At(10, "1806E5F4#0248006400000000")
                .At(12)
                .Charger.Output.Current.Value,
            Is.EqualTo(10));

    [TestCase(2.0)]
    [TestCase(14.6)]
    [TestCase(58.4)]
    [TestCase(500.0)]
    public void An_auto_battery_fits_itself_again_to_a_request_far_outside_its_range(double volts)
    {
        var output = Auto().At(0, Request).At(2, $"1806E5F4#{(int)(volts * 10):X4}024600000000").At(4).Charger.Output;

        Assert.That(output.Current.Value, Is.EqualTo(58.2));
        Assert.That(output.Voltage.Value, Is.InRange(0.85 * volts, volts));
    }

    [Test]
    public void An_auto_battery_stays_the_same_pack_when_the_request_drops_a_little() =>
        Assert.That(Auto().At(0, Request).At(2, "1806E5F4#0AF0024600000000").Charger.Output.Current.Value, Is.Zero);

    [Test]
    public void Cells_take_constant_current_and_then_constant_voltage()
    {
        // 58.4 V and 50 A into 16 cells of 100 Ah, half full
        const string Charge = "1806E5F4#024801F400000000";
        var rig = new Rig("battery.kind=cells", "battery.cells=16");

        Assert.That(rig.EachSecond(0, 1800, Charge).Charger.Output.Current.Value, Is.EqualTo(50));
        Assert.That(rig.Station.Plant!.Battery.Charge, Is.EqualTo(0.75).Within(0.001));
        Assert.That(rig.EachSecond(1801, 3650, Charge).Charger.Output.Current.Value, Is.InRange(0.01, 5));
        Assert.That(rig.Charger.Output.Voltage.Value, Is.EqualTo(58.4).Within(0.001));
    }

    [Test]
    public void In_hot_air_the_stage_warms_until_it_derates()
    {
        var rig = new Rig("plant.ambient_temperature=60").EachSecond(0, 900, "1806E5F4#0C8103E800000000");

        Assert.That(rig.Charger.Output.Current.Value, Is.InRange(50, 90));
        Assert.That(rig.Flags, Is.Zero);
    }

    private static Rig Auto() => new("battery.kind=auto");
}
