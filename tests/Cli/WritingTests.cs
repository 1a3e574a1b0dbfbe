using System.Text.Json.Nodes;
using Flowsheet.Cli;
using Flowsheet.Cli.Reports;
using Flowsheet.Cli.Writing;

namespace Flowsheet.Tests.Cli;

[TestClass]
public class WritingTests
{
    [TestMethod]
    public void JsonReadsBackExactly()
    {
        var random = new Random(1);
        double[] numbers =
            [.. Enumerable.Range(0, 500).Select(_ => BitConverter.Int64BitsToDouble(random.NextInt64()) * (random.Next(2) - 0.5)).Where(double.IsFinite)];
        string text = string.Concat(Enumerable.Range(0, 300).Select(i => (char)i)) + "反応器😀</script>";
        using var to = new StringWriter();
        using var writer = new JsonWriter(to);
        writer.Object().Numbers("numbers", numbers).Text(text, text).Numbers("gaps", [double.NaN, double.NegativeInfinity]).Object("none").End().End();

        var json = JsonNode.Parse(to.ToString());
        CollectionAssert.AreEqual(numbers, json["numbers"].AsArray().GetValues<double>().ToArray());
        Assert.AreEqual(text, (string)json[text]);
        Assert.AreEqual("[null,null]", json["gaps"].ToJsonString());
        Assert.DoesNotContain("<", to.ToString());
    }

    [TestMethod]
    public void CsvQuotesTextAndDisarmsFormulas()
    {
        using var to = new StringWriter();
        new CsvWriter(to, ["a,b", "say \"x\"", "=1+1", " @x", "two\nlines"]).Numbers(-1.5, double.NaN, 1e-9).EndRow();
        Assert.AreEqual("\"a,b\",\"say \"\"x\"\"\",'=1+1,' @x,two lines\n-1.5,,1E-09\n", to.ToString());
    }

    [TestMethod]
    public void CsvBeyondAsciiHasTheMarkThatExcelNeeds()
    {
        using var to = new StringWriter();
        _ = new CsvWriter(to, ["T [°C]"]);
        Assert.AreEqual("\ufeffT [°C]\n", to.ToString());
    }

    [TestMethod]
    [DataRow(1.80700001, "1.807")]
    [DataRow(-0.000123456789, "-0.000123457")]
    [DataRow(2.5e-7, "2.5e-7")]
    [DataRow(9999999.9, "1e7")]
    [DataRow(double.NaN, "-")]
    public void FiguresHaveSixDigits(double value, string text) => Assert.AreEqual(text, Figures.Short(value));

    [TestMethod]
    public void TablesAlignWideLettersAndShowControlCharacters()
    {
        var table = new TextTable("<name", "value");
        table.Add("反応", "1");
        table.Add("\e[2J", "22");
        using var to = new StringWriter { NewLine = "\n" };
        table.Write(to);
        Assert.AreEqual("  name  value\n  反応      1\n  \ufffd[2J     22\n", to.ToString());
    }

    [TestMethod]
    public void AnUnfinishedFileLeavesTheOldOneAndNothingElse()
    {
        using var space = new Workspace();
        string path = space.Write("old", "a.txt");
        Assert.ThrowsExactly<IOException>(() => OutputFolder.WriteFile(path, to =>
        {
            to.Write(new string('x', 1 << 20));
            throw new IOException("No space left on device");
        }));
        Assert.AreEqual("old", File.ReadAllText(path));
        Assert.AreEqual("a.txt", space.List());
    }

