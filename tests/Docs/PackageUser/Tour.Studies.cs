#nullable enable
namespace Flowsheet.Tests.Docs.PackageUser;

internal static partial class Tour
{
    private static void Sweep(Plant strained, string folder)
    {
        string cases = Path.Join(folder, "cases");
        List<int> told = [];
        SweepResult part = strained.Sweep(new SweepOptions
        {
            Folder = cases,
            Fresh = true,
            Shard = new SweepShard(0, 2),
            Jobs = 1,
            TimeLimit = TimeSpan.FromHours(1),
            OnCase = (one, _) => told.Add(one.Index),
        });
        Expect(told is [0, 2] && part is { Status: RunStatus.Done, Ran: 2, Jobs: 1, Seconds: > 0 });

        SweepResult stored = strained.Sweep(new SweepOptions { Folder = cases, RunCases = false });
        Expect(stored is { Status: RunStatus.Interrupted, Problem: not null, Left: 1, Shards: [{ Index: 0, Count: 2 }] });
        Expect(strained.Sweep(new SweepOptions { Cancellation = Cancelled }).Left == 3);

        SweepResult whole = strained.Sweep(new SweepOptions { Folder = cases });
        Expect(whole is { Planned: 3, Done: 3, Failed: 0, Unbalanced: 0, Resumed: 2, Closure: < 1e-9, Audit: < 1e-4, Warnings: [] });
        Expect(whole.Parameters is [{ Name: "river.flow", Unit: "L/s", Values: [1, 2, 3], IsSampled: false }]);
        foreach (SweepCase one in whole.Cases)
        {
            Expect(one is { Status: RunStatus.Done, Problem: null, Warnings: [], Closure: < 1e-9, Audit: < 1e-4, Outputs.Count: 1 });
            Near(Cake(1, one.Parameters[0]), one["cake"].Final);
        }

        SweepOutput cake = whole.Outputs[0];
        Expect(cake is { Name: "cake", Min: { Sorted: [0, 0, 0], VarianceShares: [] } } && whole.BandCases == 3);
        Near(Cake(1, 2), cake.Final.Percentile(50));
        Near(Cake(1, 3), cake.Max.Percentile(100));
        Near(1, cake.Mean.VarianceShares[0]);
        Near(Cake(whole.BandTimes[50]), cake.Band(0)[50]);
    }

    private static void Fit(Plant strained)
    {
        List<string> log = [];
        FitResult fit = strained.Fit(new FitOptions { Log = log.Add });
        Expect(fit is { Status: RunStatus.Done, Problem: null, Warnings: [], HasConverged: true, IsIdentifiable: true });
        Expect(fit is { SumOfSquares: < 1e-14, ResidualDeviation: < 1e-7, DegreesOfFreedom: 2, Correlation: [[1]] });
        Expect(fit is { Starts: 1, WhyDifferences: null } && fit.Runs > fit.Iterations && log.Count == fit.Iterations + 1);
        Near(Cake(1, efficiency: 0.6), fit.Run!["cake"].Final);

        FitEstimate efficiency = fit["S.efficiency"];
        Expect(fit.Estimates is [{ Name: "S.efficiency", Unit: "", Start: 0.9, Bound: null }]);
        Near(0.6, efficiency.Value);
        Near(4.302653 * efficiency.StandardError, efficiency.Margin);

        FitSeries series = fit.Series[0];
        Expect(series is { Name: "cake", Unit: "kg", Times: [0.25, 0.5, 1], Weights: [1, 1, 1] });
        Near(series.Measured[1], series.Fitted[1]);
        Expect(series.Residuals.All(residual => Math.Abs(residual) < 1e-7));

        Catch<OperationCanceledException>(() => strained.Fit(new FitOptions { Cancellation = Cancelled }));
    }
}
