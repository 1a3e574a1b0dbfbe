using Flowsheet.Analysis;
using Flowsheet.Cli.Reports.Pages;
using Flowsheet.Cli.Writing;

namespace Flowsheet.Cli.Reports;

/// <summary>The summary, JSON, files and page of <c>verify</c>.</summary>
internal sealed class VerifyReport(Plant plant, Verification result)
{
    private const int MostCharts = 6, MostPoints = 2000;

    /// <summary>What setting would be enough; empty if none would help or none is needed.</summary>
    public string Advice => result switch
    {
        { Remedy.Tolerance: { } tolerance } => $"--rtol {Figures.Short(tolerance)} is enough.",
        { Remedy.Step: { } step } => $"--step \"{Figures.Short(step)} {plant.TimeUnit}\" is enough.",
        { ReferencesAgree: true } when result.Errors.Any(error => error.Relative >= result.Accept) =>
            "No setting of this method that was tried is enough: try --method rosenbrock with a tighter --rtol.",
        _ => "",
    };

    private string Headline => result switch
    {
        { IsTrusted: false } => "The run cannot be trusted.",
        { Errors: [] } => "The run has no outputs to judge.",
        _ => $"The run can be trusted: every output holds {Figures.Count(result.Errors.Min(error => error.Digits), "digit")} or more, so its settings are enough.",
    };

    private string Basis => $"Checked against {string.Join(" and ", result.ReferenceMethods)} at rtol {Figures.Short(result.ReferenceTolerance)}. "
        + $"An error is relative to the output's greatest size, and under {Figures.Short(result.Accept)} is accepted.";

    private string StiffnessText => result.Stiffness.Count == 0 ? ""
        : result.Stiffness.TrueForAll(sample => sample.Ratio > 0.999 * result.StiffnessRatio) ? $"The stiffness ratio is {Figures.Short(result.StiffnessRatio, 3)} throughout."
        : $"The stiffness ratio is from {Figures.Short(result.Stiffness.Min(sample => sample.Ratio), 3)} to {Figures.Short(result.StiffnessRatio, 3)} along the run.";

    public void Summarise(Terminal terminal)
    {
        terminal.Say(Plain.Line(plant.Name), Ink.Heading);
        terminal.Say(Headline, result.IsTrusted ? Ink.Good : Ink.Bad);
        if (result.Reference is null) return;
        terminal.Say();
        ErrorTable(RunSummary.MostOutputs).Write(terminal.Out);
        if (result.Errors.Length > RunSummary.MostOutputs) terminal.Say($"  These are the worst of {result.Errors.Length:N0}: --out DIR or --json gives them all.", Ink.Faint);
        terminal.Say();
        foreach (string line in Plain.Wrap($"{Basis} {StiffnessText}", 100)) terminal.Say(line);
    }

    public void WriteJson(JsonWriter json)
    {
        json.Flag("trusted", result.IsTrusted).Number("accept", result.Accept).Number("stiffness_ratio", result.StiffnessRatio);
        if (result.Problem is { } problem) json.Text("problem", problem);
        json.Object("errors");
        foreach (var (error, doubt) in result.Errors.Zip(result.Disagreements))
        {
            json.Object(error.Name).Number("absolute", error.Absolute).Number("relative", error.Relative).Number("time", error.Time);
            json.Number("digits", error.Digits).Number("uncertainty", doubt.Absolute).End();
        }

        json.End().Object("references").Texts("methods", result.ReferenceMethods).Number("rtol", result.ReferenceTolerance).Flag("agree", result.ReferencesAgree).End();
        json.Object("stiffness").Numbers("time", result.Stiffness.Select(sample => sample.Time)).Numbers("ratio", result.Stiffness.Select(sample => sample.Ratio)).End();
        if (result.Remedy is { } remedy) json.Object("enough").Number(remedy.Step is null ? "rtol" : "step", remedy.Step ?? remedy.Tolerance!.Value).End();
    }

