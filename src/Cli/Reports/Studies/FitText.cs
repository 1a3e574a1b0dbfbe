using System.Globalization;
using Flowsheet.Cli.Writing;
using Flowsheet.Studies.Fits;

namespace Flowsheet.Cli.Reports.Studies;

/// <summary>A fit's tables, and its summary on the terminal.</summary>
internal static class FitText
{
    private const int MostCorrelated = 10;

    public static void Write(Terminal terminal, Plant plant, FitResult fit)
    {
        terminal.Say(Plain.Line(plant.Name), Ink.Heading);
        TextTable[] correlation = fit.Estimates.Length is > 1 and <= MostCorrelated ? [Correlation(fit)] : [];
        foreach (var table in (TextTable[])[Estimates(fit), .. correlation, Outputs(fit)])
        {
            terminal.Say();
            table.Write(terminal.Out);
        }

        var (ink, headline, detail) = Verdict(fit);
        terminal.Say();
        terminal.Say($"{headline} {detail}", ink);
        terminal.Say(Effort(fit), Ink.Faint);
    }

    public static (Ink Ink, string Headline, string Detail) Verdict(FitResult fit)
    {
        string detail = $"The residual sum of squares is {Figures.Short(fit.SumOfSquares)}, from {Figures.Count(fit.Measurements, "measurement")} "
            + $"with {Figures.Count(fit.Uncertainty.DegreesOfFreedom, "degree")} of freedom.";
        return !fit.HasConverged ? (Ink.Bad, "The fit did not converge.", detail)
            : !fit.IsDetermined ? (Ink.Doubtful, "The fit converged, but the data do not determine every parameter.", detail)
            : (Ink.Good, "The fit converged.", detail);
    }

    public static string Effort(FitResult fit) =>
        $"{Figures.Count(fit.Iterations, "iteration")} and {Figures.Count(fit.Runs, "run")}{(fit.Starts > 1 ? $" from {fit.Starts} starting points" : "")}, "
        + (fit.WhyDifferences is { } why ? $"with derivatives by differences, because {why}." : "with forward sensitivities.");

    public static TextTable Estimates(FitResult fit)
    {
        var table = new TextTable("<parameter", "<unit", "start", "estimate", "standard error", "<95 % interval");
        foreach (var estimate in fit.Estimates)
        {
            double margin = fit.Margin(estimate);
            string interval = estimate.Bound is { } bound ? $"at its {bound}"
                : double.IsFinite(margin) ? $"{Figures.Short(estimate.Value - margin, 5)} to {Figures.Short(estimate.Value + margin, 5)}"
                : "not determined";
            table.Add(estimate.Name, estimate.Unit, Figures.Short(estimate.Start), Figures.Short(estimate.Value),
                Figures.Short(estimate.StandardError, 3), interval);
        }

        return table;
    }

    public static TextTable Correlation(FitResult fit)
    {
        var table = new TextTable(["<correlation", .. fit.Estimates.Select(estimate => estimate.Name)]);
        foreach (var (estimate, row) in fit.Estimates.Zip(fit.Uncertainty.Correlation))
            table.Add([estimate.Name, .. row.Select(value => double.IsFinite(value) ? value.ToString("0.000", CultureInfo.InvariantCulture) : "-")]);
        return table;
    }

    public static TextTable Outputs(FitResult fit)
    {
        var table = new TextTable("<output", "<unit", "measurements", "rms residual", "largest");
        foreach (var series in fit.Series)
            table.Add(series.Name, series.Unit, $"{series.Times.Length:N0}", Figures.Short(series.RootMeanSquare, 3),
                Figures.Short(series.Residuals.MaxBy(Math.Abs), 3));
        return table;
    }
}
