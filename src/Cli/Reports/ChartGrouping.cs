using Flowsheet.Cli.Writing;

namespace Flowsheet.Cli.Reports;

/// <summary>The outputs of one chart, by their places.</summary>
/// <param name="Members">All that belong to it.</param>
/// <param name="Shown">Those that are drawn.</param>
/// <param name="Variable">Such as "level", if they are all that variable of different units.</param>
internal sealed record ChartGroup(int[] Members, int[] Shown, string? Variable);

/// <summary>
/// Sorts a run's outputs into charts: by dimension and unit, then by variable where there are many, then by size.
/// </summary>
internal sealed class ChartGrouping(IReadOnlyList<OutputColumn> columns, IReadOnlyList<Output> outputs)
{
    private const int MaxCharts = 30;
    private const int MaxLines = 12;

    /// <summary>More outputs than fill two charts are sampled, and not all drawn.</summary>
    private const int ManyOutputs = 2 * MaxLines;

    /// <summary>Beside a line this many times larger, a line lies flat on the axis.</summary>
    private const double FlatteningRatio = 30;

    private const int MaxSizeClasses = 3;

    /// <summary>The variables whose name is followed by a component's.</summary>
    private static readonly string[] PerComponent = ["concentration", "mass_fraction", "mole_fraction", "amount", "total"];

    public bool LeavesOutConstants { get; } = outputs.Count > ManyOutputs && outputs.Any(FinishedRun.Changes);

    public List<ChartGroup> Groups()
    {
        List<(int[] Members, int Rank)> charts = [.. Enumerable.Range(0, outputs.Count)
            .Where(output => !LeavesOutConstants || FinishedRun.Changes(outputs[output]))
            .GroupBy(output => (columns[output].Kind, columns[output].Unit))
            .SelectMany(sameUnit => SplitByVariable([.. sameUnit]))
            .SelectMany(sameVariable => SplitBySize(sameVariable).Select((members, rank) => (members, rank)))];

        // Where there are too many charts, each variable has its first before any has a second.
        IEnumerable<int> kept = Enumerable.Range(0, charts.Count)
            .OrderBy(chart => charts[chart].Rank)
            .Take(MaxCharts)
            .Order();
        return [.. kept.Select(chart => MakeGroup(charts[chart].Members))];
    }

    private static IEnumerable<int[]> SplitEvenly(List<int> members)
    {
        int charts = (members.Count + MaxLines - 1) / MaxLines;
        return members.Order().Chunk((members.Count + charts - 1) / charts);
    }

    private ChartGroup MakeGroup(int[] members)
    {
        string? shared = members.Select(VariableOf).Distinct().ToList() is [var only] ? only : null;
        return new ChartGroup(members, members.Length <= MaxLines ? members : Sample(members), shared);
    }

    /// <summary>
    /// "level" of T1.level, "concentration.A" of S.underflow.concentration.A, and null of a name that the user chose.
    /// </summary>
    private string? VariableOf(int output)
    {
        string name = outputs[output].Name;
        if (!name.All(letter => char.IsLetterOrDigit(letter) || letter is '_' or '.')) return null;
        return name.Split('.') switch
        {
            [_, .., var measure, var component] when PerComponent.Contains(measure) => $"{measure}.{component}",
            [_, .., { Length: > 0 } last] => last,
            _ => null,
        };
    }

    /// <summary>Variables earn charts of their own only if the lines are many, and several units have them.</summary>
    private List<int[]> SplitByVariable(int[] members)
    {
        List<int[]> byVariable = [.. members.GroupBy(VariableOf).Select(same => same.ToArray())];
        bool isCrowded = members.Length > MaxLines / 2;
        bool areShared = members.Length >= 2 * byVariable.Count;
        return isCrowded && areShared ? byVariable : [members];
    }

    private IEnumerable<int[]> SplitBySize(int[] members)
    {
        if (members.Length > ManyOutputs) return [members];

        List<List<int>> classes = [];
        foreach (int output in members.OrderByDescending(SizeOf))
        {
            if (classes.Count == 0 || NeedsSmallerAxis(output, classes)) classes.Add([]);
            classes[^1].Add(output);
        }

        return classes.OrderBy(sized => sized.Min()).SelectMany(SplitEvenly);
    }

    private bool NeedsSmallerAxis(int output, List<List<int>> classes)
    {
        bool isAboveRoundOff = SizeOf(output) > Figures.RoundOff * SizeOf(classes[0][0]);
        bool wouldLieFlat = SizeOf(output) * FlatteningRatio < SizeOf(classes[^1][0]);
        return classes.Count < MaxSizeClasses && isAboveRoundOff && wouldLieFlat;
    }

    private double SizeOf(int output) => Math.Max(Math.Abs(outputs[output].Min), Math.Abs(outputs[output].Max));

    /// <summary>
    /// Evenly spaced from the first to the last, and the two that reach the least and the greatest value.
    /// </summary>
    private int[] Sample(int[] members)
    {
        const int Spaced = MaxLines - 2;
        IEnumerable<int> spaced = Enumerable.Range(0, Spaced)
            .Select(k => members[(long)k * (members.Length - 1) / (Spaced - 1)]);
        int least = members.MinBy(output => outputs[output].Min);
        int greatest = members.MaxBy(output => outputs[output].Max);
        return [.. spaced.Union([least, greatest]).Order()];
    }
}
