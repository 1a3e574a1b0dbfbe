using Flowsheet.Running;
using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Plants.Live;

[TestClass]
public sealed class SavedStateTests
{
    private const string Reactor = """
        parameters: {k: 0.01 1/s}
        components: [A]
        reactions: {decay: {equation: A ->, k: k}}
        units:
          feed: {type: source, flow: 1 L/s}
          R: {type: cstr, volume: 100 L, initial: {concentration: {A: 1 mol/m^3}}}
          T: {type: tank, area: 1 m^2, height: 2 m, initial: {level: 1 m}}
          late: {type: delay, input: T.level, time: 20 s}
        streams: [feed -> R -> T]
        events: [{name: faster, at: 150 s, set: {k: 0.05 1/s}}]
        simulation: {end: 200 s, every: 25 s}
        outputs: {c: R.concentration.A, late: late.output}
        """;

    public static IEnumerable<string> Examples =>
        Directory.GetFiles(ExampleFolder, "*.yaml").Select(Path.GetFileNameWithoutExtension).Where(name => name != "bsm1").Order();

    /// <summary>The times fall before the first dead time is through, on an event, on a row, and between rows.</summary>
    [TestMethod]
    public void ARunInManyPartsEqualsOneRun()
    {
        RunResult whole = Run(Memory.Yaml);
        PlantState state = null;
        List<string> events = [];
        foreach (double end in (double[])[5, 63.7, 120, 161, 200, 288.8, 300, 417, 600])
        {
            (RunResult part, state) = RunPart(Memory.Yaml, state, $"simulation.end={end} s");
            part.Closes();
            Assert.IsEmpty(part.Warnings);
            events.AddRange(part.Events.Select(each => each.Name));
            double[] rows = [.. part.Time.Where(time => time % 10 == 0)];
            foreach (Output output in whole.Outputs)
                part.Has(output.Name, Array.ConvertAll(rows, time => output.Values[(int)time / 10]), Memory.Accuracy, rows);
        }

        CollectionAssert.AreEqual(whole.Events.Select(each => each.Name).ToList(), events);
        CollectionAssert.IsSubsetOf(new[] { "S.on", "S.off", "sump.full", "dosing", "high" }, events);
    }

    [TestMethod]
    [DynamicData(nameof(Examples))]
    public void EachExampleCarriesOn(string name)
    {
        Plant plant = Example(name);
        if (plant.Model.Simulation.End is null) return;
        var settings = plant.Model.Settings();
        var runner = new Runner(plant.Model);
        runner.Run(settings with { End = settings.Start + 0.37 * (settings.End - settings.Start) }, new RunOptions());
        if (runner.Simulation.Starter.Switches.HasStopped) return;

        PlantState state = PlantState.Parse(PlantState.Of(plant.Model, runner.Simulation).ToJson());
        RunResult rest = new Runner(plant.Model).Run(state.CarryOn(plant.Model, settings), new RunOptions()).Ends(RunStatus.Done);
        foreach (Output output in plant.Run().Outputs)
            rest.EndsAt(output.Name, output.Final, 1e-4 * Math.Max(Math.Abs(output.Min), Math.Abs(output.Max)) + 1e-14);
    }

    [TestMethod]
    public void ItKeepsTheFilesRowsAndAFixedStepsGrid()
    {
        const string Decay = """
            units: {m: {type: equations, variables: {x: 1}, equations: [der(x) = -x / 10 s]}}
            simulation: {end: 9 s, every: 3 s, method: euler, step: 3 s}
            """;
        var (rest, _) = RunPart(Decay, RunPart(Decay, null, "simulation.end=4 s").State);
        AreNear([4, 6, 9], rest.Time);
        rest.Has("m.x", [0.7 * 0.9, 0.7 * 0.9 * 0.8, 0.7 * 0.9 * 0.8 * 0.7]);
    }

    [TestMethod]
    public void ANewValueCountsUnlessAnEventHasSetIt()
    {
        RunPart(Reactor, SavedAt(100), "k=0.02 1/s").Result.EndsAt("c", Math.Exp(-2 - 1.5 - 3), 1e-7);
        RunPart(Reactor, SavedAt(160), "k=0.02 1/s").Result.EndsAt("c", Math.Exp(-3 - 3), 1e-7).Fired("faster", []);
    }

    [TestMethod]
    public void AnEventThatHasComeDueHappensAtOnceWithAWarning() =>
        RunPart(Reactor.Replace("at: 150 s", "at: 50 s"), SavedAt(100)).Result.Fired("faster", [100]).Warns("'faster' is due");

