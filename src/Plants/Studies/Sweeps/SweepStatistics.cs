namespace Flowsheet.Studies.Sweeps;

/// <summary>How one figure of one output varies over the cases that are done.</summary>
/// <param name="Output">Its place among the outputs.</param>
/// <param name="Figure">Such as "final".</param>
/// <param name="Sorted">Its finite values.</param>
/// <param name="Shares">For each axis, the part of the variance that it explains alone; empty if the figure does not vary.</param>
internal sealed record Spread(int Output, string Figure, double[] Sorted, double[] Shares)
{
    public double Percentile(double percent) => SweepStatistics.Percentile(Sorted, percent);
}

/// <summary>What the cases of a sweep show together, from one pass over them.</summary>
internal sealed class SweepStatistics
{
    public static readonly string[] Figures = ["final", "max", "min", "mean"];

    private const int MostListed = 50, MostBins = 50;

    private readonly SweepPlan plan;
    private readonly List<int> done = [];
    private readonly List<double[]> traces = [];
    private readonly (int[] Groups, int Count)[] groups;

    public SweepStatistics(SweepPlan plan, IEnumerable<CaseResult> results)
    {
        this.plan = plan;
        int[] places = Array.ConvertAll(Figures, figure => Array.IndexOf(CaseResult.Figures, figure));
        List<double>[] columns = [.. Enumerable.Range(0, plan.Charted * places.Length).Select(_ => new List<double>())];
        foreach (CaseResult result in results)
        {
            Count(result);
            if (result.Status != RunStatus.Done) continue;
            done.Add(result.Index);
            if (result.Trace.Length > 0) traces.Add(result.Trace);
            for (int i = 0; i < columns.Length; i++) columns[i].Add(result.Figure(i / places.Length, places[i % places.Length]));
        }

        groups = [.. Enumerable.Range(0, plan.Axes.Count).Select(Group)];
        Spreads = [.. columns.Select((values, i) => Measure(i / places.Length, Figures[i % places.Length], values))];
    }

    public int Done => done.Count;

    public int Failed { get; private set; }

    public int Unbalanced { get; private set; }

    public int Warned { get; private set; }

    public CaseResult? FirstWarned { get; private set; }

    /// <summary>The first cases that are not done.</summary>
    public List<CaseResult> Troubled { get; } = [];

    /// <summary>The worst of any case that ran to its end.</summary>
    public double Closure { get; private set; }

    public double Audit { get; private set; }

    /// <summary>Each of <see cref="Figures"/> for each charted output in turn.</summary>
    public List<Spread> Spreads { get; }

    /// <summary>How many cases the bands come from.</summary>
    public int Traced => traces.Count;

    /// <summary>By straight lines between the sorted values.</summary>
    public static double Percentile(double[] sorted, double percent)
    {
        if (sorted.Length == 0) return double.NaN;
        double place = percent / 100 * (sorted.Length - 1);
        int below = (int)place;
        return below == sorted.Length - 1 ? sorted[below] : sorted[below] + (place - below) * (sorted[below + 1] - sorted[below]);
    }

    /// <summary>Each of these percentiles of a charted output, at each of the plan's trace times.</summary>
    public double[][] Bands(int output, params double[] percents)
    {
        int rows = plan.TraceTimes.Length;
        double[][] sorted = [.. Enumerable.Range(0, rows).Select(row => SortFinite(traces.ConvertAll(trace => trace[output * rows + row])))];
        return Array.ConvertAll(percents, percent => Array.ConvertAll(sorted, values => Percentile(values, percent)));
    }

    private static double[] SortFinite(List<double> values)
    {
        double[] finite = [.. values.FindAll(double.IsFinite)];
        Array.Sort(finite);
        return finite;
    }

    private void Count(CaseResult result)
    {
        if (result.Status == RunStatus.Failed) Failed++;
        else (Closure, Audit) = (Math.Max(Closure, result.Closure), Math.Max(Audit, result.Audit));
        if (result.Status == RunStatus.Unbalanced) Unbalanced++;
        if (result.Status != RunStatus.Done && Troubled.Count < MostListed) Troubled.Add(result);
        if (result.Warnings.Length > 0 && Warned++ == 0) FirstWarned = result;
    }

    /// <summary>Sorts the cases into groups by one axis: by its value on a grid, and by equal ranges of rank if it is sampled.</summary>
    private (int[] Groups, int Count) Group(int axis)
    {
        double[] levels = [.. plan.Axes[axis].Values.Distinct()];
        Array.Sort(levels);
        int count = plan.Axes[axis].IsSampled ? Math.Clamp((int)Math.Sqrt(levels.Length), 1, MostBins) : levels.Length;
        return ([.. done.ConvertAll(index => (int)((long)Array.BinarySearch(levels, plan.Value(index, axis)) * count / levels.Length))], count);
    }

    private Spread Measure(int output, string figure, List<double> values)
    {
        double[] sorted = SortFinite(values);
        // What is within the integration error, or round-off beside the output's own size, is not ranked.
        double size = sorted.Length == 0 ? 0 : Math.Max(-sorted[0], sorted[^1]);
        double noise = 10 * plan.Model.Settings().RelativeTolerance * size + 1e-9 * plan.Model.System.OutputSizes[output] / plan.Model.Outputs[output].Unit.Factor;
        bool varies = sorted.Length > 1 && sorted[^1] - sorted[0] > noise;
        return new Spread(output, figure, sorted,
            varies ? [.. Enumerable.Range(0, groups.Length).Select(axis => Share(values, axis, sorted.Average(), sorted.Length))] : []);
    }

    /// <summary>The correlation ratio, which estimates the first-order Sobol' index. Unlike a correlation it also sees an effect that turns back.</summary>
    private double Share(List<double> values, int axis, double mean, int finite)
    {
        var (groupOf, count) = groups[axis];
        double[] sums = new double[count], sizes = new double[count];
        double total = 0, between = 0;
        for (int i = 0; i < values.Count; i++)
        {
            if (!double.IsFinite(values[i])) continue;
            sums[groupOf[i]] += values[i] - mean;
            sizes[groupOf[i]]++;
            total += (values[i] - mean) * (values[i] - mean);
        }

        for (int group = 0; group < count; group++) between += sizes[group] > 0 ? sums[group] * sums[group] / sizes[group] : 0;
        // Groups of random samples differ by chance too, and that part is taken off.
        double chance = plan.Axes[axis].IsSampled && finite > count ? (count - 1) * (total - between) / (finite - count) : 0;
        return Math.Clamp((between - chance) / total, 0, 1);
    }
}
