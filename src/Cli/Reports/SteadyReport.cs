using Flowsheet.Cli.Reports.Pages;
using Flowsheet.Cli.Writing;
using static Flowsheet.Cli.Reports.StabilityText;

namespace Flowsheet.Cli.Reports;

/// <summary>What <c>steady</c> shows a person, in the terminal and on a page.</summary>
internal sealed class SteadyReport(Plant plant, SteadyResult result)
{
    // What fits a terminal.
    private const int MaxColumns = 6;
    private const int MaxIteratesShown = 60;
    private const int MaxModesShown = 8;
    private const int MaxCurvesListed = 10;

    // What fits a page.
    private const int MaxCharts = 12;
    private const int MaxOutputsOnPage = 2000;
    private const int MaxIteratesOnPage = 500;
    private const int MaxModesOnPage = 100;
    private const int MaxStatesUnfolded = 3;

    private const string OnlySomeModes =
        "The plant is large, so only its slowest and any growing modes were searched for.";

    public void Summarise(Terminal terminal)
    {
        Verdict verdict = Judge();
        terminal.Title(plant.Name);
        terminal.Say(verdict.Headline, verdict.Ink);
        if (result.Problem is null) terminal.Say(verdict.Detail, Ink.Faint);
        if (result.Iterates is { } iterates) terminal.Show("Iterates, in SI", IterateTable(iterates, MaxIteratesShown));

        if (result.Branch is { } branch) terminal.Show("Branch", BranchTable(branch));
        else if (result.States.Count > 0) SummariseStates(terminal);
    }

    public ReportPage Page()
    {
        var page = new ReportPage(plant, "Steady states").Verdict(Judge()).Warnings(result.Warnings);
        if (result.Branch is { Curves.Count: > 0 } branch) AddBranch(page, branch);
        else if (result.States.Count > 0) AddStates(page);

        if (result.Iterates is { } iterates)
            page.Section("Iterates, in SI").Table(IterateTable(iterates, MaxIteratesOnPage));
        return page;
    }

    private static IEnumerable<string> Cells(IReadOnlyList<double> values, int digits = 6) =>
        values.Take(MaxColumns).Select(value => Figures.Short(value, digits));

    private Verdict Judge()
    {
        if (result.Problem is { } problem) return new Verdict(Ink.Bad, "No steady state was found.", problem);
        if (result.Branch is { } branch) return JudgeBranch(branch);

        int stable = result.States.Count(state => state.Stability.IsStable);
        Ink ink = stable == result.States.Count ? Ink.Good : Ink.Plain;
        if (result.Starts is { } starts)
        {
            return new Verdict(
                ink,
                $"Found {Figures.Count(result.States.Count, "steady state")}, {stable} of them stable.",
                $"This was a search from {Figures.Count(starts, "start")}, not a proof: there may be others.");
        }

        string how = result.Iterations is { } iterations
            ? $"Found by {result.Method} in {Figures.Count(iterations, "iteration")}."
            : "--all searches for others.";
        return new Verdict(ink, $"The steady state is {Describe(result.States[0].Stability)}.", how);
    }

    private static Verdict JudgeBranch(SteadyBranch branch)
    {
        string folds = Figures.Count(branch.Folds.Count, "fold");
        string hopfPoints = Figures.Count(branch.HopfPoints.Count, "Hopf point");
        string points = Figures.Count(branch.Curves.Sum(curve => curve.Count), "point");
        string curves = Figures.Count(branch.Curves.Count, "curve");
        return new Verdict(
            Ink.Plain,
            $"Along {branch.Name}: {folds} and {hopfPoints}.",
            $"{points} on {curves}. Other curves were searched for, which does not prove that there are none.");
    }

    private void SummariseStates(Terminal terminal)
    {
        terminal.Show("Outputs", OutputTable(RunSummary.MaxOutputs));
        if (plant.Columns.Count > RunSummary.MaxOutputs)
            terminal.Note("--out DIR or --json gives all the outputs, and 'outputs' in the file chooses.");
        if (result.States is [var only]) terminal.Show("Modes", Table(only.Stability, plant.TimeUnit, MaxModesShown));
        if (!result.States[0].Stability.IsComplete) terminal.Note(OnlySomeModes);
    }

    private void AddStates(ReportPage page)
    {
        page.Section("Outputs").Table(OutputTable(MaxOutputsOnPage));
        if (result.States is [var only]) page.Diagram([only.Frame]);

        page.Section("Modes");
        foreach (var (index, state) in result.States.Index())
        {
            TextTable modes = Table(state.Stability, plant.TimeUnit, MaxModesOnPage);
            page.Folded(
                $"State {index + 1}",
                () => page.Table(modes),
                Describe(state.Stability),
                open: result.States.Count <= MaxStatesUnfolded);
        }

        if (!result.States[0].Stability.IsComplete) page.Note(OnlySomeModes);
    }

