using Flowsheet.Reading;

namespace Flowsheet.Tests.Plants.Reading;

[TestClass]
public class DiagnosticsTests : ReadingTest
{
    [TestMethod]
    public void ErrorsComeInOrderWithTheirLineACaretAndTheFix()
    {
        Diagnostics.AddSource("f", "a: 1\nb: aera\n");
        Diagnostics.Error(new("f", 2, 4), "Unknown.", "Did you mean 'area'?");
        Diagnostics.Context = "in the type X";
        Diagnostics.Error(new("f", 1, 1), "First.");
        Diagnostics.Error(new("f", 2, 4), "Unknown.");
        Assert.AreEqual("f:1:1: error: First (in the type X).\n    a: 1\n    ^\nf:2:4: error: Unknown.\n    b: aera\n       ^\n  Did you mean 'area'?",
            Errors);
        Assert.AreEqual(3, Diagnostics.ErrorCount);
    }

    [TestMethod]
    public void AFloodOfErrorsIsCounted()
    {
        for (int line = 1; line <= 5000; line++) Diagnostics.Error(new("f", line, 1), "Wrong.");
        Assert.EndsWith("f:50:1: error: Wrong.\n... and 4950 more.", Errors);
    }

    [TestMethod]
    public void ALongLineIsCutRoundTheColumnAndCannotDriveATerminal()
    {
        Diagnostics.AddSource("f", new string('a', 5000) + "\u001B[2J?" + new string('b', 5000));
        Diagnostics.Error(new("f", 1, 5005), "Odd \u001B.");
        string[] lines = Errors.Split('\n');
        Assert.AreEqual(lines[1].IndexOf('?'), lines[2].IndexOf('^'));
        Assert.IsLessThan(160, lines[1].Length);
        Assert.IsFalse(Errors.Contains('\u001B'));
    }

    [TestMethod]
    public void ACopyRemembersWhatWasSaidAndLeavesTheOriginalAlone()
    {
        Diagnostics.AddSource("f", "k: wrong\n");
        Diagnostics.Warning(new("f", 1, 1), "Old.");
        var copy = Diagnostics.Copy();
        copy.Warning(new("f", 1, 1), "Old.");
        copy.Warning(new("f", 1, 1), "New.");
        copy.Error(new("f", 1, 4), "Unknown.");
        Assert.HasCount(2, copy.Warnings);
        Assert.Contains("k: wrong", Assert.ThrowsExactly<FlowsheetException>(copy.ThrowIfErrors).Message);
        Assert.HasCount(1, Diagnostics.Warnings);
        Assert.IsFalse(Diagnostics.HasErrors);
    }

    [TestMethod]
    public void APlaceInAFoldedValueIsFoundOnItsOwnLine()
    {
        Diagnostics.AddSource("f", "k: a +\n     b + wrong\n");
        Diagnostics.Error(new("f", 1, 4 + "a + b + ".Length), "Unknown.");
        AssertError("2:10", "Unknown");
    }

    [TestMethod]
    [DataRow("aera", "Did you mean 'area'?")]
    [DataRow("VOLUME", "Did you mean 'volume'?")]
    [DataRow("volumn", "Did you mean 'volume'?")]
    [DataRow("temp", "Did you mean 'temperature'?")]
    [DataRow("height", "The choices are area, volume, temperature.")]
    public void ASlipIsPutRightAndAStrangerGetsTheChoices(string wrong, string fix) =>
        Assert.AreEqual(fix, Suggest.Fix(wrong, ["area", "volume", "temperature"]));

    [TestMethod]
    public void TheNearestOfManyNamesWins() =>
        Assert.AreEqual("tank73456", Suggest.Closest("tnak73456", Enumerable.Range(0, 100_000).Select(i => $"tank{i}")));
}
