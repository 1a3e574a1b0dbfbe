using Flowsheet.Analysis;
using Flowsheet.Cli.Reports.Pages;
using Flowsheet.Cli.Writing;

namespace Flowsheet.Cli.Reports;

/// <summary>What <c>steady</c> shows a person, in the terminal and on a page.</summary>
internal sealed class SteadyReport(Plant plant, SteadyResult result, string method)
{
    private const int MostColumns = 6, MostCharts = 12;
    private const string Sparse = "The plant is large, so only its slowest and any growing modes were searched for.";

    private readonly SpectrumText spectra = new(plant);

    private string Headline => result switch
    {
        { Problem: not null } => "No steady state was found.",
        { Branch: { } branch } => $"Along {branch.Name}: {Figures.Count(branch.Folds.Count, "fold")} and {Figures.Count(branch.Hopf.Count, "Hopf point")}.",
        { Starts: not null } => $"Found {Figures.Count(result.States.Count, "steady state")}, {result.States.Count(state => state.Spectrum.IsStable)} of them stable.",
        _ => $"The steady state is {SpectrumText.Verdict(result.States[0].Spectrum)}.",
    };

    private string Detail => result switch
    {
        { Problem: not null } => "",
        { Branch: { } branch } =>
            $"{Figures.Count(branch.Pieces.Sum(piece => piece.Count), "point")} on {Figures.Count(branch.Pieces.Count, "curve")}. Other curves were searched for, which does not prove that there are none.",
        { Starts: { } starts } => $"This was a search from {Figures.Count(starts, "start")}, not a proof: there may be others.",
        { Iterations: { } count } => $"Found by {method} in {Figures.Count(count, "iteration")}.",
        _ => "--all searches for others.",
    };

    private Ink Tone => result.Problem is not null ? Ink.Bad : result.Branch is null && result.States.TrueForAll(state => state.Spectrum.IsStable) ? Ink.Good : Ink.Plain;

    public void Summarise(Terminal terminal)
    {
        void Show(string heading, TextTable table)
        {
            terminal.Say();
            terminal.Say(heading, Ink.Heading);
            table.Write(terminal.Out);
        }

        terminal.Say(Plain.Line(plant.Name), Ink.Heading);
        terminal.Say(Headline, Tone);
        if (Detail.Length > 0) terminal.Say(Detail, Ink.Faint);
        if (result.Trace is { } trace) Show("Iterates, in SI", TraceTable(trace, 60));
        if (result.Branch is { Pieces.Count: > 0 } branch) Show("Branch", BranchTable(branch));
        if (result.Branch is not null || result.States.Count == 0) return;

        Show("Outputs", OutputTable(RunSummary.MostOutputs));
        if (plant.Columns.Count > RunSummary.MostOutputs) terminal.Say("  --out DIR or --json gives all the outputs, and 'outputs' in the file chooses.", Ink.Faint);
        if (result.States is [{ Spectrum.Values.Count: > 0 } only]) Show("Modes", spectra.Table(only.Spectrum, 8));
        if (!result.States[0].Spectrum.IsComplete) terminal.Say("  " + Sparse, Ink.Faint);
    }

    public ReportPage Page()
    {
        var page = new ReportPage(plant, "Steady states").Verdict(Tone, Headline, result.Problem ?? Detail).Warnings(result.Warnings);
        if (result.Branch is { Pieces.Count: > 0 } branch)
        {
            page.Section("Branch").Charts(ChartedOutputs(branch).Select(output => BranchChart(branch, output)));
            page.Note("Solid where the plant returns after a small upset, dashed where it does not. At a fold it jumps to another state; at a Hopf point it starts or stops oscillating.");
            page.Table(BranchTable(branch));
        }
        else if (result.States.Count > 0)
        {
            page.Section("Outputs").Table(OutputTable(2000));
            if (result.States is [var only]) page.Diagram([only.Frame]);
            page.Section("Modes");
            foreach (var (index, state) in result.States.Index())
                page.Folded($"State {index + 1}", () => page.Table(spectra.Table(state.Spectrum, 100)), SpectrumText.Verdict(state.Spectrum), open: result.States.Count <= 3);
            if (!result.States[0].Spectrum.IsComplete) page.Note(Sparse);
        }

        return result.Trace is { } trace ? page.Section("Iterates, in SI").Table(TraceTable(trace, 500)) : page;
    }

