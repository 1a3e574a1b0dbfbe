#nullable enable
using System.Runtime.CompilerServices;

namespace Flowsheet.Tests.Docs.PackageUser;

/// <summary>
/// A program that uses every public member added since the last release, on plants with known answers.
/// .ci/packages builds this folder against the packed library, outside the checkout, and names any member that it misses.
/// </summary>
internal static partial class Tour
{
    /// <summary>
    /// Water of 1 g/L passes a strainer, a type in C#, whose cake is 2 kg (1 - exp(-0.45 t / 1000 s)) at the file's values.
    /// </summary>
    private const string Strained = """
        components: [silt]
        units:
          river: {type: source, flow: 1 L/s, concentration: {silt: 1 g/L}}
          S: {type: strainer, capacity: 2 kg, efficiency: 0.9}
          works: {type: sink}
        streams: [river -> S -> works]
        simulation: {end: 1 h, every: 0.5 h}
        outputs: {cake: S.cake.silt in kg}
        sweep: {vary: {river.flow: [1 L/s, 2 L/s, 3 L/s]}}
        fit: {data: cake.csv, estimate: {S.efficiency: {min: 0, max: 1}}}
        """;

    /// <summary>It settles at a level of (q / 10 L/s)^2 m, with a time constant of 400 s times the root of that.</summary>
    private const string Tank = """
        parameters: {q: 10 L/s}
        units:
          feed: {type: source, flow: q}
          T: {type: tank, area: 2 m^2, height: 9 m, initial: {level: 1 m}}
          O: {type: orifice, coefficient: 0.01 m^2.5/s}
          drain: {type: sink}
          meter: {type: lag, input: T.level, time: 10 s}
        streams: [feed -> T -> O -> drain]
        simulation: {end: 100 s, every: 50 s}
        outputs: {h: T.level in cm}
        """;

    /// <summary>Throws at the first answer that is wrong.</summary>
    public static void Run(string folder)
    {
        Plant strained = LoadStrained(folder);
        Plant tank = Plant.Parse(Tank);
        Describe(tank, strained);
        Simulate(tank);
        CarryOn(strained, folder);
        Steer(strained);
        Refuse(tank);
        Analyse(tank);
        AnalyseOwnType(strained);
        Sweep(strained, folder);
        Fit(strained);
    }

    private static double Cake(double hours, double litresASecond = 1, double efficiency = 0.9) =>
        2 * (1 - Math.Exp(-efficiency * litresASecond * 3.6 * hours / 2));

    private static Plant LoadStrained(string folder)
    {
        IEnumerable<string> rows = new[] { 0.25, 0.5, 1 }.Select(hours => FormattableString.Invariant($"{hours},{Cake(hours, efficiency: 0.6)}"));
        File.WriteAllLines(Path.Join(folder, "cake.csv"), ["time [h],cake [kg]", .. rows]);
        File.WriteAllText(Path.Join(folder, "strained.yaml"), Strained);
        return Plant.Load(Path.Join(folder, "strained.yaml"), new LoadOptions { Types = { new Strainer() } });
    }

    private static void Describe(Plant tank, Plant strained)
    {
        Expect(tank is { TimeUnit: "s", SourceText: Tank, Columns: [{ Name: "h", Unit: "cm", Kind: "length" }] });
        Expect(strained.Files.Select(Path.GetFileName).SequenceEqual(["strained.yaml", "cake.csv"]));
        Expect(Plant.JsonSchema().Contains("\"streams\""));

        PlantLayout layout = tank.Layout;
        Expect(layout.Units[1] is { Name: "T", Type: "tank", Shape: null or "cylinder", Height: 9 });
        Expect(layout.Streams[1] is { From: 1, FromPort: null, To: 2, ToPort: null });
        Expect(layout is { Signals: [(1, 4)], FlowUnit: "m^3/s" });

        TableReport data = strained.Check().Tables.Single();
        Expect(data is { Name: "fit", Origin: null, Notes.Count: > 0 } && data.File == strained.Files[1]);
        Expect(data.Columns is [{ Name: "cake", Unit: "kg", Values: 3, Gaps: 0, From: 0.25, To: 1, LongestInterval: 0.5 }]);
        Expect(data.Columns[0].TimeColumn.Contains("time"));

        CheckResult check = tank.Check();
        Expect(check.States.Count == 2 && check.Flows[0].Stream == "feed -> T");
        Expect(check is { Reductions: [], Recycles: [], Loops: [], Pressures: [], Warnings: [] });
        Expect(check.Equations.Any(equation => equation.StartsWith("der(", StringComparison.Ordinal)));
    }

