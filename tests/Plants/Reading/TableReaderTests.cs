using System.Globalization;
using System.Text;
using CsCheck;
using Flowsheet.Reading;
using Flowsheet.Reading.Tables;
using Flowsheet.Units.Measures;

namespace Flowsheet.Tests.Plants.Reading;

[TestClass]
public class TableReaderTests : ReadingTest
{
    private Table Read(string text, TableOptions options = null) =>
        TableReader.Read(Save(Encoding.UTF8.GetBytes(text)), options ?? new(), Diagnostics, new("f", 9, 9));

    private double[] Values(Table table, string name = "Q") => table?.Column(name, Diagnostics, new("f", 9, 9))?.Values;

    [TestMethod]
    [DataRow("time [min],Q [m]\n0,1.5\n5,1200")]
    [DataRow("Zulauf;\n;\nZeit;q (m)\n20.03.2024 08:00;1,5\n;\n20.03.2024 08:05;1.200\n;\n")]
    [DataRow("Site,North\nInterval,5\n\n t (min) , Q [m] ,note\n 0 , 1.5 ,2\" pipe\n5,\"1,200\",\"a, \"\"b\"\"\nc\"\n")]
    [DataRow("t\tQ\nmin\tm\n0\t1,5\n5\t1\u00A0200\n")]
    [DataRow("sep=;\nminutes;Q [cm]\n0;150\n5;1.2E+05")]
    [DataRow("# time [s],Q [m]\n0,1.5\n# restarted, by hand\n300,1200")]
    [DataRow(",time [s],Q [m]\n0,0,1.5\n1,300,1200")]
    [DataRow(";;\n;t [min];Q [m]\n;0 min;1,5 m\n;t [min];Q [m]\n;5 min;1'200 m")]
    [DataRow("Date,Time,Q [m]\n3/13/2024,11:58 PM,1.5\n3/14/2024,12:03 AM,1200")]
    [DataRow("when,Q [m]\n2024-03-31T01:58:00+01:00,1.5\n2024-03-31T03:03:00+02:00,1200")]
    [DataRow("when,Q [m]\n29-Feb-24 23:59,1.5\n\"Mar 1, 2024 00:04\",1200")]
    [DataRow("when,Q [m]\n01/02/2024 08:00,1.5\n01/02/2024 08:05,1200")]
    [DataRow("clock|Q [m]\n8:00:00.5|1.5\n8:05:00.5|1200")]
    public void OneTableIsReadHoweverItWasSaved(string text)
    {
        Table table = Read(text);
        double[] values = Values(table);
        Diagnostics.ThrowIfErrors();
        CollectionAssert.AreEqual(new[] { 0.0, 300 }, table.Times);
        CollectionAssert.AreEqual(new[] { 1.5, 1200 }, values);
        Assert.IsEmpty(Diagnostics.Warnings);
    }

    [TestMethod]
    [DataRow("t [min],Q\n0,1\n6,1\n5,2", "4:1", "backwards")]
    [DataRow("t,Q\n0,1", "1:1", "no unit")]
    [DataRow("Q [m],R [m]\n0,1", "1:1", "time: NAME")]
    [DataRow("t [s],Q\n0,1\n,2\n3,3", "3:1", "no time")]
    [DataRow("t [s],Q\n,1\n3,3", "2:1", "no time")]
    [DataRow("t [s],Q\nO,1\n3,3", "2:1", "not a number")]
    [DataRow("t [s],Q\n0,1,5\n1,2,5", "2:5", "decimal commas")]
    [DataRow("t [s];Q\n0;1.234\n1;987", "2:3", "decimal: point")]
    [DataRow("t [s]\tQ\n0\t1,234", "2:3", "1.234 or 1234")]
    [DataRow("t [s]\tQ\n0\t1.234\n1\t5,678", "3:3", "decimal mark")]
    [DataRow("t [s];Q\n0;1,5\n1;2.5", "3:3", "line 2")]
    [DataRow("t [s],Q\n0,<0.1", "2:3", "not a number")]
    [DataRow("t [s],Q\n0,1e999", "2:3", "too large")]
    [DataRow("t [s],Q\n0,\n1,NA", "1:7", "no values")]
    [DataRow("t [s],Q [MG/L]\n0,1", "1:7", "milli")]
    [DataRow("t [s],Q [m]\ns,cm\n0,1", "1:7", "cm")]
    [DataRow("t [s],Q,Q\n0,1,2", "1:9", "both called")]
    [DataRow("t [s],Q,note\n0,1,\"a\n1,2,b\n2,3,5\"", "2:5", "quote")]
    [DataRow("t,Q\n01/02/2024,1\n02/02/2024,2", "3:1", "dates: day_first")]
    [DataRow("t,Q\n13/02/2024,1\n02/14/2024,2", "3:1", "another order")]
    [DataRow("t,Q\n2023-02-28,1\n2023-02-29,2", "3:1", "no date")]
    [DataRow("t,Q\n23-06-29,1\n23-07-03,2", "2:1", "four digits")]
    [DataRow("t,Q\n24-03-20,1\n24-03-21,2", "2:1", "four digits")]
    [DataRow("t,Q\n2024-03-20 08:00Z,1\n2024-03-20 09:00,2", "3:1", "zone")]
    [DataRow("t,x,Q\n2024-03-20,0,1\n2024-03-20,1,2\n2024-03-20,2,2", "4:1", "Three or more")]
    [DataRow("t [min],Q\n00:30,1", "2:1", "minutes and seconds")]
    [DataRow("0,1\n1,2", "1:1", "No header")]
    public void ADoubtfulTableIsRefusedAtItsCell(string text, string place, string cause)
    {
        Assert.IsNull(Values(Read(text)));
        AssertError(place, cause);
    }

