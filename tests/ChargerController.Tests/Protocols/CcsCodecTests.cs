using ChargerController.Protocols;
using ChargerController.Protocols.Ccs;
using ChargerController.Tests.Support;
using CsCheck;

namespace ChargerController.Tests.Protocols;

/// <summary>The bytes are worked out by hand from the specification's tables and examples.</summary>
internal sealed class CcsCodecTests
{
    private static readonly StatusLayout Status = StatusLayout.Classic;

    [Test]
    public void Message_1() =>
        BothWays("0C81024601000000", new ChargeRequest(new Volts(320.1), new Amps(58.2), 1), ChargeRequest.Decode, one =>
            one.Encode());

    [Test]
    public void Page_1_has_the_discharge_limit_in_tens_of_amps() => BothWays(
        "0C81024600020001",
        new RequestPage(new ChargeRequest(new Volts(320.1), new Amps(58.2), 0), new Amps(20)),
        RequestPage.Decode,
        one => one.Encode());

    [Test]
    public void Page_2() => BothWays(
        "03E802EE0E426002",
        new CapacityPage(new AmpHours(100), new AmpHours(75), new Volts(3.65), 96),
        CapacityPage.Decode,
        one => one.Encode());

    [TestCase("0D050CE409C40103", true, false)]
    [TestCase("0D050CE409C40203", false, true)]
    public void Page_3(string bytes, bool over, bool under) =>
        BothWays(bytes, new CellPage(new Volts(3.333), new Volts(3.3), new Volts(2.5), over, under), CellPage.Decode, one =>
            one.Encode());

    [TestCase("0C810246507D5A04", 58.2)]
    [TestCase("0C818246507D5A04", -58.2)]
    public void Page_4_has_a_signed_current_and_temperatures_offset_by_100(string bytes, double amps) =>
        BothWays(
            bytes,
            new PackPage(new Volts(320.1), new Amps(amps), 80, new Celsius(25), new Celsius(-10)),
            PackPage.Decode,
            one => one.Encode());

    [Test]
    public void Page_5() => BothWays("012C000000000005", new CellCountPage(300), CellCountPage.Decode, one => one.Encode());

    [TestCase("0C81024601000000", 58.2, StatusBits.Hardware)]
    [TestCase("0C81024602000000", 58.2, StatusBits.OverTemperature)]
    [TestCase("0C81024604000000", 58.2, StatusBits.InputVoltage)]
    [TestCase("0C81024608000000", 58.2, StatusBits.Battery)]
    [TestCase("0C81824610000000", -58.2, StatusBits.Timeout)]
    public void The_status(string bytes, double amps, StatusBits bits) =>
        BothWays(bytes, new ChargerStatus(new Volts(320.1), new Amps(amps), bits), Status.Decode, one => Status.Encode(one));

    [TestCase("0100", StatusBits.Hardware)]
    [TestCase("0200", StatusBits.OverTemperature)]
    [TestCase("0800", StatusBits.InputVoltage)]
    [TestCase("1000", StatusBits.Battery)]
    [TestCase("2000", StatusBits.Hardware)]
    [TestCase("4000", StatusBits.Hardware)]
    [TestCase("8000", StatusBits.Hardware)]
    [TestCase("0001", StatusBits.Timeout)]
    [TestCase("003E", StatusBits.None)]
    public void The_extended_layouts_faults_are_read_as_the_nearest_classic_ones(string bytes, StatusBits bits) =>
        Assert.That(StatusLayout.TcExtended.Decode(Data($"00000000{bytes}0041")).Bits, Is.EqualTo(bits));

    [TestCase(7000, 4000, "FFFF7FFF00000000")]
    [TestCase(-300, -4000, "0000FFFF00000000")]
    [TestCase(double.NaN, double.NaN, "0000000000000000")]
    [TestCase(0.04, -0.04, "0000000000000000")]
    [TestCase(0.06, 0.06, "0001000100000000")]
    public void Values_round_and_saturate_and_never_wrap(double volts, double amps, string bytes) =>
        Assert.That(Status.Encode(new ChargerStatus(new Volts(volts), new Amps(amps), 0)), Is.EqualTo(Data(bytes)));

    [TestCase(255, "000000000000FF02")]
    [TestCase(256, "0000000000000002")]
    public void A_cell_count_past_255_is_left_to_page_5(int count, string bytes) =>
        Assert.That(new CapacityPage(default, default, default, count).Encode(), Is.EqualTo(Data(bytes)));

    [TestCase("03E802EE0E426002", "012C000000000005", 96)]
    [TestCase("03E802EE0E420002", "012C000000000005", 300)]
    [TestCase("012C000000000005", "03E802EE0E420002", 300)]
    [TestCase("03E802EE0E420002", "0000000000000005", null)]
    public void The_cell_count_falls_back_from_page_2_to_page_5(string first, string second, int? count) =>
        Assert.That(new Rig().At(0, $"1806E6F4#{first}", $"1806E6F4#{second}").Charger.Pack.CellCount, Is.EqualTo(count));

    [Test]
    public void Any_bytes_decode_as_the_tables_say() =>
        Gen
            .Byte.Array[8]
            .Holds(b =>
            {
                var data = BitConverter.ToUInt64(b);
                double Word(int at) => (b[at] * 256) + b[at + 1];
                var signed = new Amps((b[2] < 128 ? Word(2) : 32768 - Word(2)) / 10);
                var request = new ChargeRequest(new Volts(Word(0) / 10), new Amps(Word(2) / 10), b[4]);
                return RequestPage.Decode(data) == new RequestPage(request, new Amps(b[5] * 10))
                    && CapacityPage.Decode(data)
                        == new CapacityPage(new(Word(0) / 10), new(Word(2) / 10), new(Word(4) / 1000), b[6])
                    && CellPage.Decode(data)
                        == new CellPage(
                            new(Word(0) / 1000), new(Word(2) / 1000), new(Word(4) / 1000), b[6] % 2 == 1, b[6] / 2 % 2 == 1)
                    && PackPage.Decode(data) == new PackPage(new(Word(0) / 10), signed, b[4], new(b[5] - 100), new(b[6] - 100))
                    && CellCountPage.Decode(data).CellCount == Word(0)
                    && Status.Decode(data) == new ChargerStatus(new(Word(0) / 10), signed, (StatusBits)(b[4] % 32));
            });

    [Test]
    public void What_is_decoded_survives_encoding() => Gen.ULong.Holds(data =>
        RequestPage.Decode(RequestPage.Decode(data).Encode()) == RequestPage.Decode(data)
        && CapacityPage.Decode(CapacityPage.Decode(data).Encode()) == CapacityPage.Decode(data)
        && CellPage.Decode(CellPage.Decode(data).Encode()) == CellPage.Decode(data)
        && PackPage.Decode(PackPage.Decode(data).Encode()) == PackPage.Decode(data)
        && CellCountPage.Decode(CellCountPage.Decode(data).Encode()) == CellCountPage.Decode(data)
        && Status.Decode(Status.Encode(Status.Decode(data))) == Status.Decode(data));

    private static ulong Data(string bytes) => BitConverter.ToUInt64(Convert.FromHexString(bytes));

    private static void BothWays<T>(string bytes, T message, Func<ulong, T> decode, Func<T, ulong> encode)
    {
        Assert.That(decode(Data(bytes)), Is.EqualTo(message));
        Assert.That(encode(message), Is.EqualTo(Data(bytes)));
    }
}