    private static TextTable TraceTable(Trace trace, int most)
    {
        var table = new TextTable(["iteration", .. trace.Columns.Take(MostColumns)]);
        for (int i = 0; i < trace.Rows.Count; i++)
            if (i < most - 1 || i == trace.Rows.Count - 1) table.Add([$"{i}", .. trace.Rows[i].Take(MostColumns).Select(value => Figures.Short(value, 10))]);
        return table;
    }

    /// <summary>A column for each state if they are few, and else a row for each.</summary>
    private TextTable OutputTable(int most)
    {
        static string Stability(SteadyState state) => state.Spectrum.IsStable ? "stable" : "unstable";
        var states = result.States;
        if (states.Count > MostColumns)
        {
            var rows = new TextTable(["state", .. OutputTitles(), "<"]);
            foreach (var (index, state) in states.Index()) rows.Add([$"{index + 1}", .. Cells(state.Outputs), Stability(state)]);
            return rows;
        }

        var table = new TextTable(["<output", "<unit", .. states.Select((_, index) => states.Count == 1 ? "value" : $"state {index + 1}")]);
        foreach (var (i, column) in plant.Columns.Take(most).Index()) table.Add([column.Name, column.Unit, .. states.Select(state => Figures.Short(state.Outputs[i], 8))]);
        if (states.Count == 1) return table;
        table.Add(["", "", .. states.Select(Stability)]);
        if (states.Exists(state => state.Spectrum.Values.Count > 0)) table.Add(["", "", .. states.Select(state => state.IsReached == true ? "reached" : "")]);
        return table;
    }

    private IEnumerable<string> OutputTitles() => plant.Columns.Take(MostColumns).Select(column => Figures.Titled(column.Name, column.Unit));

    private static IEnumerable<string> Cells(double[] outputs) => outputs.Take(MostColumns).Select(value => Figures.Short(value));

    private TextTable BranchTable(Branch branch)
    {
        var table = new TextTable(["<", Figures.Titled(branch.Name, branch.Unit), .. OutputTitles(), "<"]);
        void Add(string what, BranchPoint point, string note) => table.Add([what, Figures.Short(point.Parameter, 8), .. Cells(point.Outputs), note]);
        foreach (List<BranchPoint> piece in branch.Pieces.Take(10))
        {
            Add("from", piece[0], piece[0].IsStable ? "stable" : "unstable");
            Add("to", piece[^1], piece[^1].IsStable ? "stable" : "unstable");
        }

        foreach (BranchPoint fold in branch.Folds) Add("fold", fold, "");
        foreach (BranchPoint hopf in branch.Hopf) Add("Hopf", hopf, "");
        return table;
    }

    /// <summary>Outputs that change along the branch go first.</summary>
    private IEnumerable<int> ChartedOutputs(Branch branch)
    {
        double[] first = branch.Pieces[0][0].Outputs;
        bool IsFlat(int i) => branch.Pieces.TrueForAll(piece => piece.TrueForAll(point => Math.Abs(point.Outputs[i] - first[i]) <= 1e-9 * Math.Abs(first[i])));
        return Enumerable.Range(0, first.Length).Where(i => double.IsFinite(first[i])).OrderBy(IsFlat).Take(MostCharts);
    }

    private Chart BranchChart(Branch branch, int output)
    {
        Column column = plant.Columns[output];
        var chart = new Chart(column.Name, Figures.Titled(branch.Name, Html.Unit(branch.Unit)), Html.Unit(column.Unit));
        foreach (List<BranchPoint> piece in branch.Pieces)
        {
            for (int start = 0, end = 1; start < piece.Count; start = end++)
            {
                bool isStable = piece[start].IsStable;
                while (end < piece.Count && piece[end].IsStable == isStable) end++;
                List<BranchPoint> part = piece[start..Math.Min(end + 1, piece.Count)];
                chart.Line(isStable ? "stable" : "unstable", part.ConvertAll(point => point.Parameter), part.ConvertAll(point => point.Outputs[output]), dashed: !isStable, colour: isStable ? 0 : 1);
            }
        }

        foreach (BranchPoint fold in branch.Folds) chart.MarkPoint(fold.Parameter, fold.Outputs[output], "fold");
        foreach (BranchPoint hopf in branch.Hopf) chart.MarkPoint(hopf.Parameter, hopf.Outputs[output], "Hopf");
        return chart;
    }
}
