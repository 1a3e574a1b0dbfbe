namespace Flowsheet.Analysis;

/// <summary>How far one output of a run is from a reference, in its reporting unit.</summary>
/// <param name="Name">The output's name.</param>
/// <param name="Absolute">The greatest difference over the rows; infinite if only one of the two has a value.</param>
/// <param name="Size">What it is measured against.</param>
/// <param name="Time">Where it is worst, in the reporting unit.</param>
/// <param name="Differences">At each row that was compared.</param>
internal sealed record OutputError(string Name, double Absolute, double Size, double Time, double[] Differences)
{
    public double Relative => Absolute == 0 ? 0 : Absolute / Size;

    /// <summary>How many leading digits of the output's greatest size hold.</summary>
    public int Digits => (int)Math.Clamp(Math.Floor(-Math.Log10(Relative)), 0, 15);
}

/// <summary>Compares runs of one plant with a reference, row by row.</summary>
internal sealed class Comparison
{
    private readonly RunResult reference;
    private readonly double[] sizes;
    private readonly double slack;
    private readonly HashSet<int> atJumps = [];

    /// <param name="reference">The best solution known.</param>
    /// <param name="other">Another as good, which shows what the reference resolves.</param>
    /// <param name="usualSizes">Of the outputs, in their units.</param>
    public Comparison(RunResult reference, RunResult other, double[] usualSizes)
    {
        this.reference = reference;
        sizes = [.. reference.Outputs.Select(output => Math.Max(Math.Abs(output.Min), Math.Abs(output.Max)))];

        // An output that jumps at the very time of a row may show either side there.
        slack = 1e-9 * (reference.Time.Count > 0 ? reference.EndTime - reference.Time[0] : 0);
        List<double> times = [.. reference.Time];
        foreach (RunEvent happening in reference.Events)
            if (times.BinarySearch(happening.Time - slack) is var found && (found < 0 ? ~found : found) is var row && row < times.Count && times[row] <= happening.Time + slack) atJumps.Add(row);

        // An output that is zero but for round-off, as a slope at rest, is measured against its usual size.
        OutputError[] noise = Of(other);
        for (int i = 0; i < sizes.Length; i++)
            if (!(sizes[i] > 1e-12 * usualSizes[i]) || (sizes[i] < 1e-8 * usualSizes[i] && noise[i].Relative > 1e-4)) sizes[i] = usualSizes[i];
    }

    public OutputError[] Of(RunResult run)
    {
        // The last rows of runs that an event stops are at slightly different times, and are compared with each other.
        int rows = Math.Min(run.Time.Count, reference.Time.Count);
        bool isPunctual = run.Events.Zip(reference.Events).All(pair => Math.Abs(pair.First.Time - pair.Second.Time) <= 1e4 * slack);
        var errors = new OutputError[sizes.Length];
        for (int i = 0; i < errors.Length; i++)
        {
            IReadOnlyList<double> ours = run.Outputs[i].Values, best = reference.Outputs[i].Values;
            var differences = new double[rows];
            int worst = 0;
            for (int row = 0; row < rows; row++)
            {
                bool isLast = row == rows - 1;
                differences[row] = Difference(ours[isLast ? ours.Count - 1 : row], best[isLast ? best.Count - 1 : row]);
                if (atJumps.Contains(row) && isPunctual && IsEitherSide(best, row, differences[row])) differences[row] = 0;
                if (differences[row] > differences[worst]) worst = row;
            }

            errors[i] = new OutputError(run.Outputs[i].Name, rows > 0 ? differences[worst] : 0, sizes[i], rows > 0 ? run.Time[worst] : 0, differences);
        }

        return errors;
    }

    /// <summary>Whether a difference is as large as the change over a row, which an error of integration is not but the other side of a jump is.</summary>
    private static bool IsEitherSide(IReadOnlyList<double> values, int row, double difference) =>
        row > 0 && Math.Max(Difference(values[row], values[row - 1]), Difference(values[row], values[Math.Min(row + 1, values.Count - 1)])) is > 0 and var change
        && Math.Abs(difference - change) < 0.5 * change;

    private static double Difference(double a, double b) => double.IsFinite(a) && double.IsFinite(b) ? Math.Abs(a - b) : double.IsFinite(a) == double.IsFinite(b) ? 0 : double.PositiveInfinity;
}