    [TestMethod]
    public void ASteadyStartIsNotTakenAgain()
    {
        const string Lag = """
            units: {L: {type: lag, input: {steps: {0 s: 1, 10 s: 2}}, time: 10 s, initial: 0}}
            simulation: {end: 30 s, initial: steady}
            """;
        RunPart(Lag, RunPart(Lag, null, "simulation.end=20 s").State).Result.EndsAt("L.output", 2 - Math.Exp(-2));
    }

    [TestMethod]
    public void ALoopStaysOnItsRoot()
    {
        // The roots are 3 t - 1 and 3 t + 1. The run follows the upper one, while the guess leads to the lower one after t = 1/3.
        const string Roots = """
            check_dimensions: false
            units: {m: {type: equations, variables: {x: 1}, equations: [(x - 3 * t)^2 = 1]}}
            simulation: {end: 2}
            """;
        RunPart(Roots, RunPart(Roots, null, "simulation.end=1").State).Result.EndsAt("m.x", 7);
    }

    [TestMethod]
    [DataRow("[A]", "[A, B]", "it lacks R.amount.B and T.amount.B")]
    [DataRow("type: delay", "type: lag", "which has no late")]
    [DataRow("volume: 100 L", "volume: 200 L", "R.volume was 0.1 and must now be 0.2")]
    [DataRow("time: 20 s", "time: 30 s", "the dead time of late was 20 s and is now 30 s")]
    [DataRow("height: 2 m", "height: 1.1 m", "T has more than it can hold")]
    [DataRow(", set: {k: 0.05 1/s}", "", "it has set k")]
    [DataRow("end: 200 s", "end: 160 s", "saved at t = 160 s, but the run ends at t = 160 s")]
    [DataRow("end: 200 s", "start: 170 s, end: 200 s", "starts later")]
    public void AStateThatDoesNotFitIsRefused(string text, string edited, string words)
    {
        PlantState state = SavedAt(160);
        Assert.Contains(words, Assert.ThrowsExactly<FlowsheetException>(() => RunPart(Reactor.Replace(text, edited), state)).Message);
    }

    [TestMethod]
    [DataRow("\"version\": 1", "\"version\": 2, \"more\": 0", "has version 2")]
    [DataRow("flowsheet-state", "other", "not a saved state")]
    [DataRow("\"time\": 100", "\"time\": \"noon\"", "state.json:4:1: error: This state is damaged at 'time'")]
    [DataRow("\"time\": 100", "\"time\": 130", "damaged in 'late'")]
    [DataRow("\"time\": 100,", "", "lacks one of its parts")]
    [DataRow("\"time\": 100", "\"time\": 1e999", "damaged")]
    [DataRow("\"held\": {}", "\"held\": null", "damaged at 'held'")]
    [DataRow("\"held\": {}", "\"held\": {", "not JSON")]
    public void ADamagedFileIsRefused(string text, string edited, string words)
    {
        using var folder = new Cli.Workspace();
        string path = folder.Write(SavedAt(100).ToJson().Replace(text, edited), "state.json");
        Assert.Contains(words, Assert.ThrowsExactly<FlowsheetException>(() => PlantState.Load(path)).Message);
    }

    /// <summary>Written out by the format's description, with no hints, so that a change of the format or of a name shows.</summary>
    [TestMethod]
    public void AFileOfVersionOneOpens()
    {
        PlantState state = PlantState.Parse("""
            {
              "format": "flowsheet-state", "version": 1, "time": 160, "start": 0, "rtol": 1e-6,
              "states": {"R.volume": 0.1, "R.amount.A": 0.05, "T.volume": 1.16, "T.amount.A": 0},
              "held": {}, "set": {"k": 0.04}, "happened": ["faster"], "hints": {},
              "delays": {"late": {"dead_time": 20, "pieces": [[140, 20, 7, 7, 7, 7, 7, 7]], "breaks": []}}
            }
            """);
        RunPart(Reactor, state).Result
            .Closes()
            .Has("late", [7, 7, 1.18])
            .Follows("c", time => 0.5 * Math.Exp(-0.05 * (time - 160)));
    }

    private static PlantState SavedAt(double end) => RunPart(Reactor, null, $"simulation.end={end} s").State;

    private static (RunResult Result, PlantState State) RunPart(string yaml, PlantState from, params string[] set)
    {
        var options = new LoadOptions();
        foreach (string[] pair in set.Select(text => text.Split('=', 2))) options.Set[pair[0]] = pair[1];
        RunResult result = Plant.Parse(yaml, options).Run(new RunOptions { StartFrom = from, KeepFinalState = true });
        return (result, PlantState.Parse(result.FinalState.ToJson()));
    }
}
