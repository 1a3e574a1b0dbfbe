using Flowsheet.Cli.Reports.Pages;
using Flowsheet.Cli.Writing;

namespace Flowsheet.Cli.Reports;

/// <summary>The summary, JSON, files and page of <c>verify</c>.</summary>
internal sealed class VerifyReport(Plant plant, VerifyResult result, double accept)
{
    private const int MaxOutputsOnPage = 500;
    private const int MaxOutputsCharted = 6;
    private const int MaxPointsInLine = 2000;

    private const string NotTested = "This tests that the equations were solved, not that they describe your plant.";

    /// <summary>Why the run is not trusted, and what setting would be enough.</summary>
    public string? ProblemWithAdvice => result.Problem is null ? null : $"{result.Problem} {Advice}".TrimEnd();

    private string Advice => result switch
    {
        { SufficientTolerance: { } tolerance } => $"--rtol {Figures.Short(tolerance)} is enough.",
        { SufficientStep: { } step } => $"--step \"{Figures.Short(step)} {plant.TimeUnit}\" is enough.",
        { ReferencesAgree: true } when result.Errors.Any(error => !error.IsAccepted) =>
            "No setting of this method that was tried is enough: try --method rosenbrock with a tighter --rtol.",
        _ => "",
    };

    private IReadOnlyList<string> PhysicsWarnings => result.Run.PhysicsWarnings;

    private double GreatestStiffness =>
        result.Stiffness.Count > 0 ? result.Stiffness.Max(sample => sample.Ratio) : double.NaN;

    private string Basis =>
        $"Checked against {string.Join(" and ", result.ReferenceMethods)} "
        + $"at rtol {Figures.Short(result.ReferenceTolerance)}. "
        + $"An error is relative to the output's greatest size, and under {Figures.Short(accept)} is accepted.";

    public void Summarise(Terminal terminal)
    {
        Verdict verdict = Judge();
        terminal.Title(plant.Name);
        terminal.Say(verdict.Headline, verdict.Ink);
        foreach (string warning in PhysicsWarnings) terminal.Say("  " + warning, Ink.Doubtful);
        if (result.Reference is null) return;

        terminal.Say();
        ErrorTable(RunSummary.MaxOutputs).Write(terminal.Out);
        if (result.Errors.Count > RunSummary.MaxOutputs)
            terminal.Note($"These are the worst of {result.Errors.Count:N0}: --out DIR or --json gives them all.");
        terminal.Say();
        terminal.Paragraph($"{Basis} {DescribeStiffness()}");
        terminal.Say(NotTested);
    }

    public void WriteJson(JsonWriter json)
    {
        json.Flag("trusted", result.IsTrusted).Number("accept", accept).Number("stiffness_ratio", GreatestStiffness);
        if (result.Problem is { } problem) json.Text("problem", problem);
        json.Texts("physics_warnings", PhysicsWarnings);

        json.Object("errors");
        foreach (OutputError error in result.Errors)
        {
            json.Object(error.Name)
                .Number("absolute", error.Absolute)
                .Number("relative", error.Relative)
                .Number("time", error.Time)
                .Number("digits", error.Digits)
                .Number("uncertainty", error.Uncertainties.DefaultIfEmpty().Max())
                .Number("final_relative", error.FinalRelative)
                .End();
        }

        json.End();
        json.Object("references")
            .Texts("methods", result.ReferenceMethods)
            .Number("rtol", result.ReferenceTolerance)
            .Flag("agree", result.ReferencesAgree)
            .End();
        json.Object("stiffness")
            .Numbers("time", result.Stiffness.Select(sample => sample.Time))
            .Numbers("ratio", result.Stiffness.Select(sample => sample.Ratio))
            .End();
        if (result.SufficientTolerance is { } tolerance) json.Object("enough").Number("rtol", tolerance).End();
        if (result.SufficientStep is { } step) json.Object("enough").Number("step", step).End();
    }

    public void WriteTables(OutputFolder folder)
    {
        var csv = new CsvWriter(folder.Create("errors.csv"), [plant.TimeTitle(), .. plant.OutputTitles()]);
        int rows = result.Errors is [var first, ..] ? first.Differences.Count : 0;
        for (int row = 0; row < rows; row++)
        {
            csv.Number(result.Run.Time[row]);
            foreach (OutputError error in result.Errors) csv.Number(error.Differences[row]);
            csv.EndRow();
        }
    }

