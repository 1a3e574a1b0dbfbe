using System.Globalization;
using Flowsheet.Cli.Writing;

namespace Flowsheet.Cli.Reports.Studies;

/// <summary>A fit's tables, and its summary on the terminal.</summary>
internal static class FitText
{
    /// <summary>The correlations of more estimates than this do not fit a terminal.</summary>
    private const int MaxCorrelated = 10;

    public static void Write(Terminal terminal, Plant plant, FitResult fit)
    {
        void Show(TextTable table)
        {
            terminal.Say();
            table.Write(terminal.Out);
        }

        terminal.Title(plant.Name);
        Show(Estimates(fit));
        if (fit.Estimates.Count is > 1 and <= MaxCorrelated) Show(Correlation(fit));
        Show(Residuals(fit));

        Verdict verdict = Judge(fit);
        terminal.Say();
        terminal.Say(verdict.ToString(), verdict.Ink);
        terminal.Say(Effort(fit), Ink.Faint);
    }

    public static Verdict Judge(FitResult fit)
    {
        string measurements = Figures.Count(fit.Series.Sum(series => series.Times.Count), "measurement");
        string detail = $"The residual sum of squares is {Figures.Short(fit.SumOfSquares)}, from {measurements} "
            + $"with {Figures.Count(fit.DegreesOfFreedom, "degree")} of freedom.";
        return fit switch
        {
            { HasConverged: false } => new Verdict(Ink.Bad, "The fit did not converge.", detail),
            { IsIdentifiable: false } =>
                new Verdict(Ink.Doubtful, "The fit converged, but the data do not determine every parameter.", detail),
            _ => new Verdict(Ink.Good, "The fit converged.", detail),
        };
    }

    public static string Effort(FitResult fit)
    {
        string starts = fit.Starts > 1 ? $" from {fit.Starts} starting points" : "";
        string derivatives = fit.WhyDifferences is { } why
            ? $"derivatives by differences, because {why}"
            : "forward sensitivities";
        string iterations = Figures.Count(fit.Iterations, "iteration");
        return $"{iterations} and {Figures.Count(fit.Runs, "run")}{starts}, with {derivatives}.";
    }

    public static TextTable Estimates(FitResult fit)
    {
        var table = new TextTable("<parameter", "<unit", "start", "estimate", "standard error", "<95 % interval");
        foreach (FitEstimate estimate in fit.Estimates)
        {
            table.Add(
                estimate.Name,
                estimate.Unit,
                Figures.Short(estimate.Start),
                Figures.Short(estimate.Value),
                Figures.Short(estimate.StandardError, 3),
                Interval(estimate));
        }

        return table;
    }

    public static TextTable Correlation(FitResult fit)
    {
        static string Cell(double value) =>
            double.IsFinite(value) ? value.ToString("0.000", CultureInfo.InvariantCulture) : "-";

        var table = new TextTable(["<correlation", .. fit.Estimates.Select(estimate => estimate.Name)]);
        foreach (var (estimate, row) in fit.Estimates.Zip(fit.Correlation))
            table.Add([estimate.Name, .. row.Select(Cell)]);
        return table;
    }

    public static TextTable Residuals(FitResult fit)
    {
        var table = new TextTable("<output", "<unit", "measurements", "rms residual", "largest");
        foreach (FitSeries series in fit.Series)
        {
            double rootMeanSquare = Math.Sqrt(series.Residuals.Average(residual => residual * residual));
            double largest = series.Residuals.MaxBy(Math.Abs);
            table.Add(
                series.Name,
                series.Unit,
                $"{series.Times.Count:N0}",
                Figures.Short(rootMeanSquare, 3),
                Figures.Short(largest, 3));
        }

        return table;
    }

    private static string Interval(FitEstimate estimate)
    {
        if (estimate.Bound is { } bound) return $"at its {bound}";
        if (!double.IsFinite(estimate.Margin)) return "not determined";
        string low = Figures.Short(estimate.Value - estimate.Margin, 5);
        string high = Figures.Short(estimate.Value + estimate.Margin, 5);
        return $"{low} to {high}";
    }
}
