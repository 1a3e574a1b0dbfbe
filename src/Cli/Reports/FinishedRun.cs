using Flowsheet.Cli.Writing;

namespace Flowsheet.Cli.Reports;

/// <summary>A run with its rows, and the words and tables that the terminal and the page share.</summary>
/// <param name="Plant">What was run.</param>
/// <param name="Result">Without rows.</param>
/// <param name="Rows">In the order of the result's outputs.</param>
/// <param name="Seconds">The least over all repeats.</param>
internal sealed record FinishedRun(Plant Plant, RunResult Result, RowStore Rows, double Seconds)
{
    public string Status => StatusName(Result.Status);

    public ExitCode ExitCode => Result.Status switch
    {
        RunStatus.Done => ExitCode.Done,
        RunStatus.Unbalanced => ExitCode.Untrusted,
        RunStatus.Interrupted => ExitCode.Interrupted,
        _ => ExitCode.SolverFailed,
    };

    public bool EndedEarly => Result.Status is RunStatus.Failed or RunStatus.Interrupted;

    /// <summary>"Ran to 3600 s".</summary>
    public string Outcome => Result.Status switch { RunStatus.Failed => "Could not go on after", RunStatus.Interrupted => "Interrupted at", _ => "Ran to" }
        + $" {Figures.Short(Result.EndTime)} {Result.TimeUnit}";

    public string Work
    {
        get
        {
            var solver = Result.Solver;
            string linear = solver.Jacobians == 0 ? ""
                : $", {Figures.Count(solver.Jacobians, "Jacobian")}, {Figures.Count(solver.Factorizations, "factorisation")}";
            return $"{Figures.Count(solver.Steps, "step")} ({solver.Rejected:N0} rejected), {Figures.Count(solver.Evaluations, "evaluation")}{linear}";
        }
    }

    /// <summary>As JSON gives it.</summary>
    public static string StatusName(RunStatus status) => status switch
    {
        RunStatus.Done => "done",
        RunStatus.Unbalanced => "unbalanced",
        RunStatus.Interrupted => "interrupted",
        _ => "failed",
    };

    /// <summary>For a table: a dip below zero that is lost in the round-off of the greatest value is not shown.</summary>
    public static string Least(Output output) => Figures.Short(output.Min < 0 && -output.Min < 1e-15 * output.Max ? 0 : output.Min);

    /// <summary>By more than round-off.</summary>
    public static bool Changes(Output output) => !(output.Max - output.Min <= 1e-9 * Math.Abs(output.Max));

    /// <summary>An output to chart: its rows, thinned if they are many and filled in from the frames if they are few, with its extremes.</summary>
    public Curve CurveOf(int column, int mostRows)
    {
        var curve = column < Rows.Outputs ? Thinning.Of(Rows, column, mostRows) : new Curve([], []);
        var (frames, output) = (Result.Frames, Result.Outputs[column]);
        if (curve.Times.Length < frames.Count)
        {
            var between = new Curve(new double[frames.Count], new double[frames.Count]);
            for (int i = 0; i < frames.Count; i++)
                (between.Times[i], between.Values[i]) = (frames[i].Time, frames[i].Outputs[column]);
            curve = curve.With(between);
        }

        // Both extremes may be the two sides of one jump. The one added last comes first, and should be the side nearer the start.
        return output.Initial - output.Min < output.Max - output.Initial
            ? curve.Reaching(output.TimeOfMax, output.Max, +1).Reaching(output.TimeOfMin, output.Min, -1)
            : curve.Reaching(output.TimeOfMin, output.Min, -1).Reaching(output.TimeOfMax, output.Max, +1);
    }

    /// <summary>A row for each name, so that a switch that flips a thousand times takes one line.</summary>
    public TextTable EventTable(int mostNames, int mostTimes)
    {
        var times = new OrderedDictionary<string, List<string>>();
        for (int i = 0; i < Result.Events.Count; i++)
        {
            RunEvent happening = Result.Events[i];
            if (!times.TryGetValue(happening.Name, out var list))
                times[happening.Name] = list = [];
            list.Add(list.Count < mostTimes ? Figures.Short(happening.Time) : "");
        }

        var table = new TextTable("<event", "count", $"<at [{Result.TimeUnit}]");
        for (int i = 0; i < Math.Min(times.Count, mostNames); i++)
        {
            var (name, list) = times.GetAt(i);
            table.Add(name, $"{list.Count:N0}", Figures.Some(list, mostTimes));
        }

        if (times.Count > mostNames)
            table.Add($"and {times.Count - mostNames:N0} more");
        return table;
    }
}
