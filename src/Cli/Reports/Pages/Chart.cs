using Flowsheet.Cli.Writing;

namespace Flowsheet.Cli.Reports.Pages;

/// <summary>
/// An x-y chart, which charts.js draws. Each series has its own x, which may turn back, and a value that is not finite
/// leaves a gap. Series take the colours in turn, unless <c>colour</c> (from 0) makes them share one.
/// </summary>
internal sealed class Chart(string title, string xLabel, string yLabel)
{
    private const int MaxBins = 60;

    private readonly List<Series> series = [];
    private readonly List<(double X, double Y, string Label)> marks = [];

    public string Title => title;

    /// <summary>Small print under the chart.</summary>
    public string? Note { get; set; }

    public bool LogX { get; init; }

    public bool LogY { get; init; }

    /// <summary>The page's charts over time zoom together and follow its slider.</summary>
    public bool OverTime { get; init; }

    public Chart Line(
        string name,
        IReadOnlyList<double> x,
        IReadOnlyList<double> y,
        bool dashed = false,
        int? colour = null) =>
        Add(dashed ? "dashed" : "line", name, x, y, null, colour);

    public Chart Points(string name, IReadOnlyList<double> x, IReadOnlyList<double> y, int? colour = null) =>
        Add("points", name, x, y, null, colour);

    public Chart Band(
        string name,
        IReadOnlyList<double> x,
        IReadOnlyList<double> low,
        IReadOnlyList<double> high,
        int? colour = null) =>
        Add("band", name, x, high, low, colour);

    /// <summary>Counts the samples in equal bins, as many as Rice's rule gives.</summary>
    public Chart Histogram(string name, IEnumerable<double> samples, int? colour = null)
    {
        double[] finite = [.. samples.Where(double.IsFinite)];
        if (finite.Length == 0)
            return this;

        double low = finite.Min();
        double high = finite.Max();
        int bins = low == high ? 1 : Math.Min(MaxBins, (int)Math.Ceiling(2 * Math.Cbrt(finite.Length)));
        if (low == high)
        {
            double halfWidth = low == 0 ? 0.5 : Math.Abs(low) / 100;
            low -= halfWidth;
            high += halfWidth;
        }

        // There is one more edge than there are bins, so the last count is only a place holder.
        double[] edges = [.. Enumerable.Range(0, bins + 1).Select(i => low + (high - low) * i / bins)];
        var counts = new double[edges.Length];
        foreach (double sample in finite) counts[Math.Min(bins - 1, (int)((sample - low) / (high - low) * bins))]++;
        return Add("bins", name, edges, counts, null, colour);
    }

    /// <summary>An upright line, as for an event.</summary>
    public Chart MarkX(double x, string label) => MarkPoint(x, double.NaN, label);

    /// <summary>A level line, as for a limit.</summary>
    public Chart MarkY(double y, string label) => MarkPoint(double.NaN, y, label);

    /// <summary>A ring, as for a fold.</summary>
    public Chart MarkPoint(double x, double y, string label)
    {
        marks.Add((x, y, label));
        return this;
    }

    public void Write(JsonWriter json)
    {
        json.Object()
            .Text("xLabel", xLabel)
            .Text("yLabel", yLabel)
            .Flag("logX", LogX)
            .Flag("logY", LogY)
            .Flag("overTime", OverTime)
            .Array("series");
        foreach (var one in series)
        {
            json.Object()
                .Text("kind", one.Kind)
                .Text("name", Plain.Line(one.Name))
                .Number("colour", one.Colour)
                .Rounded("x", one.X)
                .Rounded("y", one.Y);
            if (one.Low is not null)
                json.Rounded("low", one.Low);
            json.End();
        }

        json.End().Array("marks");
        foreach (var (x, y, label) in marks)
            json.Object().Number("x", x).Number("y", y).Text("label", Plain.Line(label)).End();
        json.End().End();
    }

    private Chart Add(
        string kind,
        string name,
        IReadOnlyList<double> x,
        IReadOnlyList<double> y,
        IReadOnlyList<double>? low,
        int? colour)
    {
        series.Add(new Series(kind, name, x, y, low, colour ?? series.Count));
        return this;
    }

    private sealed record Series(
        string Kind,
        string Name,
        IReadOnlyList<double> X,
        IReadOnlyList<double> Y,
        IReadOnlyList<double>? Low,
        int Colour);
}
