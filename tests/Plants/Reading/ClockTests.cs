using Flowsheet.Binding;
using Flowsheet.Tests.Cli;
using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Plants.Reading;

/// <summary>Two tables, each a ramp from 0 to 4 over four hours, so that a value is the hours since its first row.</summary>
[TestClass]
public class ClockTests
{
    private static string Ramp(string from, string to, string heading = "time") => $"{heading},x\n{from},0\n{to},4\n";

    private static RunResult Both(string a, string b, string run = "") => RunBeside($$"""
        tables:
          a: {file: a.csv, hold: true}
          b: {file: b.csv, hold: true}
        units:
          k: {type: tank, area: 1 m^2}
        simulation: {end: 3 h, times: [3 h], {{run}} }
        outputs: {a: a.x, b: b.x}
        """, ("a.csv", a), ("b.csv", b));

    private static readonly string FromEight = Ramp("2024-05-01 08:00", "2024-05-01 12:00");
    private static readonly string FromEightUtc = Ramp("2024-05-01T08:00Z", "2024-05-01T12:00Z");

    [TestMethod]
    public void TablesCountFromTheEarliestStampOfAll()
    {
        RunResult run = Both(Ramp("01.05.2024 10:00", "01.05.2024 14:00"), FromEight).EndsAt("a", 1).EndsAt("b", 3);
        Assert.IsEmpty(run.Warnings);
    }

    [TestMethod]
    [DataRow("2024-05-01T12:00+02:00", "2024-05-01T16:00+02:00", "time")]
    [DataRow("2024-05-01 06:00 EDT", "2024-05-01 10:00 EDT", "time")]
    [DataRow("2024-05-01 05:00", "2024-05-01 09:00", "\"Date Time, GMT-05:00\"")]
    [DataRow("1714557600", "1714572000", "unix")]
    public void ZonesAreHonoured(string from, string to, string heading) =>
        Assert.IsEmpty(Both(FromEightUtc, Ramp(from, to, heading)).EndsAt("a", 3).EndsAt("b", 1).Warnings);

    [TestMethod]
    public void ATableWithNoZoneIsTakenToShareTheOthers() =>
        Both(Ramp("2024-05-01T10:00+02:00", "2024-05-01T14:00+02:00"), FromEight).EndsAt("a", 1).Warns("taken to be in UTC+02:00");

    [TestMethod]
    public void ADayThatCouldBeTwoIsTheOneNearTheOtherTable() =>
        Both(FromEight, Ramp("05/01/2024 10:00", "05/01/2024 14:00")).EndsAt("b", 1).Warns("read month first");

    [TestMethod]
    public void TimesOfDayShareAClockToo() => Both(Ramp("08:00", "12:00"), Ramp("10:00", "14:00")).EndsAt("a", 3).EndsAt("b", 1);

    [TestMethod]
    public void NumbersAreOnTheClockAlready() => Both(FromEight, Ramp("1", "5", "t [h]")).EndsAt("a", 3).EndsAt("b", 2);

    [TestMethod]
    public void PeriodsThatDoNotOverlapEachCountFromTheirOwnFirstRow() =>
        Both(FromEight, Ramp("2023-01-01 00:00", "2023-01-01 04:00")).EndsAt("a", 3).EndsAt("b", 3).Warns("own first row");

    [TestMethod]
    public void ADateSetsTheClockForAll()
    {
        RunResult run = Both(FromEight, Ramp("2024-05-01 06:30", "2024-05-01 10:30"), "date: 2024-05-01 07:00");
        Assert.IsEmpty(run.EndsAt("a", 2).EndsAt("b", 3.5).Warnings);
    }

    [TestMethod]
    public void ARunOnTheClockOfUnixTakesItsTimesAsTheyStand() => RunBeside("""
        tables: {a: {file: a.csv}}
        units: {k: {type: tank, area: 1 m^2}}
        simulation: {start: 1700000000 s, end: 1700003600 s}
        outputs: {a: a.x}
        """, ("a.csv", Ramp("1700000000", "1700014400", "t [s]"))).EndsAt("a", 1);

    [TestMethod]
    [DataRow("date: 01/02/2024", "one meaning")]
    [DataRow("date: 2024-02-30", "one meaning")]
    [DataRow("start: 2024-05-01", "as 'date'")]
    public void ADateMustBeClearAndInItsPlace(string run, string words) =>
        Assert.Contains(words, Assert.ThrowsExactly<FlowsheetException>(() => Both(FromEight, FromEight, run)).Message);

    // A step of 1 g/m3 at 10:00 into 40 m3 at 20 m3/h gives c = 1 - exp(-(t - 10:00) / 2 h).
    [TestMethod]
    [DataRow("08:00", "11:00,0.39346934")]
    [DataRow("09:00", "07:00,0")]
    public void AFitsDataShareTheClock(string firstOfFeed, string firstMeasurement)
    {
        using var folder = new Workspace();
        folder.Write($"time,c [g/m3]\n2024-05-01 {firstOfFeed},0\n2024-05-01 10:00,1\n2024-05-01 20:00,1\n", "feed.csv");
        folder.Write($"time,c [g/m3]\n2024-05-01 {firstMeasurement}\n2024-05-01 12:00,0.63212056\n2024-05-01 14:00,0.86466472\n", "lab.csv");
        string path = folder.Write("""
            parameters: {V: 25 m^3}
            components: [A]
            tables: {log: {file: feed.csv, interpolate: step, hold: true}}
            units:
              feed: {type: source, flow: 20 m^3/h, concentration: {A: log.c}}
              R: {type: cstr, volume: V}
              drain: {type: sink}
            streams: [feed -> R -> drain]
            simulation: {end: 8 h}
            outputs: {c: R.concentration.A in g/m3}
            fit: {data: lab.csv, estimate: [V]}
            """);
        IsNear(40, (double)CommandLine.Run("fit", path, "--json").Exits(0).Json["estimates"]["V"]["value"], within: 1e-3);
    }

    [TestMethod]
    public void TheSummarySaysHowEachColumnWasRead()
    {
        using var folder = new Workspace();
        folder.Write("Date,Hour,Q [L/s],x\n2024-05-01,12,3,1\n2024-05-01,9,,1\n2024-05-01,8,1,1\n2024-05-01,7,1,1\n", "a.csv");
        var plant = Plant.Load(folder.Write("""
            tables: {a: {file: a.csv}}
            units: {k: {type: tank, area: 1 m^2}}
            simulation: {end: 3 h, date: 2024-05-01 06:00}
            outputs: {a: a.Q}
            """));
        TableSummary table = Assert.ContainsSingle(plant.Model.Build.Tables.Summaries);
        Assert.AreEqual("2024-05-01 06:00:00", table.Origin);
        Assert.Contains("newest first", string.Join(' ', table.Notes));
        Assert.AreEqual(new ColumnSummary("Q", "L/s", "Date + Hour", 3600, 6 * 3600, 3, 1, 4 * 3600), Assert.ContainsSingle(table.Columns));
    }
}
