using System.Numerics;
using Flowsheet.Analysis;
using Flowsheet.Cli.Reports.Pages;
using Flowsheet.Cli.Writing;
using Flowsheet.Solver.Stability;

namespace Flowsheet.Cli.Reports;

/// <summary>The summary, JSON, files and page of <c>linearize</c>.</summary>
internal sealed class LinearReport(Plant plant, Linearization result, double? seconds)
{
    private readonly SpectrumText spectra = new(plant);

    private double? Time => seconds is { } time ? plant.Model.Simulation.TimeUnit.FromSi(time) : null;

    private List<string> States => result.Model!.States.ConvertAll(state => state.Name);

    private List<string> Outputs => [.. plant.Columns.Select(column => column.Name)];

    private string Headline => result.Model is null ? "There is no linear model."
        : $"{(Time is { } time ? $"At t = {Figures.Short(time)} {plant.TimeUnit}" : "At the steady state")} the linear model is {SpectrumText.Verdict(result.Spectrum)}.";

    private string Detail => result.Model is not { } model ? ""
        : $"{Figures.Count(model.States.Count, "state")}, {Figures.Count(model.Inputs, "input")} and {Figures.Count(model.Outputs, "output")}; the stiffness ratio is {Figures.Short(result.Spectrum.StiffnessRatio, 5)}.";

    private string ZeroText => result.Zeros switch
    {
        _ when result.Inputs.Count == 0 => "--inputs names the inputs, for B, D and the zeros.",
        null => "The zeros were not worked out.",
        [] => "There are no zeros.",
        var zeros => $"Zeros [{spectra.RateUnit}]: {Figures.Some(zeros.FindAll(zero => zero.Imaginary >= 0).ConvertAll(spectra.Text), 12)}."
            + (zeros[0].Real > 0 ? " One in the right half-plane limits how fast any controller can be." : ""),
    };

    public void Summarise(Terminal terminal)
    {
        terminal.Say(Plain.Line(plant.Name), Ink.Heading);
        terminal.Say(Headline, result.Model is null ? Ink.Bad : Ink.Plain);
        if (result.Model is null) return;
        terminal.Say(Detail);
        terminal.Say();
        if (result.Spectrum.Values.Count > 0) spectra.Table(result.Spectrum, 20).Write(terminal.Out);
        terminal.Say("  " + ZeroText);
        foreach (var matrix in Matrices())
        {
            terminal.Say();
            terminal.Say($"{matrix.Name}, in SI", Ink.Heading);
            if (matrix.Rows.Count <= 20 && matrix.Columns.Count <= 8) matrix.Table().Write(terminal.Out);
            else terminal.Say($"  {matrix.Rows.Count:N0} by {matrix.Columns.Count:N0}: --out DIR or --json gives it.", Ink.Faint);
        }
    }

    public void WriteJson(JsonWriter json)
    {
        if (result.Problem is { } problem) json.Text("problem", problem);
        if (result.Model is not { } model) return;
        if (Time is { } time) json.Number("time", time);
        json.Texts("states", States).Texts("inputs", result.Inputs).Texts("outputs", Outputs).Numbers("output_values", result.Outputs);
        foreach (var (name, rows) in new[] { ("A", model.A), ("B", model.B), ("C", model.C), ("D", model.D) })
        {
            json.Array(name);
            foreach (double[] row in rows) json.Numbers(null, row);
            json.End();
        }

        spectra.WriteJson(json, "eigenvalues", result.Spectrum.Values.Select(each => each.Value));
        json.Numbers("time_constants", result.Spectrum.Values.Select(each => spectra.TimeConstant(each.Value))).Texts("dominant_units", result.Spectrum.Values.Select(each => each.Unit));
        if (result.Zeros is { } zeros) spectra.WriteJson(json, "zeros", zeros);
        json.Number("stiffness_ratio", result.Spectrum.StiffnessRatio).Flag("stable", result.Spectrum.IsStable);
    }

    /// <summary>Bare numbers, which numpy.loadtxt and MATLAB's readmatrix take as they are. The names are in result.json.</summary>
    public void WriteMatrices(OutputFolder folder)
    {
        foreach (var matrix in result.Model is null ? [] : Matrices())
        {
            TextWriter file = folder.Create($"{matrix.Name}.csv");
            foreach (double[] row in matrix.Entries)
            {
                for (int i = 0; i < row.Length; i++)
                {
                    Figures.WriteExact(file, row[i]);
                    file.Write(i < row.Length - 1 ? ',' : '\n');
                }
            }
        }
    }

    public ReportPage Page()
    {
        var page = new ReportPage(plant, "Linear model").Verdict(result.Model is null ? Ink.Bad : Ink.Plain, Headline, result.Problem ?? Detail).Warnings(result.Warnings);
        if (result.Model is null) return page;
        var chart = new Chart("Eigenvalues and zeros", Figures.Titled("real part", spectra.RateUnit), Figures.Titled("imaginary part", spectra.RateUnit)).MarkX(0, "");
        void Plot(string name, List<Complex> values) => chart.Points(name, values.ConvertAll(value => spectra.Shown(value).Real), values.ConvertAll(value => spectra.Shown(value).Imaginary));
        Plot("eigenvalues", result.Spectrum.Values.ConvertAll(each => each.Value));
        if (result.Zeros is { Count: > 0 } zeros) Plot("zeros", zeros);
        if (result.Spectrum.Values.Count > 0) page.Section("Modes").Charts(chart).Table(spectra.Table(result.Spectrum, 200)).Paragraph(ZeroText);
        page.Section("Matrices, in SI");
        foreach (var matrix in Matrices())
        {
            bool fits = matrix.Rows.Count * matrix.Columns.Count <= 2500;
            page.Folded(matrix.Name, () => _ = fits ? page.Table(matrix.Table()) : page.Note($"See {matrix.Name}.csv."),
                $"{matrix.Rows.Count:N0} by {matrix.Columns.Count:N0}", open: matrix.Columns.Count <= 8);
        }

        return page;
    }

    /// <summary>Those that are not empty.</summary>
    private List<NamedMatrix> Matrices()
    {
        LinearModel model = result.Model!;
        List<NamedMatrix> all = [new("A", model.A, States, States), new("B", model.B, States, result.Inputs), new("C", model.C, Outputs, States), new("D", model.D, Outputs, result.Inputs)];
        return all.FindAll(matrix => matrix.Rows.Count > 0 && matrix.Columns.Count > 0);
    }

    private sealed record NamedMatrix(string Name, double[][] Entries, IReadOnlyList<string> Rows, IReadOnlyList<string> Columns)
    {
        public TextTable Table()
        {
            var table = new TextTable(["<", .. Columns]);
            for (int row = 0; row < Rows.Count; row++) table.Add([Rows[row], .. Entries[row].Select(entry => Figures.Short(entry))]);
            return table;
        }
    }
}
