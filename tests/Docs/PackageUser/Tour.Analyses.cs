#nullable enable
namespace Flowsheet.Tests.Docs.PackageUser;

internal static partial class Tour
{
    /// <summary>It is steady at x = ±sqrt(p), which meet in a fold at p = 0.</summary>
    private const string Fold = """
        check_dimensions: false
        parameters: {p: 4}
        units: {m: {type: equations, variables: {x: {initial: 1, min: -5, max: 5}}, equations: ["der(x) = p - x^2"]}}
        outputs: {x: m.x}
        """;

    private static readonly CancellationToken Cancelled = new(canceled: true);

    private static void Analyse(Plant tank)
    {
        Settle(tank);
        SearchAndFollow(Plant.Parse(Fold));
        Linearize(tank);
        Catch<OperationCanceledException>(() => tank.Steady(new SteadyOptions { All = true, Cancellation = Cancelled }));
        Catch<OperationCanceledException>(() => tank.Linearize(new LinearizeOptions { At = "1 s", Cancellation = Cancelled }));
        Catch<OperationCanceledException>(() => tank.Verify(new VerifyOptions { Cancellation = Cancelled }));
    }

    private static void Settle(Plant tank)
    {
        SteadyResult steady = tank.Steady();
        Expect(steady is { Problem: null, Warnings: [], Method: "auto", Branch: null, States: [{ IsReached: true }] });

        SteadyState state = steady.States[0];
        Near(100, state["h"]);
        Near(0.01, state.Frame.Flows[1]);
        Expect(state.Stability is { IsStable: true, IsComplete: true });
        Near(400.0 / 10, state.Stability.StiffnessRatio);
    }

    private static void SearchAndFollow(Plant fold)
    {
        SteadyResult newton = fold.Steady(new SteadyOptions { Method = "newton", KeepIterates = true });
        Expect(newton is { IterateNames: ["x"], Iterates: [[1], [2.5], ..], Iterations: > 2 });

        SteadyResult all = fold.Steady(new SteadyOptions { All = true });
        Expect(all is { States.Count: 2, Starts: > 1 });
        Near(-2, all.States[0].Outputs[0]);

        SteadyBranch branch = fold.Steady(new SteadyOptions { Vary = "p", From = "4", To = "-1" }).Branch!;
        Expect(branch is { Name: "p", Unit: "", Folds: [{ Parameter: > -1e-9 and < 1e-9 }], HopfPoints: [] });
        Expect(branch.Curves.Single().All(point => point.IsStable == point.Outputs[0] > 0));
    }

    private static void Linearize(Plant tank)
    {
        LinearizeResult linear = tank.Linearize(new LinearizeOptions { Inputs = { "q" } });
        Expect(linear is { Problem: null, Warnings: [], Time: null, Inputs: ["q"], States: ["T.level", _], D: [[0]] });
        Near(-1.0 / 400, linear.A[0][0]);
        Near(1.0 / 2, linear.B[0][0]);
        Near(1, linear.C[0][0]);
        Near(100, linear.OutputValues[0]);
        Near(-1.0 / 400, linear.Stability.Eigenvalues[0].Real);
        Expect(linear.Stability.DominantUnits is ["T", "meter"]);

        // No output shows the meter, so its pole is a zero.
        Near(-1.0 / 10, linear.Zeros!.Single().Real);
    }

    private static void AnalyseOwnType(Plant strained)
    {
        Expect(strained.Check().States is ["S.cake.silt"]);
        Near(2, strained.Steady().States[0]["cake"]);
        Near(-0.9 * 3.6 / 2, strained.Linearize(new LinearizeOptions { At = "30 min" }).Stability.Eigenvalues[0].Real);

        var coarse = new LoadOptions { Types = { new Strainer() }, Set = { ["simulation.method"] = "euler", ["simulation.step"] = "0.5 h" } };
        Verify(Plant.Load(strained.Files[0], coarse));
    }

    private static void Verify(Plant coarse)
    {
        List<string> log = [];
        double done = 0;
        VerifyResult verdict = coarse.Verify(new VerifyOptions
        {
            Accept = 0.01,
            TimeLimit = TimeSpan.FromHours(1),
            Progress = fraction => done = fraction,
            Log = log.Add,
        });
        Expect(verdict is { IsTrusted: false, Problem: not null, IsOutOfTime: false, ReferencesAgree: true });
        Expect(verdict is { ReferenceMethods: ["rosenbrock", "bdf"], ReferenceTolerance: < 1e-9, Stiffness: [(0, 1), ..] });
        Expect(verdict is { SufficientTolerance: null, SufficientStep: < 0.5 } && done == 1 && log.Count > 3);
        Expect(verdict.Warnings.SequenceEqual(verdict.Run.Warnings));
        Near(Cake(1), verdict.Reference!["cake"].Final);

        // Each of Euler's steps takes 0.81 of the way to 2 kg.
        OutputError error = verdict.Errors[0];
        Expect(error is { Name: "cake", Time: 0.5, Digits: 0, IsAccepted: false, ReferencesAgree: true, Uncertainties: [0, < 1e-8, _] });
        Near(1.62 - Cake(0.5), error.Absolute);
        Near(error.Absolute, error.Differences[1]);
        Near(Cake(1), error.Size);
        Near(error.Absolute / error.Size, error.Relative);
        Near(2 * (1 - 0.19 * 0.19) / Cake(1) - 1, error.FinalRelative);
    }
}
