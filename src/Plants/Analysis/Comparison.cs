using Flowsheet.Assembly;
using Flowsheet.Running;

namespace Flowsheet.Analysis;

/// <summary>Compares runs of one plant with a reference, row by row.</summary>
internal sealed class Comparison
{
    /// <summary>
    /// References that differ by less than this fraction of the accepted error can tell whether it is met.
    /// </summary>
    public const double ReferenceAgreement = 0.1;

    /// <summary>An event within this fraction of the run's length from a row is at that row.</summary>
    private const double SameInstant = 1e-9;

    /// <summary>
    /// A run's events are on time if they are within this fraction of the run's length of the reference's.
    /// </summary>
    private const double OnTime = 1e-5;

    /// <summary>An output that stays under this fraction of its nominal size is round-off.</summary>
    private const double RoundOff = 1e-12;

    // So is one under the first fraction, if the references differ by more than the second fraction of it.
    private const double NearRoundOff = 1e-8;
    private const double Unresolved = 1e-4;

    private readonly RunResult reference;
    private readonly double accept;
    private readonly double duration;
    private readonly HashSet<int> rowsAtEvents;
    private readonly double[][] uncertainties;
    private readonly double[] sizes;

    /// <param name="model">Gives the outputs' nominal sizes.</param>
    /// <param name="reference">The best solution known.</param>
    /// <param name="second">Another as good, which shows what the reference resolves.</param>
    /// <param name="accept">The relative error that is trusted.</param>
    public Comparison(PlantModel model, RunResult reference, RunResult second, double accept)
    {
        this.reference = reference;
        this.accept = accept;
        duration = reference.Time.Count > 0 ? reference.EndTime - reference.Time[0] : 0;
        rowsAtEvents = FindRowsAtEvents();
        uncertainties = DifferencesOf(second);
        sizes = [.. Enumerable.Range(0, uncertainties.Length).Select(output => SizeOf(output, model.NominalOutput(output)))];
    }

    public static double Greatest(IReadOnlyList<double> differences) => differences.Count == 0 ? 0 : differences.Max();

    public OutputError[] ErrorsOf(RunResult run) => [.. DifferencesOf(run).Select((differences, output) =>
    {
        double greatest = Greatest(differences);
        double finalError = Difference(run.Outputs[output].Final, reference.Outputs[output].Final);
        return new OutputError
        {
            Name = run.Outputs[output].Name,
            Absolute = greatest,
            Size = sizes[output],
            Time = differences.Length == 0 ? 0 : run.Time[Array.IndexOf(differences, greatest)],
            FinalRelative = Ratio(finalError, Math.Abs(reference.Outputs[output].Final)),
            Differences = differences,
            Uncertainties = uncertainties[output],
            IsAccepted = Ratio(greatest, sizes[output]) < accept,
            ReferencesAgree = Ratio(Greatest(uncertainties[output]), sizes[output]) < ReferenceAgreement * accept,
        };
    })];

    /// <summary>Infinite if only one of the two is a number.</summary>
    public static double Difference(double a, double b)
    {
        if (double.IsFinite(a) && double.IsFinite(b)) return Math.Abs(a - b);
        return double.IsFinite(a) == double.IsFinite(b) ? 0 : double.PositiveInfinity;
    }

    private static double Ratio(double error, double size) => error == 0 ? 0 : error / size;

    private HashSet<int> FindRowsAtEvents()
    {
        double slack = SameInstant * duration;
        List<double> times = [.. reference.Time];
        HashSet<int> rows = [];
        foreach (RunEvent happening in reference.Events)
        {
            int found = times.BinarySearch(happening.Time - slack);
            int row = found < 0 ? ~found : found;
            if (row < times.Count && times[row] <= happening.Time + slack) rows.Add(row);
        }

        return rows;
    }

    /// <summary>
    /// An output that is zero but for round-off, as a slope at rest, is measured against its nominal size.
    /// </summary>
    private double SizeOf(int output, double nominal)
    {
        double peak = Math.Max(Math.Abs(reference.Outputs[output].Min), Math.Abs(reference.Outputs[output].Max));
        bool isAboveRoundOff = peak > RoundOff * nominal;
        bool isNoise = peak < NearRoundOff * nominal && Greatest(uncertainties[output]) > Unresolved * peak;
        return isAboveRoundOff && !isNoise ? peak : nominal;
    }

    private double[][] DifferencesOf(RunResult run)
    {
        bool eventsAreOnTime = run.Events.Zip(reference.Events)
            .All(pair => Math.Abs(pair.First.Time - pair.Second.Time) <= OnTime * duration);
        double[] Compare(Output ours, Output best) => Differences(ours.Values, best.Values, eventsAreOnTime);
        return [.. run.Outputs.Zip(reference.Outputs, Compare)];
    }

    private double[] Differences(IReadOnlyList<double> values, IReadOnlyList<double> best, bool eventsAreOnTime)
    {
        var differences = new double[Math.Min(values.Count, best.Count)];
        for (int row = 0; row < differences.Length; row++)
        {
            // The last rows of runs that an event stops are at slightly different times, and are compared with each
            // other.
            bool isLast = row == differences.Length - 1;
            double difference = isLast ? Difference(values[^1], best[^1]) : Difference(values[row], best[row]);

            // An output that jumps at the very time of a row may show either side there.
            bool isOtherSideOfJump = eventsAreOnTime
                && rowsAtEvents.Contains(row)
                && IsAsLargeAsJump(best, row, difference);
            differences[row] = isOtherSideOfJump ? 0 : difference;
        }

        return differences;
    }

    /// <summary>
    /// An error of integration is far smaller than the change over a row, but the other side of a jump is not.
    /// </summary>
    private static bool IsAsLargeAsJump(IReadOnlyList<double> values, int row, double difference)
    {
        if (row == 0) return false;
        double before = Difference(values[row], values[row - 1]);
        double after = Difference(values[row], values[Math.Min(row + 1, values.Count - 1)]);
        double change = Math.Max(before, after);
        return change > 0 && Math.Abs(difference - change) < 0.5 * change;
    }
}