    [TestMethod]
    [DataRow("t [s],Q\n0,\"86,400\"", 86400, "read as 86400")]
    [DataRow("t [s];Q\n0;86,400", 86.4, "read as 86.400")]
    [DataRow("t [s],Q\n0,5\nTotal,5", 5, "left out")]
    [DataRow("t [s],Q\n0,-9999", -9999, "gap")]
    [DataRow("t [s],Q,R\n0,5", 5, "fewer cells")]
    [DataRow("t [s],Q\n1700000000,5", 5, "Unix time")]
    public void ALikelyReadingIsAnnounced(string text, double value, string warning)
    {
        CollectionAssert.AreEqual(new[] { value }, Values(Read(text)));
        Assert.Contains(warning, Assert.ContainsSingle(Diagnostics.Warnings));
    }

    [TestMethod]
    public void ADecimalCommaThatSpillsIntoAnEmptyColumnIsNoticed()
    {
        Read("t [s],Q,note\n0,1,\n1,2,5,");
        Assert.Contains("data.csv:3:1: This row has more commas", Assert.ContainsSingle(Diagnostics.Warnings));
    }

    [TestMethod]
    public void TheFlowsheetSettlesWhatTheFileLeavesOpen()
    {
        const string Text = "t;Q\n01/02/2024;1.234\n02/02/2024;2";
        Table european = Read(Text, new() { Dates = DateOrder.DayFirst, Decimal = DecimalMarks.Comma }),
            american = Read(Text, new() { Dates = DateOrder.MonthFirst, Decimal = DecimalMarks.Point });
        Assert.AreEqual((86400, 1234), (european.Times[1], Values(european)[0]));
        Assert.AreEqual((31 * 86400, 1.234), (american.Times[1], Values(american)[0]));
        Assert.AreEqual(7, Read("t,Q\n7,1", new() { BareNumbersAreSi = true }).Times[0]);
    }

    [TestMethod]
    public void UnitsFromTheFlowsheetCountOverTheHeader()
    {
        static TableOptions Giving(string name, string unit) =>
            new() { Units = new Dictionary<string, Measure> { ["t_d"] = Measure.Parse("d"), [name] = Measure.Parse(unit) } };
        Table table = Read("t_d,Q\n0.5,25", Giving("q", "degC"));
        Assert.AreEqual((43200, 298.15), (table.Times[0], Values(table)[0]));
        Assert.AreEqual(1, Values(Read("t_d,Q [m3/h]\n0,86400", Giving("Q", "m^3/d")))[0], 1e-12);
        Assert.IsNull(Read("t_d,flow\n0,1", Giving("flwo", "m^3/d")));
        Assert.Contains("says m^3/d", Assert.ContainsSingle(Diagnostics.Warnings));
        Assert.Contains("Did you mean 'flow'?", Errors);
    }

