using Flowsheet.Tests.Cli;
using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Plants.Analysis;

/// <summary>What a program can do with one loaded plant, which a command does only once.</summary>
[TestClass]
public class LibraryUseTests
{
    /// <summary>c = exp(-q t / 1 L), with no volume under 0.</summary>
    private const string Washout = """
        parameters: {q: 1 L/min, spare: 0, warm: 20 degC}
        components: [salt]
        units:
          feed: {type: source, flow: q}
          R: {type: cstr, volume: 1 L, initial: {concentration: {salt: 1 g/L}}}
          drain: {type: sink}
        streams: [feed -> R -> drain]
        simulation: {end: 1 min}
        outputs: {c: R.concentration.salt in g/L, T: warm in K}

        """;

    [TestMethod]
    public void NewValuesCompileOnceAndLeaveThePlantAsItWas()
    {
        var counter = new CountedType();
        var plant = Plant.Parse(Washout.Replace("units:", "units:\n  x: {type: counted}"), new LoadOptions { Types = { counter } });

        Parallel.For(1, 9, flow =>
            plant.Run(new RunOptions { Set = { ["q"] = $"{60 * flow} L/h", ["R.volume"] = "4 L" } }).Closes().EndsAt("c", Math.Exp(-flow / 4.0)));

        Assert.AreEqual(2, counter.Writes);
        plant.Run().EndsAt("c", Math.Exp(-1));
        plant.Run(new RunOptions { Set = { ["warm"] = "212 degF", ["q"] = "0" } }).EndsAt("T", 373.15).EndsAt("c", 1);
    }

    [TestMethod]
    public void NewValuesGoWithASavedState()
    {
        var first = Plant.Parse(Washout).Run(new RunOptions { Set = { ["q"] = "2 L/min" }, KeepFinalState = true });
        Plant.Parse(Washout.Replace("end: 1 min", "end: 2 min"))
            .Run(new RunOptions { Set = { ["q"] = "0.5 L/min" }, StartFrom = first.FinalState })
            .Closes()
            .EndsAt("c", Math.Exp(-2.5));
    }

    [TestMethod]
    [DataRow("warn", "1 K", "Did you mean 'warm'?")]
    [DataRow("R.type", "1", "no such constant")]
    [DataRow("q", "2", "Give it in L/min")]
    [DataRow("q", "2 kg", "it is a mass")]
    [DataRow("q", "2,5 L/min", "not a number with its unit")]
    [DataRow("q", "NaN L/min", "not a number with its unit")]
    [DataRow("spare", "2 L/min", "give the file's value one")]
    public void ABadNewValueIsRefused(string name, string value, string words)
    {
        var plant = Plant.Parse(Washout);
        var refusal = Assert.ThrowsExactly<OptionException>(() => plant.Run(new RunOptions { Set = { [name] = value } }));
        Assert.AreEqual(nameof(RunOptions.Set), refusal.ParamName);
        Assert.Contains(words, refusal.Message);
    }

    [TestMethod]
    public void ANewValueIsHeldToItsFieldsRange()
    {
        var options = new RunOptions { Set = { ["R.volume"] = "-1 L" } };
        Assert.Contains("must be above 0", Assert.ThrowsExactly<FlowsheetException>(() => Plant.Parse(Washout).Run(options)).Message);
    }

    [TestMethod]
    public void ASweepOfTheStepChangesTheStep()
    {
        string euler = Washout.Replace("end: 1 min", "end: 1 min, method: euler, step: 1 s");
        SweepCase[] cases = [.. Plant.Parse(euler + "sweep: {vary: {simulation.step: [30 s, 15 s, 0 s, 1e-9 s]}}").Sweep().Cases];

        // Euler's method leaves (1 - h / 1 min) of the salt at each step.
        AreNear([Math.Pow(0.5, 2), Math.Pow(0.75, 4)], [cases[0]["c"].Final, cases[1]["c"].Final], 1e-12);
        Assert.Contains("must be above 0", cases[2].Problem);
        Assert.Contains("1,000,000,000 steps", cases[3].Problem);
    }

