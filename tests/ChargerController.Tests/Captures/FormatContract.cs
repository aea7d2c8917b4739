using System.Globalization;
using System.Text;

namespace ChargerController.Tests.Captures;

/// <summary>Every text format holds the same three frames, and must give them however the file was saved.</summary>
[TestFixtureSource(nameof(Formats))]
internal sealed class FormatContract(string format)
{
    private static readonly string[] Frames =
    [
        "0.0000 data 1806E5F4 0C81024600000000",
        "0.5000 data 123 AB",
        "0.7500 data 18FF50E5 0BB8024610000000",
    ];

    public static readonly Dictionary<string, string> Samples = new()
    {
        ["candump -L"] = """
            (1700000000.000000) can0 1806E5F4#0C81024600000000
            (1700000000.500000) can0 123#AB
            (1700000000.750000) can0 18FF50E5#0BB8024610000000
            """,
        ["candump -ta -a"] = Console("(1700000000.000000)", "(1700000000.500000)", "(1700000000.750000)"),
        ["candump -tz"] = Console("(000.000000)", "(000.500000)", "(000.750000)"),
        ["candump -td"] = Console("(000.000000)", "(000.500000)", "(000.250000)"),
        ["candump -tA"] = Console("(2025-12-31 23:59:59.500000)", "(2026-01-01 00:00:00.000000)", "(2026-01-01 00:00:00.250000)"),
        ["candump, German dates"] = Console(
            "(31.12.2025 23:59:59,500000)", "(01.01.2026 00:00:00,000000)", "(01.01.2026 00:00:00,250000)"),
        ["ASC, German"] = """
            date Die Mär 3 15:06:13.191 2026
            base hex  timestamps absolute
            Begin Triggerblock Die Mär 3 15:06:13.191 2026
               0,000000 Start of measurement
               1,000000 1  1806E5F4x       Rx   d 8 0C 81 02 46 00 00 00 00  Length = 1 BitCount = 1
               1,200000 1  Statistic: D 0 R 0
               1,500000 1  123             Tx   d 1 AB
               1,750000 CANFD 1 Rx 18FF50E5x Status 0 0 8 8 0B B8 02 46 10 00 00 00 1 1 200000 0 0 0 0 0
            """,
        ["ASC, decimal and relative"] = """
            base dec  timestamps relative
               1.000000 1  403105268x      Rx   d 8 12 129 2 70 0 0 0 0
               0.500000 1  291             Tx   d 1 171
               0.250000 1  419385573x      Rx   d 8 11 184 2 70 16 0 0 0
            """,
        ["TRC 1.0"] = Trc(";##", "{0}) {1} {2} {3}"),
        ["TRC 1.1"] = Trc(";$FILEVERSION=1.1\n;$STARTTIME=45000.5", "{0}) {1}.0 Rx {2} {3}"),
        ["TRC 1.2"] = Trc(";$FILEVERSION=1.2", "{0}) {1}.000 1 Rx {2} {3}"),
        ["TRC 1.3"] = Trc(";$FILEVERSION=1.3", "{0}) {1}.000 1 Rx {2} - {3}"),
        ["TRC 2.0"] = Trc(";$FILEVERSION=2.0\n;$COLUMNS=N,O,T,I,d,l,D", "{0} {1}.000 DT {2} Rx {3}"),
        ["TRC 2.1"] = Trc(";$FILEVERSION=2.1\n;$COLUMNS=N,O,T,B,I,d,R,L,D", "{0} {1}.000 DT 1 {2} Rx - {3}"),
        ["SavvyCAN"] = """
            Time Stamp,ID,Extended,Dir,Bus,LEN,D1,D2,D3,D4,D5,D6,D7,D8
            1000000,1806E5F4,true,Rx,0,8,0C,81,02,46,00,00,00,00,
            1500000,00000123,false,Tx,0,1,AB,00,00,00,00,00,00,00,
            1750000,18FF50E5,true,Rx,0,8,0B,B8,02,46,10,00,00,00,
            """,
        ["SavvyCAN, old and from a spreadsheet"] = """
            "Time Stamp";"ID";"Extended";"Bus";"LEN";"D1";"D2";"D3";"D4";"D5";"D6";"D7";"D8"
            1000000;1806E5F4;WAHR;0;8;0C;81;2;46;0;0;0;0
            1500000;123;FALSCH;0;1;AB;;;;;;;
            1750000;18FF50E5;WAHR;0;8;0B;B8;2;46;10;0;0;0
            """,
        ["python-can CSV"] = """
            timestamp,arbitration_id,extended,remote,error,dlc,data
            1700000000.0,0x1806e5f4,1,0,0,8,DIECRgAAAAA=
            1700000000.5,0x123,0,0,0,1,qw==
            1700000000.75,0x18ff50e5,1,0,0,8,C7gCRhAAAAA=
            """,
        ["python-can CSV with semicolons"] = """
            timestamp;arbitration_id;extended;remote;error;dlc;data
            1700000000,0;0x1806e5f4;1;0;0;8;DIECRgAAAAA=
            1700000000,5;0x123;0;0;0;1;qw==
            1700000000,75;0x18ff50e5;1;0;0;8;C7gCRhAAAAA=
            """,
    };

