using Flowsheet.Cli.Writing;
using Flowsheet.Studies.Sweeps;

namespace Flowsheet.Cli.Reports.Studies;

/// <summary>A sweep's cases with what is said of them, for the terminal, the files and the page alike.</summary>
internal sealed class FinishedSweep
{
    public FinishedSweep(Plant plant, SweepPlan plan, CaseStore store, SweepWork work)
    {
        (Plant, Plan, Store, Work) = (plant, plan, store, work);
        Statistics = new SweepStatistics(plan, store.Results());
        (Status, ExitCode) = work.Left > 0 ? ("interrupted", ExitCode.Interrupted)
            : Statistics.Unbalanced > 0 ? ("unbalanced", ExitCode.Untrusted)
            : Statistics is { Done: 0, Failed: > 0 } ? ("failed", ExitCode.SolverFailed)
            : ("done", ExitCode.Done);
        Warnings = [.. plan.Model.Warnings];
        if (Statistics.Failed > 0 && ExitCode != ExitCode.SolverFailed)
            Warnings.Add($"{Figures.Count(Statistics.Failed, "case")} failed, and the figures cover only the rest. {Example(RunStatus.Failed)}".TrimEnd());
        if (Statistics.FirstWarned is { } warned)
            Warnings.Add($"{Figures.Count(Statistics.Warned, "case")} gave warnings. In {Label(warned.Index)}: {warned.Warnings[0]}");
    }

    public Plant Plant { get; }

    public SweepPlan Plan { get; }

    public CaseStore Store { get; }

    public SweepWork Work { get; }

    public SweepStatistics Statistics { get; }

    public string Status { get; }

    public ExitCode ExitCode { get; }

    public List<string> Warnings { get; }

    /// <summary>"200 cases: 198 done, 2 failed".</summary>
    public string Tally
    {
        get
        {
            (int Count, string Word)[] parts = [(Statistics.Done, "done"), (Statistics.Failed, "failed"), (Statistics.Unbalanced, "unbalanced"),
                (Work.Left, "not run")];
            int all = parts.Sum(part => part.Count);
            return Figures.Count(all, "case") + (all == Statistics.Done
                ? " done"
                : ": " + string.Join(", ", parts.Where(part => part.Count > 0).Select(part => $"{part.Count:N0} {part.Word}")));
        }
    }

    public string Effort => string.Join(' ', new[]
    {
        Work.Ran > 0 ? $"Ran {Figures.Count(Work.Ran, "case")} in {Figures.Seconds(Work.Seconds)} with {Figures.Count(Work.Jobs, "job")}." : null,
        Work.Resumed > 0 ? $"Found {Figures.Count(Work.Resumed, "case")} on disk." : null,
    }.OfType<string>());

    public (Ink Ink, string Headline, string Detail) Verdict => (
        ExitCode is ExitCode.Untrusted or ExitCode.SolverFailed ? Ink.Bad : Statistics.Failed + Work.Left > 0 ? Ink.Doubtful : Ink.Good,
        Tally + ".",
        Statistics.Done + Statistics.Unbalanced == 0 ? ""
            : $"The largest balance error in any case is {Figures.Short(Statistics.Closure, 2)} of turnover; an independent audit finds {Figures.Short(Statistics.Audit, 2)}.");

    public static string Word(RunStatus status) => status switch { RunStatus.Done => "done", RunStatus.Failed => "failed", _ => "unbalanced" };

    public string? Problem(bool canResume) => ExitCode switch
    {
        ExitCode.Interrupted =>
            $"Interrupted with {Figures.Count(Work.Left, "case")} to go. {(canResume ? "The same command resumes it." : "With --out DIR a sweep can be resumed.")}",
        ExitCode.Untrusted => $"The balance does not close in {Figures.Count(Statistics.Unbalanced, "case")}. {Example(RunStatus.Unbalanced)}".TrimEnd(),
        ExitCode.SolverFailed => $"Every case failed. {Example(RunStatus.Failed)}",
        _ => null,
    };

    /// <summary>"k = 2 1/h, size = 1 L".</summary>
    public string Values(int index) =>
        string.Join(", ", Plan.Axes.Select((axis, i) => $"{axis.Knob.Name} = {Figures.Short(Plan.Shown(index, i))} {axis.Knob.Unit.Text}".TrimEnd()));

    private string Label(int index) => $"case {index} ({Values(index)})";

    private string Example(RunStatus status) =>
        Statistics.Troubled.Find(result => result.Status == status) is { } first ? $"In {Label(first.Index)}: {first.Problem}" : "";
}