    public void WriteTables(OutputFolder folder)
    {
        var csv = new CsvWriter(folder.Create("errors.csv"), [Figures.Titled("time", plant.TimeUnit), .. plant.Columns.Select(column => Figures.Titled(column.Name, column.Unit))]);
        for (int row = 0; result.Errors.Length > 0 && row < result.Errors[0].Differences.Length; row++)
        {
            csv.Number(result.Run.Time[row]);
            foreach (OutputError error in result.Errors) csv.Number(error.Differences[row]);
            csv.EndRow();
        }
    }

    public ReportPage Page()
    {
        var page = new ReportPage(plant, "Verification").Verdict(result.IsTrusted ? Ink.Good : Ink.Bad, Headline, $"{result.Problem} {Advice}".Trim()).Warnings(result.Warnings);
        if (result.Reference is not { } reference) return page;
        page.Section("Errors").Table(ErrorTable(500)).Note(Basis);
        page.Section("Along the run").Charts(WorstFirst().Take(MostCharts).SelectMany(output => ChartsOf(output, reference)));
        var stiffness = new Chart("Stiffness ratio", TimeLabel, "fastest rate / slowest") { LogY = true, OverTime = true };
        stiffness.Line("ratio", result.Stiffness.ConvertAll(sample => sample.Time), result.Stiffness.ConvertAll(sample => sample.Ratio));
        return page.Section("Stiffness").Charts(stiffness).Note($"{StiffnessText} Above about 1,000, an explicit method takes far more steps than accuracy needs.");
    }

    private string TimeLabel => Figures.Titled("time", plant.TimeUnit);

    private IEnumerable<int> WorstFirst() => Enumerable.Range(0, result.Errors.Length).OrderByDescending(i => result.Errors[i].Relative);

    private TextTable ErrorTable(int most)
    {
        var table = new TextTable("<output", "<unit", "error", "relative", Figures.Titled("worst at", plant.TimeUnit), "digits", "<");
        foreach (int i in WorstFirst().Take(most).Order())
        {
            OutputError error = result.Errors[i];
            string note = result.Disagreements[i].Relative >= 0.1 * result.Accept ? "the references disagree" : error.Relative >= result.Accept ? "not trusted" : "";
            table.Add(error.Name, plant.Columns[i].Unit, Figures.Short(error.Absolute, 2), Figures.Short(error.Relative, 2), Figures.Short(error.Time), $"{error.Digits}", note);
        }

        return table;
    }

    /// <summary>The output beside its reference, and its error. Of many rows, each stretch is drawn by the one where the error is greatest.</summary>
    private Chart[] ChartsOf(int output, RunResult reference)
    {
        OutputError error = result.Errors[output], doubt = result.Disagreements[output];
        int count = Math.Min(error.Differences.Length, doubt.Differences.Length);
        List<int> rows = [.. Enumerable.Range(0, count).Chunk(count / MostPoints + 1).Select(stretch => stretch.MaxBy(row => error.Differences[row]))];
        List<double> Pick(IReadOnlyList<double> values) => rows.ConvertAll(row => values[row]);
        List<double> Relative(OutputError of) => Pick(of.Differences).ConvertAll(difference => difference > 0 ? difference / of.Size : double.NaN);
        List<double> times = Pick(result.Run.Time);
        var values = new Chart(error.Name, TimeLabel, Html.Unit(plant.Columns[output].Unit)) { OverTime = true };
        var errors = new Chart($"Error of {error.Name}", TimeLabel, "relative") { LogY = true, OverTime = true };
        values.Line("run", times, Pick(result.Run.Outputs[output].Values)).Line("reference", times, Pick(reference.Outputs[output].Values), dashed: true);
        errors.Line("run", times, Relative(error)).Line("between the references", times, Relative(doubt), dashed: true).MarkY(result.Accept, "accepted");
        return error.Absolute > 0 ? [values, errors] : [values];
    }
}