    [TestMethod]
    public void ANewToleranceReachesTheSolverAndIsHeldToItsRange()
    {
        var plant = Plant.Parse(Washout.Replace("end: 1 min", "end: 1 min, rtol: loose").Replace("spare: 0", "loose: 0.01"));
        RunResult At(string tolerance) => plant.Run(new RunOptions { Set = { ["loose"] = tolerance } });

        Assert.AreEqual(1e-11, At("1e-11").EndsAt("c", Math.Exp(-1), 1e-10).Solver.RelativeTolerance);
        Assert.Contains("from 1e-14 to 0.1", Assert.ThrowsExactly<FlowsheetException>(() => At("0.5")).Message);
    }

    [TestMethod]
    public void ARefusedStudyIsNotHeldAgainstLaterWork()
    {
        var plant = Plant.Parse(Washout + "sweep: {vary: {q: [1 kg]}}\nfit: {estimate: []}");
        Assert.HasCount(2, Assert.ThrowsExactly<FlowsheetException>(plant.Check).Errors);
        Assert.HasCount(1, Assert.ThrowsExactly<FlowsheetException>(() => plant.Sweep()).Errors);
        IsNear(-1, plant.Linearize(new LinearizeOptions { Inputs = { "q" } }).Stability.Eigenvalues.Single().Real);
    }

    [TestMethod]
    public void AStudysWarningsStayOutOfLaterRuns()
    {
        var plant = Plant.Parse(Washout + "sweep: {vary: {q: [2 L/min]}}", new LoadOptions { Set = { ["q"] = "1 L/min" } });
        Assert.Contains("the value from Set is not used", plant.Check().Warnings.Single());
        Assert.IsEmpty(plant.Run().Warnings);
    }

    [TestMethod]
    public void EveryMethodWorksOnSeveralThreadsAtOnce()
    {
        using var folder = new Workspace();
        folder.Write(FormattableString.Invariant($"time [min],c [g/L]\n0.5,{Math.Exp(-1.5)}\n1,{Math.Exp(-3)}\n"), "data.csv");
        var plant = Plant.Load(folder.Write(Washout + "sweep: {vary: {q: [2 L/min]}}\nfit: {data: data.csv, estimate: [q]}"));
        Action[] uses =
        [
            () => Assert.IsNotEmpty(plant.Check().Equations),
            () => IsNear(0, plant.Steady().States.Single()["c"], 1e-12),
            () => IsNear(-1, plant.Linearize().Stability.Eigenvalues.Single().Real),
            () => Assert.IsTrue(plant.Verify().IsTrusted),
            () => IsNear(Math.Exp(-2), plant.Sweep().Cases.Single()["c"].Final),
            () => IsNear(3, plant.Fit()["q"].Value),
            () => plant.Run(new RunOptions { Frames = 3 }).EndsAt("c", Math.Exp(-1)),
        ];
        Parallel.For(0, 4 * uses.Length, new ParallelOptions { MaxDegreeOfParallelism = uses.Length }, i => uses[i % uses.Length]());
    }

    [TestMethod]
    public void TheLibrarysMessagesNameNoFlag()
    {
        var plant = Plant.Parse(Washout);
        var filling = Plant.Parse(Samples.Filling.Replace("height: 4 m, ", ""));
        string[] messages =
        [
            Assert.Throws<Exception>(() => Plant.Parse(Washout, new LoadOptions { Set = { ["q.x"] = "1" } })).Message,
            Assert.Throws<Exception>(() => plant.Steady(new SteadyOptions { Method = "brent" })).Message,
            Assert.Throws<Exception>(() => plant.Steady(new SteadyOptions { Vary = "q", From = "1 L/s" })).Message,
            Assert.Throws<Exception>(() => plant.Linearize(new LinearizeOptions { At = "soon" })).Message,
            filling.Linearize().Problem,
            filling.Steady(new SteadyOptions { Method = "newton" }).Problem,
        ];
        foreach (string message in messages) Assert.DoesNotMatchRegex("--[a-z]", message);
    }

    [TestMethod]
    public void TheProgramThatUsesThePackageGetsItsAnswers()
    {
        using var folder = new Workspace();
        Docs.PackageUser.Tour.Run(folder.Root);
    }

    private sealed class CountedType() : Flowsheet.Units.UnitType("counted", "Counts how often the plant is compiled.")
    {
        private int writes;

        public int Writes => writes;

        public override IReadOnlyList<Flowsheet.Units.Field> Fields => [];

        public override void Write(Flowsheet.Units.Unit unit) => Interlocked.Increment(ref writes);
    }
}