    private static IEnumerable<string> Formats => Samples.Keys;

    private string Text => $"{Samples[format]}\n";

    [Test]
    public void However_it_was_saved_it_gives_the_same_frames()
    {
        // Base64 does not survive a change of case.
        var cases = format.StartsWith("python-can", StringComparison.Ordinal)
            ? []
            : new[] { Text.ToLowerInvariant(), Text.ToUpperInvariant() };
        string[] texts =
        [
            Text,
            Text.TrimEnd(),
            $"\uFEFF{Text}",
            Text.Replace("\n", "\r\n"),
            Text.Replace('\n', '\r'),
            $"# note\n\n{Text.Replace("\n", "\n\n// note\n")}",
            .. cases,
        ];
        byte[][] files =
        [
            .. texts.Select(Encoding.UTF8.GetBytes),
            Encoding.Unicode.GetBytes($"\uFEFF{Text.Replace("\n", "\r\n")}"),
            Encoding.Latin1.GetBytes(Text),
            CaptureText.Gzip(Encoding.UTF8.GetBytes(Text)),
        ];

        foreach (var file in files)
        {
            var warnings = new List<string>();
            Assert.That(CaptureText.Read(file, warnings), Is.EqualTo(Frames), Encoding.UTF8.GetString(file));
            Assert.That(warnings, Has.None.Contain("skipped"));
        }
    }

    [Test]
    public void A_damaged_line_is_reported_with_its_number_and_the_rest_is_read()
    {
        var lines = Text.Split('\n').ToList();
        lines.Insert(lines.Count - 2, "?? garbage");
        var warnings = new List<string>();

        Assert.That(CaptureText.Read(string.Join('\n', lines), warnings), Is.EqualTo(Frames));
        Assert.That(warnings, Has.One.StartWith($"a:{lines.Count - 2}: skipped"));
    }

    [Test]
    public void Cut_anywhere_it_keeps_the_frames_before_the_cut()
    {
        var lastLine = Text.LastIndexOf('\n', Text.Length - 2) + 1;
        for (var length = lastLine; length < Text.Length; length++)
        {
            Assert.That(CaptureText.Read(Text[..length]).Take(2), Is.EqualTo(Frames[..2]));
        }
    }

    private static string Console(string first, string second, string third) => $"""
         {first}  can0  1806E5F4   [8]  0C 81 02 46 00 00 00 00   '...F....'
         {second}  can0       123   [1]  AB                        '.'
         {third}  can0  18FF50E5   [8]  0B B8 02 46 10 00 00 00   '...F....'
        """;

    private static string Trc(string header, string line) => string.Join(
        '\n',
        header,
        string.Format(CultureInfo.InvariantCulture, line, 1, 1000, "1806E5F4", "8 0C 81 02 46 00 00 00 00"),
        string.Format(CultureInfo.InvariantCulture, line, 2, 1500, "0123", "1 AB"),
        string.Format(CultureInfo.InvariantCulture, line, 3, 1750, "18FF50E5", "8 0B B8 02 46 10 00 00 00"));
}