    private static void Simulate(Plant tank)
    {
        List<double> times = [];
        List<string> log = [];
        double done = 0;
        RunResult run = tank.Run(new RunOptions
        {
            Set = { ["q"] = "0" },
            KeepRows = false,
            Frames = 2,
            OnRow = (time, _) => times.Add(time),
            Progress = fraction => done = fraction,
            Log = log.Add,
        });

        // The root of the level falls by 1/400 a second.
        Near(100 * 0.75 * 0.75, run["h"].Final);
        Expect(times is [0, 50, 100] && run is { Time: [], EndTime: 100, PhysicsWarnings: [], Solver.RelativeTolerance: 1e-6 });
        Expect(log.Count > 0 && done is >= 0 and <= 1);

        DiagramFrame last = run.Frames[1];
        Near(100, last.Time);
        Near(0.75 * 0.75, last.Levels[1]);
        Near(0.0075, last.Flows[1]);
        Near(run["h"].Final, last.Outputs[0]);

        BalanceLine volume = run.Balance.Plant[0];
        Expect(!volume.Excused && volume.Closure <= run.Balance.ClosureLimit && volume.Audit <= run.Balance.AuditLimit);
    }

    private static void CarryOn(Plant strained, string folder)
    {
        var halfway = new LoadOptions { Types = { new Strainer() }, Set = { ["simulation.end"] = "0.5 h" } };
        PlantState state = Plant.Load(strained.Files[0], halfway).Run(new RunOptions { KeepFinalState = true }).FinalState!;
        state.Save(Path.Join(folder, "state.json"));
        state = PlantState.Parse(PlantState.Load(Path.Join(folder, "state.json")).ToJson());

        Near(1800, state.Seconds);
        Near(Cake(1), strained.Run(new RunOptions { StartFrom = state })["cake"].Final);
    }

    private static void Steer(Plant strained)
    {
        LiveRun live = strained.Start(new LiveOptions { Inputs = { ["river.flow"] = "L/s" } });
        Expect(live.AdvanceTo(0.5) && live is { Time: 0.5, TimeUnit: "h" });
        PlantState halfway = live.Save();

        // Half an hour at 3 L/s brings as much as an hour and a half at 1 L/s.
        live.Set("river.flow", 3);
        live.AdvanceTo(1);
        Near(1000 * Cake(2), live.Read("cake", "g"));
        Expect(live.Result() is { Status: RunStatus.Done, Balance.Closure: < 1e-9 });

        live.Restore(halfway);
        Near(Cake(0.5), live.Read("S.cake.silt", "kg"));
        Near(0.5, strained.Start(new LiveOptions { StartFrom = halfway }).Time);

        // x = 1 / (1 - t) has no value at 1 s.
        LiveRun runaway = Plant.Parse("""
            check_dimensions: false
            units: {m: {type: equations, variables: {x: 1}, equations: ["der(x) = x^2"]}}
            simulation: {end: 2}
            """).Start();
        Catch<LiveRunException>(() => runaway.AdvanceTo(2));
    }

    private static void Refuse(Plant tank)
    {
        var refusal = Catch<OptionException>(() => tank.Linearize(new LinearizeOptions { At = "soon" }));
        Expect(refusal.Message == $"At {refusal.Reason}. {refusal.Fix}");

        var wrong = new LoadOptions { SetLabel = "the form's", Set = { ["flow"] = "1" } };
        Expect(Catch<FlowsheetException>(() => Plant.Parse(Tank, wrong)).Errors[0].File == "the form's flow");
        Expect(Spelling.Closest("levle", ["level", "volume"]) == "level");
    }

    private static T Catch<T>(Action action)
        where T : Exception
    {
        try
        {
            action();
        }
        catch (T caught)
        {
            return caught;
        }

        throw new InvalidOperationException($"Expected a {typeof(T).Name}.");
    }

    private static void Expect(bool holds, [CallerArgumentExpression(nameof(holds))] string what = "")
    {
        if (!holds) throw new InvalidOperationException($"Expected {what}.");
    }

    /// <summary>To twenty times the default tolerance.</summary>
    private static void Near(double expected, double actual, [CallerArgumentExpression(nameof(actual))] string what = "") =>
        Expect(Math.Abs(actual - expected) <= 2e-5 * Math.Abs(expected), $"{what} to be {expected}, not {actual}");
}
