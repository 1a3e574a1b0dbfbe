using System.Xml.Linq;
using Flowsheet.Cli.Reports.Diagrams;

namespace Flowsheet.Tests.Cli;

[TestClass]
public class DiagramTests
{
    private static readonly string[] Types =
    [
        "source", "sink", "tank", "cstr", "orifice", "valve", "pipe", "pump", "regulator", "junction", "mixer", "splitter", "separator", "heater", "exchanger",
        "pfr", "contactor", "settler", "drum", "pid", "switch", "lag", "delay", "equations",
    ];

    [TestMethod]
    public void EveryTypeHasASymbolOfItsOwn() =>
        CollectionAssert.AllItemsAreUnique(Types.Append("a user's type").Select(type => Symbol.Of(new Block("u", type, null, [0]))).ToArray());

    [TestMethod]
    public void ARecyclePumpSitsInTheReturnLine()
    {
        var drawing = Drawing.Of(Layout(["source", "cstr", "cstr", "pump", "sink"], [(3, 1), (2, 3), (0, 1), (1, 2), (2, 4)]), withValues: true);
        CollectionAssert.AreEqual(new[] { 0, 2, 4, 2, 6 }, drawing.Ranks.Column);
        CollectionAssert.AreEqual(new[] { false, false, false, true, false }, drawing.Ranks.IsMirrored);
        Assert.AreEqual(drawing.Blocks[1].Y, drawing.Blocks[2].Y);
    }

    [TestMethod]
    public void RandomPlantsAreDrawnWholeWithNothingOverlapping()
    {
        string[] ports = [null, null, "top", "overflow", "underflow", "counter_in"];
        for (int seed = 0; seed < 25; seed++)
        {
            var random = new Random(seed);
            int count = random.Next(1, 10);
            var plant = new PlantLayout(
                [.. Enumerable.Range(0, count).Select(i => new LayoutUnit("u" + i, Types[random.Next(Types.Length)], null, null))],
                [.. Enumerable.Range(0, random.Next(count + 3))
                    .Select(_ => new LayoutStream(random.Next(count), ports[random.Next(6)], random.Next(count), ports[random.Next(6)]))],
                [.. Enumerable.Range(0, random.Next(4)).Select(_ => (random.Next(count), random.Next(count)))],
                "m^3/s");
            var drawing = Drawing.Of(plant, withValues: true);

            var classes = XDocument.Parse(SvgDiagram.Draw(drawing, "")).Descendants().ToLookup(element => (string)element.Attribute("class"));
            Assert.AreEqual((count, plant.Streams.Count), (classes["unit"].Count(), classes["stream"].Count()), $"seed {seed}");
            foreach (var column in drawing.Blocks.Concat(drawing.Lanes.SelectMany(lane => lane)).OrderBy(slot => slot.Y).GroupBy(slot => slot.Column))
            {
                foreach (var (upper, lower) in column.Zip(column.Skip(1)))
                    Assert.IsGreaterThanOrEqualTo((upper.Height + lower.Height) / 2, lower.Y - upper.Y, $"seed {seed}");
            }
        }
    }

    [TestMethod]
    public void TenThousandUnitsAreDrawnInAFewGroups()
    {
        var sketch = Drawing.Of(Layout([.. Enumerable.Repeat("cstr", 10_000)], [.. Enumerable.Range(1, 9_999).Select(i => (i - 1, i))]), withValues: true).Sketch;
        Assert.AreEqual((8, 7), (sketch.Blocks.Count, sketch.Wires.Count));
        Assert.AreEqual("u0 … u1249", sketch.Blocks[0].Name);
        CollectionAssert.AreEqual(Enumerable.Range(0, 10_000).ToArray(), sketch.Blocks.SelectMany(block => block.Units).ToArray());
    }

    [TestMethod]
    public void ALargePlantOfUsersTypesIsGroupedByThem()
    {
        var plant = new PlantLayout([.. Enumerable.Range(0, 200).Select(i => new LayoutUnit($"train{i / 100}.R{i}", "cstr", null, null))],
            [new(99, null, 100, null)], [], "m^3/s");
        Assert.AreEqual("train0 train1", string.Join(' ', Drawing.Of(plant, withValues: false).Sketch.Blocks.Select(block => block.Name)));
    }

    [TestMethod]
    public void NamesStayTextInEveryKindOfDiagram()
    {
        const string Name = "<b>\"&\\N\"]\u0001";
        string Draw(string path)
        {
            using var to = new StringWriter();
            DiagramFile.WriterFor(path)(to, Name, new PlantLayout([new(Name, "tank", null, null)], [new(0, Name, 0, null)], [], "m^3/s"));
            return to.ToString();
        }

        var texts = XDocument.Parse(Draw("a.SVG")).Descendants().Where(element => element.Name.LocalName == "text").Select(element => element.Value);
        Assert.AreEqual(2, texts.Count(text => text == "<b>\"&\\N\"]\ufffd"));
        Assert.Contains("u0 [label=\"<b>\\\"&amp;\\\\N\\\"]\ufffd\",", Draw("a.dot"));
        Assert.Contains("u0[(\"#60;b#62;#34;#38;#92;N#34;#93;\ufffd\")]", Draw("a.mmd"));
    }

    private static PlantLayout Layout(string[] types, (int From, int To)[] streams) => new(
        [.. types.Select((type, i) => new LayoutUnit("u" + i, type, null, null))],
            [.. streams.Select(stream => new LayoutStream(stream.From, null, stream.To, null))], [], "m^3/s");
}