    public ReportPage Page()
    {
        // The warnings of the physics are what the headline speaks of, so they come first.
        var page = new ReportPage(plant, "Verification")
            .Verdict(Judge())
            .Warnings([.. PhysicsWarnings, .. result.Warnings.Except(PhysicsWarnings)]);
        if (result.Reference is not { } reference) return page;

        page.Section("Errors").Table(ErrorTable(MaxOutputsOnPage)).Note($"{Basis} {NotTested}");
        page.Section("Along the run")
            .Charts(WorstFirst().Take(MaxOutputsCharted).SelectMany(output => ChartsOf(output, reference)));

        var stiffness = new Chart("Stiffness ratio", plant.TimeTitle(), "fastest rate / slowest")
        {
            LogY = true,
            OverTime = true,
        };
        stiffness.Line(
            "ratio",
            [.. result.Stiffness.Select(sample => sample.Time)],
            [.. result.Stiffness.Select(sample => sample.Ratio)]);
        return page.Section("Stiffness")
            .Charts(stiffness)
            .Note($"{DescribeStiffness()} Above about 1,000, an explicit method takes far more steps than accuracy needs.");
    }

    private Verdict Judge()
    {
        if (result.IsOutOfTime) return new Verdict(Ink.Bad, "The run could not be checked in time.", ProblemWithAdvice!);
        if (!result.IsTrusted) return new Verdict(Ink.Bad, "The run cannot be trusted.", ProblemWithAdvice!);
        if (PhysicsWarnings.Count > 0)
            return new Verdict(Ink.Doubtful, "The numbers hold, but the result may not be physically possible.", "");
        if (result.Errors.Count == 0) return new Verdict(Ink.Good, "The run has no outputs to judge.", "");

        string digits = Figures.Count(result.Errors.Min(error => error.Digits), "digit");
        return new Verdict(
            Ink.Good,
            $"The run can be trusted: every output holds {digits} or more, so its settings are enough.",
            "");
    }

    private string DescribeStiffness()
    {
        if (result.Stiffness.Count == 0) return "";
        string least = Figures.Short(result.Stiffness.Min(sample => sample.Ratio), 3);
        string greatest = Figures.Short(GreatestStiffness, 3);
        return least == greatest
            ? $"The stiffness ratio is {greatest} throughout."
            : $"The stiffness ratio is from {least} to {greatest} along the run.";
    }

    private IEnumerable<int> WorstFirst() =>
        Enumerable.Range(0, result.Errors.Count).OrderByDescending(i => result.Errors[i].Relative);

    private TextTable ErrorTable(int maxOutputs)
    {
        var table = new TextTable(
            "<output", "<unit", "error", "relative", Figures.Titled("worst at", plant.TimeUnit), "digits", "<");
        foreach (int i in WorstFirst().Take(maxOutputs).Order())
        {
            OutputError error = result.Errors[i];
            string note = error switch
            {
                { ReferencesAgree: false } => "the references disagree",
                { IsAccepted: false } => "not trusted",
                _ => "",
            };
            table.Add(
                error.Name,
                plant.Columns[i].Unit,
                Figures.Short(error.Absolute, 2),
                Figures.Short(error.Relative, 2),
                Figures.Short(error.Time),
                $"{error.Digits}",
                note);
        }

        return table;
    }

    /// <summary>
    /// The output beside its reference, and its error. Of many rows, each stretch is drawn by the one where the error
    /// is greatest.
    /// </summary>
    private Chart[] ChartsOf(int output, RunResult reference)
    {
        OutputError error = result.Errors[output];
        int count = Math.Min(error.Differences.Count, error.Uncertainties.Count);
        List<int> rows = [.. Enumerable.Range(0, count)
            .Chunk(count / MaxPointsInLine + 1)
            .Select(stretch => stretch.MaxBy(row => error.Differences[row]))];

        List<double> Drawn(IReadOnlyList<double> column) => rows.ConvertAll(row => column[row]);
        List<double> Relative(IReadOnlyList<double> column) =>
            Drawn(column).ConvertAll(size => size > 0 ? size / error.Size : double.NaN);

        List<double> times = Drawn(result.Run.Time);
        Chart values = new Chart(error.Name, plant.TimeTitle(), Html.Unit(plant.Columns[output].Unit)) { OverTime = true }
            .Line("run", times, Drawn(result.Run.Outputs[output].Values))
            .Line("reference", times, Drawn(reference.Outputs[output].Values), dashed: true);
        if (error.Absolute == 0) return [values];

        Chart errors = new Chart($"Error of {error.Name}", plant.TimeTitle(), "relative") { LogY = true, OverTime = true }
            .Line("run", times, Relative(error.Differences))
            .Line("between the references", times, Relative(error.Uncertainties), dashed: true)
            .MarkY(accept, "accepted");
        return [values, errors];
    }
}