    private void AddBranch(ReportPage page, SteadyBranch branch)
    {
        page.Section("Branch").Charts(ChartedOutputs(branch).Select(output => BranchChart(branch, output)));
        page.Note("Solid where the plant returns after a small upset, dashed where it does not. "
            + "At a fold it jumps to another state; at a Hopf point it starts or stops oscillating.");
        page.Table(BranchTable(branch));
    }

    /// <summary>If there are too many, the first ones and the last.</summary>
    private TextTable IterateTable(IReadOnlyList<IReadOnlyList<double>> iterates, int maxRows)
    {
        var table = new TextTable(["iteration", .. result.IterateNames.Take(MaxColumns)]);
        for (int i = 0; i < iterates.Count; i++)
        {
            if (i < maxRows - 1 || i == iterates.Count - 1) table.Add([$"{i}", .. Cells(iterates[i], digits: 10)]);
        }

        return table;
    }

    private TextTable OutputTable(int maxOutputs) =>
        result.States.Count <= MaxColumns ? StatesAsColumns(maxOutputs) : StatesAsRows();

    private TextTable StatesAsRows()
    {
        var table = new TextTable(["state", .. plant.OutputTitles().Take(MaxColumns), "<"]);
        foreach (var (index, state) in result.States.Index())
            table.Add([$"{index + 1}", .. Cells(state.Outputs), Word(state.Stability.IsStable)]);
        return table;
    }

    private TextTable StatesAsColumns(int maxOutputs)
    {
        IReadOnlyList<SteadyState> states = result.States;
        IEnumerable<string> headings = states.Count == 1 ? ["value"] : states.Select((_, index) => $"state {index + 1}");
        var table = new TextTable(["<output", "<unit", .. headings]);
        foreach (var (i, column) in plant.Columns.Take(maxOutputs).Index())
            table.Add([column.Name, column.Unit, .. states.Select(state => Figures.Short(state.Outputs[i], 8))]);
        if (states.Count == 1) return table;

        table.Add(["", "", .. states.Select(state => Word(state.Stability.IsStable))]);
        bool hasDynamics = states.Any(state => state.Stability.Eigenvalues.Count > 0);
        if (hasDynamics) table.Add(["", "", .. states.Select(state => state.IsReached == true ? "reached" : "")]);
        return table;
    }

    private TextTable BranchTable(SteadyBranch branch)
    {
        var table = new TextTable(
            ["<", Figures.Titled(branch.Name, branch.Unit), .. plant.OutputTitles().Take(MaxColumns), "<"]);
        void Add(string what, BranchPoint point, string note = "") =>
            table.Add([what, Figures.Short(point.Parameter, 8), .. Cells(point.Outputs), note]);

        foreach (IReadOnlyList<BranchPoint> curve in branch.Curves.Take(MaxCurvesListed))
        {
            Add("from", curve[0], Word(curve[0].IsStable));
            Add("to", curve[^1], Word(curve[^1].IsStable));
        }

        foreach (BranchPoint fold in branch.Folds) Add("fold", fold);
        foreach (BranchPoint hopf in branch.HopfPoints) Add("Hopf", hopf);
        return table;
    }

    /// <summary>Outputs that change along the branch go first.</summary>
    private static IEnumerable<int> ChartedOutputs(SteadyBranch branch)
    {
        IReadOnlyList<double> first = branch.Curves[0][0].Outputs;
        bool IsConstant(int i) =>
            branch.Curves.SelectMany(curve => curve).All(point => Figures.AreSame(first[i], point.Outputs[i]));
        return Enumerable.Range(0, first.Count).Where(i => double.IsFinite(first[i])).OrderBy(IsConstant).Take(MaxCharts);
    }

    private Chart BranchChart(SteadyBranch branch, int output)
    {
        OutputColumn column = plant.Columns[output];
        var chart = new Chart(column.Name, Figures.Titled(branch.Name, Html.Unit(branch.Unit)), Html.Unit(column.Unit));
        foreach (List<BranchPoint> part in branch.Curves.SelectMany(SplitByStability))
        {
            bool isStable = part[0].IsStable;
            List<double> parameters = part.ConvertAll(point => point.Parameter);
            List<double> values = part.ConvertAll(point => point.Outputs[output]);
            chart.Line(Word(isStable), parameters, values, dashed: !isStable, colour: isStable ? 0 : 1);
        }

        foreach (BranchPoint fold in branch.Folds) chart.MarkPoint(fold.Parameter, fold.Outputs[output], "fold");
        foreach (BranchPoint hopf in branch.HopfPoints) chart.MarkPoint(hopf.Parameter, hopf.Outputs[output], "Hopf");
        return chart;
    }

    /// <summary>Each part ends with the first point of the next, so that the lines join.</summary>
    private static List<List<BranchPoint>> SplitByStability(IReadOnlyList<BranchPoint> curve)
    {
        List<List<BranchPoint>> parts = [[]];
        foreach (BranchPoint point in curve)
        {
            parts[^1].Add(point);
            if (point.IsStable != parts[^1][0].IsStable) parts.Add([point]);
        }

        return parts;
    }
}
