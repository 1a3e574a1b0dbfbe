using System.Text.RegularExpressions;
using Flowsheet.Tests.Docs;
using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Plants.Live;

[TestClass]
public sealed class LiveRunTests
{
    private const string Tank = """
        parameters: {draw: 2 L/s}
        components: {salt: {molar_mass: 50 g/mol}}
        units:
          feed: {type: source, flow: {steps: {0 s: 1 L/s, 500 s: 9 L/s}}}
          T: {type: tank, area: 2 m^2, initial: {level: 1 m, concentration: {salt: 4 mol/m^3}}}
          P: {type: pump, flow: draw}
          drain: {type: sink}
        streams: [feed -> T -> P -> drain]
        simulation: {end: 1000 s}
        outputs: {twice: 2 * T.level}
        """;

    [TestMethod]
    public void TheManualsProgramPrintsWhatItShows()
    {
        Block[] blocks = [.. new Page("docs/live.md").Blocks];
        string Shown(string language) => blocks.First(block => block.Language == language).Text;
        string compiled = Regex.Replace(Repository.Read("tests/Plants/Live/Manual.cs"), @"beside\((.*?)\)", "$1");
        Assert.Contains(Shown("csharp"), Regex.Replace(compiled, "(?m)^        ", "").Replace("console.", "Console."));

        using var folder = new Cli.Workspace();
        using var console = new StringWriter { NewLine = "\n" };
        folder.Write(Shown("yaml"), "plant.yaml");
        Manual.Run(name => folder[name], console);

        // Each minute removes 5 L/(s m) * 60 s / 1 m^2 = 0.3 of the error.
        Assert.AreEqual(Shown("text"), console.ToString());
        Assert.StartsWith($"{120 - 20 * Math.Pow(0.7, 10):F2} cm", console.ToString());
        Assert.AreEqual(600, PlantState.Load(folder["state.json"]).Seconds);
    }

    [TestMethod]
    [DataRow("auto")]
    [DataRow("bdf")]
    public void SteppingEqualsOneRun(string method)
    {
        var plant = Plant.Parse(Memory.Yaml, new LoadOptions { Set = { ["simulation.method"] = method } });
        RunResult whole = plant.Run().Closes();
        LiveRun run = plant.Start();
        for (int row = 0; row < whole.Time.Count; row++)
        {
            Assert.IsTrue(run.AdvanceTo(whole.Time[row]));
            foreach (Output output in whole.Outputs)
                Assert.AreEqual(output.Values[row], run.Read(output.Name, output.Unit), 10 * Memory.Accuracy, $"{output.Name}, row {row}");
        }

        RunResult stepped = run.Result().Closes();
        CollectionAssert.AreEqual(whole.Events.Select(each => each.Name).ToList(), stepped.Events.Select(each => each.Name).ToList());
        IsNear(whole.Account("dye").Out, stepped.Account("dye").Out);
        IsNear(whole["T.level"].Max, stepped["T.level"].Max);
    }

    [TestMethod]
    public void AnInputTakesOverFromItsSignalAndTheBalanceFollows()
    {
        LiveRun run = Start(Tank, ("feed.flow", "m^3/h"), ("draw", "L/s"));
        run.AdvanceTo(100);
        run.Set("feed.flow", 18);
        run.Set("draw", 3);
        IsNear(5, run.Read("feed.flow", "L/s"));
        run.AdvanceTo(1100);

        IsNear(1 + (-0.1 + 2) / 2, run.Read("T.level", "m"));
        RunResult result = run.Result().Closes();
        IsNear(0.1 + 5, result.Account("volume").In);
        IsNear(0.2 + 3, result.Account("volume").Out);
        Assert.IsEmpty(result.Events);
    }

    [TestMethod]
    public void AnyVariableIsReadInAnyUnitOfItsDimension()
    {
        LiveRun run = Start(Tank);
        IsNear(2000, run.Read("T.volume", "L"));
        IsNear(200, run.Read("twice", "cm"));
        IsNear(120, run.Read("draw", "L/min"));
        IsNear(0.2, run.Read("T.concentration.salt", "g/L"));
        Assert.Contains("'T.level'", Assert.ThrowsExactly<KeyNotFoundException>(() => run.Read("T.levl", "m")).Message);
        Assert.Contains("length", Assert.ThrowsExactly<ArgumentException>(() => run.Read("T.level", "kg")).Message);
    }

    [TestMethod]
    [DataRow("P.flow", -1.0, "0 or more")]
    [DataRow("draw", -1.0, "'P.flow' must be 0 or more")]
    [DataRow("draw", double.NaN, "finite")]
    public void AValueOutOfRangeIsRefusedAndChangesNothing(string input, double value, string words)
    {
        LiveRun run = Start(Tank, ("P.flow", "L/s"), ("draw", "L/s"));
        Assert.Contains(words, Assert.ThrowsExactly<ArgumentOutOfRangeException>(() => run.Set(input, value)).Message);
        run.AdvanceTo(100);
        IsNear(0.95, run.Read("T.level", "m"));
    }