    [TestMethod]
    public void AFileThatIsOpenInExcelLeavesAllTheOldFilesAndKeepsTheNew()
    {
        using var space = new Workspace();
        space.Write("old a", "a.csv");
        space.Write("old c", "c.csv");
        using var folder = OutputFolder.Open(space.Root);
        foreach (string name in new[] { "a", "b", "c", "d" }) folder.Create(name + ".csv").Write("new " + name);

        // What Windows does for a file that is open without leave to delete it.
        folder.Replace = (draft, target, backup) =>
        {
            if (target == space["c.csv"]) throw new IOException("The process cannot access the file.", unchecked((int)0x80070020));
            File.Replace(draft, target, backup);
        };
        var refusal = Assert.ThrowsExactly<UsageException>(folder.Commit);

        Assert.Contains("c.csv': another program has it open", refusal.Message);
        Assert.Contains($"Nothing was replaced. The new results are in {space["unsaved-1"]}.", refusal.Fix);
        Assert.AreEqual("a.csv c.csv unsaved-1", space.List());
        Assert.AreEqual("old a", File.ReadAllText(space["a.csv"]));
        Assert.AreEqual("old c", File.ReadAllText(space["c.csv"]));
        foreach (string name in new[] { "a", "b", "c", "d" }) Assert.AreEqual("new " + name, File.ReadAllText(space[$"unsaved-1/{name}.csv"]));
    }

    [TestMethod]
    public void ARenameThatTheSystemRefusesIsUndone()
    {
        using var space = new Workspace();
        space.Write("old", "a.csv");
        using var folder = OutputFolder.Open(space.Root);
        folder.Create("a.csv").Write("new");
        folder.Create("b.csv").Write("new");
        Directory.CreateDirectory(space["b.csv/in the way"]);

        Assert.Contains("Nothing was replaced", Assert.ThrowsExactly<UsageException>(folder.Commit).Fix);
        Assert.AreEqual("old", File.ReadAllText(space["a.csv"]));
        Assert.AreEqual("a.csv b.csv", space.List("unsaved-1"));
    }

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void RowsComeBackAsColumns(bool onDisk)
    {
        using var space = new Workspace();
        using var folder = onDisk ? OutputFolder.Open(space.Root) : null;
        using (var rows = new RowStore(2, folder, blockValues: 900))
        {
            for (int i = 0; i < 1000; i++)
                rows.Add(i, [2 * i, 3 * i, -1]);
            for (int column = RowStore.Time; column < 2; column++)
            {
                var read = Enumerable.Range(0, rows.Pieces).SelectMany(piece => rows.Read(column, piece).ToArray());
                CollectionAssert.AreEqual(Enumerable.Range(0, 1000).Select(i => (column + 2.0) * i).ToArray(), read.ToArray());
            }
        }

        Assert.AreEqual("", space.List());
    }

    [TestMethod]
    public void AMillionRowsTakeLittleMemoryAndKeepTheirPeaksWhenThinned()
    {
        using var space = new Workspace();
        using var folder = OutputFolder.Open(space.Root);
        using var rows = new RowStore(1, folder, blockValues: 1 << 14);
        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int i = 0; i <= 1_000_000; i++)
            rows.Add(i, [i == 123_457 ? 9 : i == 123_458 ? -9 : Math.Sin(i)]);
        var (times, values) = Thinning.Of(rows, 0, 1000);

        Assert.IsLessThan(1 << 20, GC.GetAllocatedBytesForCurrentThread() - before);
        Assert.IsLessThanOrEqualTo(1000, times.Length);
        Assert.AreEqual((0, 1e6), (times[0], times[^1]));
        Assert.AreEqual((123_457, 123_458), (times[Array.IndexOf(values, 9)], times[Array.IndexOf(values, -9)]));
        CollectionAssert.AreEqual(times.Distinct().Order().ToArray(), times);
    }

    [TestMethod]
    public void ASparklineKeepsABriefPulseAndIgnoresRoundOff()
    {
        using var rows = new RowStore(2, null);
        for (int i = 0; i <= 2000; i++)
            rows.Add(i, [i == 250 ? 1 : 0, 1 + (1e-15 * (i % 3))]);
        Assert.AreEqual("▁▁█▁▁▁▁▁▁▁▁▁▁▁▁▁▁▁▁▁", Sparkline.Draw(Thinning.Of(rows, 0, 200)));
        Assert.AreEqual(new string('─', 20), Sparkline.Draw(Thinning.Of(rows, 1, 200)));
    }
}