    [TestMethod]
    public void ColumnsAreFoundByTheNamesThatPeopleWouldUse()
    {
        Table table = Read("time [s],T1.level [m],Flow rate [m3/s],c,C,Q (inlet),der(h),share\n0,1,2,3,4,5,6,700%\n0,,NaN,n/a,-,1,1,1");
        CollectionAssert.AreEqual(new[] { "T1.level", "Flow_rate", "c", "C", "Q", "der_h", "share" }, table.Columns.ToArray());
        string[] names = ["T1.level", "flow_rate", "c", "C", "Q_inlet", "der(h)", "share"];
        for (int i = 0; i < names.Length; i++)
        {
            Assert.AreEqual(i + 1, Values(table, names[i])[0], 1e-12, names[i]);
            Assert.AreEqual(i < 4, double.IsNaN(Values(table, names[i])[1]));
        }
    }

    [TestMethod]
    public void TooManyRowsAreRefused()
    {
        Assert.IsNull(Read("t [s],Q\n" + new StringBuilder().Insert(0, "0,1\n", Limits.TableRows + 1)));
        AssertError("0:0", "limit of 2,000,000 rows");
    }

    [TestMethod]
    public void APrintedTableReadsBackOrSaysThatItIsInDoubt()
    {
        string[] forms = ["yyyy-MM-ddTHH:mm:ss", "dd.MM.yyyy HH:mm", "dd/MM/yyyy HH:mm", "M/d/yyyy h:mm tt", "d MMM yyyy HH:mm", "dd.MM.yy HH:mm",
            "yy-MM-dd HH:mm"];
        var rows = Gen.Select(Gen.Int[1, 9000], Gen.Int[-2_000_000, 2_000_000], Seeded.Pick(1.0, 10, 1000)).Array[1, 6];
        int clean = 0;
        Seeded.Check(Gen.Select(rows, Seeded.Pick(forms), Seeded.Pick(",", ";", "\t"), Seeded.Pick(".", ".,", ",", ",.", ", "), Gen.Int[0, 500]), 400,
            written =>
        {
            var (steps, form, separator, marks, day) = written;
            if (separator == "," && marks == ",.") marks = ","; // between commas, 1.234 is taken as it stands
            var style = new NumberFormatInfo { NumberDecimalSeparator = marks[..1], NumberGroupSeparator = marks[1..] };
            double[] times = [.. steps.Select((_, i) => 60.0 * steps[1..(i + 1)].Sum(step => step.Item1))], values =
                [.. steps.Select(step => step.Item2 / step.Item3)];
            string text = $"Export\nwhen{separator}Q\n" + string.Concat(times.Select((time, i) =>
                $"{new DateTime(2023, 1, 1).AddDays(day).AddSeconds(time).ToString(form, CultureInfo.InvariantCulture)}{separator}\"{values[i].ToString("#,0.###", style)}\"\n"));
            Diagnostics = new();
            Table table = Read(text);
            if (Values(table) is not { } read || Diagnostics.Warnings.Count > 0) return;
            clean++;
            CollectionAssert.AreEqual(times, table.Times, text);
            CollectionAssert.AreEqual(values, read, text);
        });
        Assert.IsGreaterThan(200, clean);
    }

    [TestMethod]
    public void AMutatedTableIsSoundOrExplained()
    {
        string[] texts = ["Title\nt [min],Q [L/s],note\n0,1.5,\"a, b\"\n5,\"1,200\",\n",
            "Datum;Zeit;Q\n;;(m³/h)\n20.03.2024;08:00:01,5;3,6\n21.03.2024;08:05;4%\n", "t\tQ\n2024-03-20T08:00+01:00\t1e3",
            "Year,Month,Day,Hour,tz,Q\n2024,3,20,830,1,5\n2024,3,20,930,1,6\n", "Tag,Time,Q,Unit,Status\nA1,1700000060,1,m,Bad\nA1,1700000000,2,m,Good\n",
            "Time,A,Time,Q\nUTC,m,,m\n3/4/2024 8:00,1,3/4/2024 9:00 CST,2\n3/4/2024 9:00,1,,\n", "#,Date,Time,Q\n1,20240320,8:00,1\n2,20240320,9:00,2\n"];
        Seeded.Check(Seeded.Mutations(texts, [.. ",;\t\n\" .:-/09e[]()#'".Select(c => c.ToString()), "NaN", " PM", "Mar"]), 1500, text =>
        {
            Diagnostics = new();
            Table table = Read(text);
            if (Values(table) is not { } values) Assert.Contains("error: ", Errors);
            else Assert.IsTrue(values.Length == table.Times.Length && table.Times.All(double.IsFinite) && table.Times.Order().SequenceEqual(table.Times));
        });
    }
}