    [TestMethod]
    [DataRow("T.area", "m^2", "cannot set 'T.area'")]
    [DataRow("feed.flw", "L/s", "Did you mean 'flow'?")]
    [DataRow("feed.flow", "kW", "volume flow")]
    [DataRow("feed.flow", "buckets", "not a unit of measure")]
    public void AWrongInputIsNamed(string input, string unit, string words)
    {
        var plant = Plant.Parse(Tank);
        string message = Assert.ThrowsExactly<FlowsheetException>(() => plant.Start(new LiveOptions { Inputs = { [input] = unit } })).Message;
        Assert.Contains($"the input {input}", message);
        Assert.Contains(words, message);
        Assert.IsTrue(plant.Start().AdvanceTo(1));
    }

    [TestMethod]
    public void InputsSetTogetherActTogether()
    {
        LiveRun run = Start("""
            parameters: {a: 1, b: 1}
            units: {m: {type: equations, variables: {x: 0}, equations: [der(x) = a * b / 1 s]}}
            events: [{name: apart, when: a > b + 0.5}]
            """, ("a", ""), ("b", ""), ("m.x", ""));
        run.Set("a", 3);
        run.Set("b", 3);
        run.Set("m.x", 10);
        run.AdvanceTo(2);
        run.Set("a", 4);

        IsNear(28, run.Read("m.x", ""));
        run.Result().Fired("apart", [2]);
    }

    [TestMethod]
    public void AStopEndsItAndTimeNeverGoesBack()
    {
        LiveRun run = Start(Tank + "\nevents: [{when: T.level < 0.9 m, stop: true}]");
        Assert.IsTrue(run.AdvanceTo(100));
        Assert.ThrowsExactly<ArgumentOutOfRangeException>(() => run.AdvanceTo(99));
        Assert.ThrowsExactly<ArgumentOutOfRangeException>(() => run.AdvanceTo(double.NaN));
        Assert.ThrowsExactly<OperationCanceledException>(() => run.AdvanceTo(150, new CancellationToken(canceled: true)));
        Assert.IsFalse(run.AdvanceTo(300));
        IsNear(200, run.Time);

        run.Restore(run.Save());
        Assert.IsTrue(run.AdvanceTo(300));
        IsNear(0.85, run.Read("T.level", "m"));
    }

    [TestMethod]
    public void AFailureThrowsUntilAStateIsRestored()
    {
        // x = 1 / (1 - t).
        LiveRun run = Start("units: {m: {type: equations, variables: {x: 1}, equations: [der(x) = x^2 / 1 s]}}");
        run.AdvanceTo(0.5);
        PlantState saved = run.Save();
        Assert.Contains("m.x", Assert.ThrowsExactly<LiveRunException>(() => run.AdvanceTo(2)).Message);
        Assert.ThrowsExactly<LiveRunException>(() => run.Read("m.x", ""));
        run.Result().Ends(RunStatus.Failed, "m.x");

        run.Restore(saved);
        run.AdvanceTo(0.75);
        IsNear(4, run.Read("m.x", ""));
    }

    [TestMethod]
    public void RestoringUndoesWhatWasSetSince()
    {
        LiveRun run = Start(Tank, ("feed.flow", "L/s"), ("draw", "L/s"));
        run.Set("draw", 4);
        run.AdvanceTo(100);
        PlantState saved = run.Save();
        run.Set("feed.flow", 50);
        run.AdvanceTo(200);
        run.Set("draw", 0);

        run.Restore(saved);
        run.AdvanceTo(600);
        IsNear(1 + (0.5 + 0.9 - 2.4) / 2, run.Read("T.level", "m"));
        IsNear(1.7, run.Result().Closes().Account("volume").Initial);
    }

    [TestMethod]
    public void ALeakShowsInTheResult()
    {
        LiveRun run = Start("""
            units:
              feed: {type: source, flow: 1 L/s}
              leaky: {type: equations, inlets: [in], outlets: [out], equations: [out.flow = 0.9 * in.flow]}
              drain: {type: sink}
            streams: [feed -> leaky -> drain]
            """);
        run.AdvanceTo(10);
        run.Result().Ends(RunStatus.Unbalanced, "leaky");
    }

    [TestMethod]
    public void SettingAdvancingAndReadingAllocateNothing()
    {
        LiveRun run = Start(Tank, ("feed.flow", "L/s"));
        long BytesForCycles()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            for (int i = 0; i < 200; i++)
            {
                run.Set("feed.flow", 2 + i % 2);
                run.AdvanceTo(run.Time + 1);
                run.Read("T.level", "m");
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        // The least of several, since a kernel allocates once when it moves to emitted code.
        Assert.AreEqual(0, Enumerable.Range(0, 8).Min(_ => BytesForCycles()));
    }

    private static LiveRun Start(string yaml, params (string Name, string Unit)[] inputs)
    {
        var options = new LiveOptions();
        foreach (var (name, unit) in inputs) options.Inputs[name] = unit;
        return Plant.Parse(yaml).Start(options);
    }
}
