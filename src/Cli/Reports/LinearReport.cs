using System.Numerics;
using Flowsheet.Cli.Reports.Pages;
using Flowsheet.Cli.Writing;

namespace Flowsheet.Cli.Reports;

/// <summary>The summary, JSON, files and page of <c>linearize</c>.</summary>
internal sealed class LinearReport(Plant plant, LinearizeResult result)
{
    // What fits a terminal.
    private const int MaxRowsShown = 20;
    private const int MaxColumnsShown = 8;
    private const int MaxZerosShown = 12;

    // What fits a page.
    private const int MaxModesOnPage = 200;
    private const int MaxEntriesOnPage = 2500;

    /// <summary>Why there is no model, with what to try on the command line.</summary>
    public string? Problem => result is { Problem: { } problem, Time: null }
        ? $"{problem} To linearise along the run, add --at TIME."
        : result.Problem;

    private string RateUnit => "1/" + plant.TimeUnit;

    private string[] Outputs => [.. plant.Columns.Select(column => column.Name)];

    public void Summarise(Terminal terminal)
    {
        Verdict verdict = Judge();
        terminal.Title(plant.Name);
        terminal.Say(verdict.Headline, verdict.Ink);
        if (Problem is not null) return;

        terminal.Say(verdict.Detail);
        terminal.Say();
        if (result.Stability.Eigenvalues.Count > 0)
            StabilityText.Table(result.Stability, plant.TimeUnit, MaxRowsShown).Write(terminal.Out);
        terminal.Say("  " + DescribeZeros());
        foreach (NamedMatrix matrix in NonEmptyMatrices())
        {
            terminal.Heading($"{matrix.Name}, in SI");
            if (matrix.Rows.Count <= MaxRowsShown && matrix.Columns.Count <= MaxColumnsShown)
                matrix.Table().Write(terminal.Out);
            else terminal.Note($"{matrix.Size}: --out DIR or --json gives it.");
        }
    }

    public void WriteJson(JsonWriter json)
    {
        if (Problem is { } problem)
        {
            json.Text("problem", problem);
            return;
        }

        StabilityReport stability = result.Stability;
        if (result.Time is { } time) json.Number("time", time);
        json.Texts("states", result.States)
            .Texts("inputs", result.Inputs)
            .Texts("outputs", Outputs)
            .Numbers("output_values", result.OutputValues)
            .Matrix("A", result.A)
            .Matrix("B", result.B)
            .Matrix("C", result.C)
            .Matrix("D", result.D)
            .Complexes("eigenvalues", stability.Eigenvalues)
            .Numbers("time_constants", stability.Eigenvalues.Select(StabilityText.TimeConstant))
            .Texts("dominant_units", stability.DominantUnits);
        if (result.Zeros is { } zeros) json.Complexes("zeros", zeros);
        json.Number("stiffness_ratio", stability.StiffnessRatio).Flag("stable", stability.IsStable);
    }

    /// <summary>
    /// Bare numbers, which numpy.loadtxt and MATLAB's readmatrix take as they are. The names are in result.json.
    /// </summary>
    public void WriteMatrices(OutputFolder folder)
    {
        foreach (NamedMatrix matrix in NonEmptyMatrices())
        {
            TextWriter file = folder.Create($"{matrix.Name}.csv");
            foreach (IReadOnlyList<double> row in matrix.Entries)
            {
                for (int i = 0; i < row.Count; i++)
                {
                    Figures.WriteExact(file, row[i]);
                    file.Write(i < row.Count - 1 ? ',' : '\n');
                }
            }
        }
    }

    public ReportPage Page()
    {
        var page = new ReportPage(plant, "Linear model").Verdict(Judge()).Warnings(result.Warnings);
        if (Problem is not null) return page;

        if (result.Stability.Eigenvalues.Count > 0)
        {
            TextTable modes = StabilityText.Table(result.Stability, plant.TimeUnit, MaxModesOnPage);
            page.Section("Modes").Charts(ComplexPlane()).Table(modes).Paragraph(DescribeZeros());
        }

        page.Section("Matrices, in SI");
        foreach (NamedMatrix matrix in NonEmptyMatrices())
        {
            void AddEntries()
            {
                if (matrix.Rows.Count * matrix.Columns.Count <= MaxEntriesOnPage) page.Table(matrix.Table());
                else page.Note($"See {matrix.Name}.csv.");
            }

            page.Folded(matrix.Name, AddEntries, matrix.Size, open: matrix.Columns.Count <= MaxColumnsShown);
        }

        return page;
    }

    private Verdict Judge()
    {
        if (Problem is { } problem) return new Verdict(Ink.Bad, "There is no linear model.", problem);

        string point = result.Time is { } time ? $"At t = {Figures.Short(time)} {plant.TimeUnit}" : "At the steady state";
        string states = Figures.Count(result.States.Count, "state");
        string inputs = Figures.Count(result.Inputs.Count, "input");
        string outputs = Figures.Count(plant.Columns.Count, "output");
        return new Verdict(
            Ink.Plain,
            $"{point} the linear model is {StabilityText.Describe(result.Stability)}.",
            $"{states}, {inputs} and {outputs}; the stiffness ratio is {Figures.Short(result.Stability.StiffnessRatio, 5)}.");
    }

    private string DescribeZeros()
    {
        if (result.Inputs.Count == 0) return "--inputs names the inputs, for B, D and the zeros.";
        if (result.Zeros is not { } zeros) return "The zeros were not worked out.";
        if (zeros.Count == 0) return "There are no zeros.";

        string[] texts = [.. zeros.Where(zero => zero.Imaginary >= 0).Select(StabilityText.Text)];
        string limit = zeros[0].Real > 0 ? " One in the right half-plane limits how fast any controller can be." : "";
        return $"Zeros [{RateUnit}]: {Figures.Some(texts, MaxZerosShown)}.{limit}";
    }

    private Chart ComplexPlane()
    {
        var chart = new Chart(
            "Eigenvalues and zeros",
            Figures.Titled("real part", RateUnit),
            Figures.Titled("imaginary part", RateUnit));
        void Plot(string name, IReadOnlyList<Complex> values) =>
            chart.Points(name, [.. values.Select(value => value.Real)], [.. values.Select(value => value.Imaginary)]);

        Plot("eigenvalues", result.Stability.Eigenvalues);
        if (result.Zeros is { Count: > 0 } zeros) Plot("zeros", zeros);
        return chart.MarkX(0, "");
    }

    private List<NamedMatrix> NonEmptyMatrices()
    {
        List<NamedMatrix> all =
        [
            new("A", result.A, result.States, result.States),
            new("B", result.B, result.States, result.Inputs),
            new("C", result.C, Outputs, result.States),
            new("D", result.D, Outputs, result.Inputs),
        ];
        return all.FindAll(matrix => matrix.Entries.Count > 0 && matrix.Columns.Count > 0);
    }

    private sealed record NamedMatrix(
        string Name, IReadOnlyList<IReadOnlyList<double>> Entries, IReadOnlyList<string> Rows, IReadOnlyList<string> Columns)
    {
        public string Size => $"{Rows.Count:N0} by {Columns.Count:N0}";

        public TextTable Table()
        {
            var table = new TextTable(["<", .. Columns]);
            for (int row = 0; row < Rows.Count; row++)
                table.Add([Rows[row], .. Entries[row].Select(entry => Figures.Short(entry))]);
            return table;
        }
    }
}
