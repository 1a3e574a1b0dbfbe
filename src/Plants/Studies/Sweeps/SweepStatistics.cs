using Flowsheet.Running;

namespace Flowsheet.Studies.Sweeps;

/// <summary>What the cases of a sweep show together, from one pass over them.</summary>
internal sealed class SweepStatistics
{
    /// <summary>
    /// A sampled parameter is cut into about the root of its number of samples, but no more bins than this.
    /// </summary>
    private const int MaxBins = 50;

    // A figure does not vary if it stays within this many tolerances of its size, and this fraction of its nominal size.
    private const double NoiseInTolerances = 10;
    private const double RoundOff = 1e-9;

    private static readonly Figure[] Summarised = [Figure.Final, Figure.Max, Figure.Min, Figure.Mean];

    private readonly SweepPlan plan;

    // Of the cases that are done.
    private readonly List<int> done = [];
    private readonly List<double[]> bandRows = [];
    private readonly List<double>[,] figures;

    // For each axis, the bin of each of those cases.
    private readonly (int[] BinOfCase, int Bins)[] binnings;

    public SweepStatistics(SweepPlan plan, IEnumerable<CaseRecord> records)
    {
        this.plan = plan;
        figures = new List<double>[plan.SummarisedOutputs, Summarised.Length];
        for (int output = 0; output < plan.SummarisedOutputs; output++)
        {
            for (int i = 0; i < Summarised.Length; i++) figures[output, i] = [];
        }

        foreach (CaseRecord record in records) Add(record);
        binnings = [.. Enumerable.Range(0, plan.Axes.Count).Select(BinByAxis)];
    }

    public int Done => done.Count;

    public CaseTally Failed { get; } = new();

    public CaseTally Unbalanced { get; } = new();

    public CaseTally Warned { get; } = new();

    /// <summary>The worst of any case that ran to its end.</summary>
    public double Closure { get; private set; }

    public double Audit { get; private set; }

    public int BandCases => bandRows.Count;

    public SweepOutput Summarise(int output) => new(() => SortAtEachTime(output))
    {
        Name = plan.Model.Outputs[output].Name,
        Final = SpreadOf(output, Figure.Final),
        Max = SpreadOf(output, Figure.Max),
        Min = SpreadOf(output, Figure.Min),
        Mean = SpreadOf(output, Figure.Mean),
    };

    private static double[] SortFinite(List<double> values)
    {
        double[] finite = [.. values.FindAll(double.IsFinite)];
        Array.Sort(finite);
        return finite;
    }

    private void Add(CaseRecord record)
    {
        if (record.Warnings.Length > 0) Warned.Add(record);
        if (record.Status == RunStatus.Failed)
        {
            Failed.Add(record);
            return;
        }

        Closure = Math.Max(Closure, record.Closure);
        Audit = Math.Max(Audit, record.Audit);
        if (record.Status == RunStatus.Unbalanced)
        {
            Unbalanced.Add(record);
            return;
        }

        done.Add(record.Index);
        if (record.BandRows.Length > 0) bandRows.Add(record.BandRows);
        for (int output = 0; output < plan.SummarisedOutputs; output++)
        {
            for (int i = 0; i < Summarised.Length; i++) figures[output, i].Add(record[output, Summarised[i]]);
        }
    }

    private double[][] SortAtEachTime(int output)
    {
        int times = plan.BandTimes.Length;
        double[] SortedAt(int time) => SortFinite(bandRows.ConvertAll(rows => rows[output * times + time]));
        return [.. Enumerable.Range(0, times).Select(SortedAt)];
    }

    /// <summary>By its value on a grid, and by equal ranges of rank if it is sampled.</summary>
    private (int[] BinOfCase, int Bins) BinByAxis(int axis)
    {
        double[] levels = [.. plan.Axes[axis].Values.Distinct()];
        Array.Sort(levels);
        int bins = plan.Axes[axis].IsSampled ? Math.Clamp((int)Math.Sqrt(levels.Length), 1, MaxBins) : levels.Length;
        int BinOf(int index)
        {
            long rank = Array.BinarySearch(levels, plan.Value(index, axis));
            return (int)(rank * bins / levels.Length);
        }

        return ([.. done.ConvertAll(BinOf)], bins);
    }

    private SweepSpread SpreadOf(int output, Figure figure)
    {
        List<double> values = figures[output, Array.IndexOf(Summarised, figure)];
        double[] sorted = SortFinite(values);
        if (!Varies(output, sorted)) return new SweepSpread { Sorted = sorted };

        double mean = sorted.Average();
        double[] shares = [.. Enumerable.Range(0, plan.Axes.Count).Select(axis => VarianceShare(values, axis, mean))];
        return new SweepSpread { Sorted = sorted, VarianceShares = shares };
    }

    /// <summary>By more than the error of integration.</summary>
    private bool Varies(int output, double[] sorted)
    {
        if (sorted.Length < 2) return false;
        double size = Math.Max(-sorted[0], sorted[^1]);
        double integrationError = NoiseInTolerances * plan.Model.Settings().RelativeTolerance * size;
        double roundOff = RoundOff * plan.Model.NominalOutput(output);
        return sorted[^1] - sorted[0] > integrationError + roundOff;
    }

    /// <summary>
    /// The correlation ratio: the sum of squares between the bins over the total. It estimates the first-order Sobol'
    /// index, and unlike a correlation it also sees an effect that turns back.
    /// </summary>
    private double VarianceShare(List<double> values, int axis, double mean)
    {
        var (binOfCase, bins) = binnings[axis];
        var sums = new double[bins];
        var counts = new int[bins];
        double total = 0;
        for (int i = 0; i < values.Count; i++)
        {
            if (!double.IsFinite(values[i])) continue;
            double deviation = values[i] - mean;
            sums[binOfCase[i]] += deviation;
            counts[binOfCase[i]]++;
            total += deviation * deviation;
        }

        double between = 0;
        for (int bin = 0; bin < bins; bin++)
        {
            if (counts[bin] > 0) between += sums[bin] * sums[bin] / counts[bin];
        }

        // Bins of random samples differ by chance too, and that part is taken off.
        int cases = counts.Sum();
        double byChance = plan.Axes[axis].IsSampled && cases > bins ? (bins - 1) * (total - between) / (cases - bins) : 0;
        return Math.Clamp((between - byChance) / total, 0, 1);
    }
}

/// <summary>How many cases are of one kind, and the first of them as an example.</summary>
internal sealed class CaseTally
{
    public int Count { get; private set; }

    public CaseRecord? First { get; private set; }

    public void Add(CaseRecord record)
    {
        First ??= record;
        Count++;
    }
}
