using Flowsheet.Cli.Writing;

namespace Flowsheet.Cli.Reports;

/// <summary>A run with its rows, and the words and tables that the terminal and the page share.</summary>
/// <param name="Plant">What was run.</param>
/// <param name="Result">Without rows.</param>
/// <param name="Rows">In the order of the result's outputs.</param>
/// <param name="Seconds">The least over all repeats.</param>
internal sealed record FinishedRun(Plant Plant, RunResult Result, RowStore Rows, double Seconds)
{
    /// <summary>
    /// A dip below zero by less than this fraction of the greatest value is lost in the last digit of that.
    /// </summary>
    private const double LastDigit = 1e-15;

    public bool EndedEarly => Result.Status is RunStatus.Failed or RunStatus.Interrupted;

    /// <summary>"Ran to 3600 s."</summary>
    public string Ending
    {
        get
        {
            string verb = Result.Status switch
            {
                RunStatus.Failed => "Could not go on after",
                RunStatus.Interrupted => "Interrupted at",
                _ => "Ran to",
            };
            return $"{verb} {Figures.Short(Result.EndTime)} {Result.TimeUnit}.";
        }
    }

    /// <summary>"33 steps (0 rejected), 200 evaluations".</summary>
    public string Work
    {
        get
        {
            SolverReport solver = Result.Solver;
            string steps = $"{Figures.Count(solver.Steps, "step")} ({solver.Rejected:N0} rejected)";
            string work = $"{steps}, {Figures.Count(solver.Evaluations, "evaluation")}";
            if (solver.Jacobians == 0) return work;
            return $"{work}, {Figures.Count(solver.Jacobians, "Jacobian")}, "
                + $"{Figures.Count(solver.Factorizations, "factorisation")}";
        }
    }

    /// <summary>An output's least value, for a table.</summary>
    public static string Least(Output output)
    {
        bool isRoundOff = output.Min < 0 && -output.Min < LastDigit * output.Max;
        return Figures.Short(isRoundOff ? 0 : output.Min);
    }

    public static bool Changes(Output output) => !Figures.AreSame(output.Max, output.Min);

    /// <summary>
    /// An output to chart: its rows, thinned if they are many and filled in from the frames if they are few, with its
    /// extremes.
    /// </summary>
    public Curve CurveOf(int column, int maxRows)
    {
        Curve curve = column < Rows.Outputs ? Thinning.Of(Rows, column, maxRows) : new Curve([], []);
        if (curve.Times.Length < Result.Frames.Count) curve = curve.MergedWith(CurveOfFrames(column));

        // Both extremes may be the two sides of one jump. The one added last comes first, and should be the side nearer
        // the start.
        Output output = Result.Outputs[column];
        bool startsLow = output.Initial - output.Min < output.Max - output.Initial;
        return startsLow ? curve.WithMax(output).WithMin(output) : curve.WithMin(output).WithMax(output);
    }

    /// <summary>A row for each name, so that a switch that flips a thousand times takes one line.</summary>
    public TextTable EventTable(int maxNames, int maxTimes)
    {
        var byName = Result.Events.ToLookup(happening => happening.Name, happening => happening.Time);
        var table = new TextTable("<event", "count", $"<at [{Result.TimeUnit}]");
        foreach (var times in byName.Take(maxNames))
        {
            int count = times.Count();
            string first = string.Join(", ", times.Take(maxTimes).Select(time => Figures.Short(time)));
            table.Add(times.Key, $"{count:N0}", count > maxTimes ? $"{first} and {count - maxTimes:N0} more" : first);
        }

        if (byName.Count > maxNames) table.Add($"and {byName.Count - maxNames:N0} more");
        return table;
    }

    private Curve CurveOfFrames(int column) => new(
        [.. Result.Frames.Select(frame => frame.Time)],
        [.. Result.Frames.Select(frame => frame.Outputs[column])]);
}
