using Flowsheet.Cli.Writing;

namespace Flowsheet.Cli.Reports.Studies;

/// <summary>One figure of one output, over the cases.</summary>
/// <param name="Column">The output.</param>
/// <param name="Figure">"final", "max", "min" or "mean".</param>
/// <param name="Spread">Its values.</param>
internal sealed record FigureSpread(OutputColumn Column, string Figure, SweepSpread Spread)
{
    public bool Varies => Spread.VarianceShares.Count > 0;
}

/// <summary>A sweep's result with what is said of it, for the terminal, the files and the page alike.</summary>
internal sealed class FinishedSweep(Plant plant, SweepResult result, bool canResume)
{
    private const int MaxNotDoneListed = 50;

    public Plant Plant => plant;

    public SweepResult Result => result;

    public Outcome Outcome => Outcome.Of(result.Status);

    public string? Problem => result.Status switch
    {
        RunStatus.Interrupted when canResume => $"{result.Problem} The same command resumes it.",
        RunStatus.Interrupted => $"{result.Problem} With --out DIR a sweep can be resumed.",
        _ => result.Problem,
    };

    /// <summary>The first cases that failed or did not balance.</summary>
    public List<SweepCase> NotDone => field ??= [.. result.Cases
        .Where(one => one.Status != RunStatus.Done)
        .Take(Math.Min(MaxNotDoneListed, result.Failed + result.Unbalanced))];

    /// <summary>Each figure of each output in turn.</summary>
    public IEnumerable<FigureSpread> Spreads => result.Outputs.SelectMany((output, i) => new FigureSpread[]
    {
        new(plant.Columns[i], "final", output.Final),
        new(plant.Columns[i], "max", output.Max),
        new(plant.Columns[i], "min", output.Min),
        new(plant.Columns[i], "mean", output.Mean),
    });

    public IEnumerable<string> ParameterTitles =>
        result.Parameters.Select(parameter => Figures.Titled(parameter.Name, parameter.Unit));

    /// <summary>"200 cases: 198 done, 2 failed".</summary>
    public string Tally
    {
        get
        {
            (int Count, string Word)[] kinds =
            [
                (result.Done, "done"),
                (result.Failed, "failed"),
                (result.Unbalanced, "unbalanced"),
                (result.Left, "not run"),
            ];
            int all = kinds.Sum(kind => kind.Count);
            if (all == result.Done) return $"{Figures.Count(all, "case")} done";

            IEnumerable<string> counts = kinds.Where(kind => kind.Count > 0)
                .Select(kind => $"{kind.Count:N0} {kind.Word}");
            return $"{Figures.Count(all, "case")}: {string.Join(", ", counts)}";
        }
    }

    public string Effort
    {
        get
        {
            string ran = $"Ran {Figures.Count(result.Ran, "case")} in {Figures.Seconds(result.Seconds)} "
                + $"with {Figures.Count(result.Jobs, "job")}.";
            string found = $"Found {Figures.Count(result.Resumed, "case")} on disk.";
            return $"{(result.Ran > 0 ? ran : "")} {(result.Resumed > 0 ? found : "")}".Trim();
        }
    }

    public Verdict Judge()
    {
        Ink ink = result switch
        {
            { Status: RunStatus.Unbalanced or RunStatus.Failed } => Ink.Bad,
            { Failed: 0, Left: 0 } => Ink.Good,
            _ => Ink.Doubtful,
        };
        bool anyRanToEnd = result.Done + result.Unbalanced > 0;
        string balance = $"The largest balance error in any case is {Figures.Short(result.Closure, 2)} of turnover; "
            + $"an independent audit finds {Figures.Short(result.Audit, 2)}.";
        return new Verdict(ink, Tally + ".", anyRanToEnd ? balance : "");
    }

    /// <summary>"k = 2 1/h, size = 1 L".</summary>
    public string Values(SweepCase one) => string.Join(", ", result.Parameters.Select((parameter, i) =>
        $"{parameter.Name} = {Figures.Short(one.Parameters[i])} {parameter.Unit}".TrimEnd()));
}
