using Flowsheet.Solver.Compiling;
using Flowsheet.Solver.Linear;

namespace Flowsheet.Solver.Running;

/// <summary>
/// Meets conditions with the least scaled change of their unknowns, by Gauss-Newton steps. It runs only at the
/// start and after drift, so slopes come from differences, with unknowns that share no condition moved together.
/// </summary>
internal sealed class LeastChange
{
    private readonly Conditions conditions;
    private readonly List<(int Row, int Entry, int Mirror)>[] uses;
    private readonly List<List<int>> groups = [];
    private readonly ILinearSolver lu;
    private readonly double[] matrix;
    private readonly double[] step;
    private readonly double[] from;
    private readonly double[] moved;

    public LeastChange(Conditions conditions)
    {
        this.conditions = conditions;
        int unknowns = conditions.Unknowns.Length, rows = conditions.Rows.Length;
        (Values, from, Residuals, moved, step) = (new double[unknowns], new double[unknowns], new double[rows], new double[rows], new double[unknowns + rows]);
        uses = Array.ConvertAll(conditions.Unknowns, _ => new List<(int, int, int)>());

        // The system [-tiny J; J' 1] in the multipliers, then the unknowns.
        List<int> starts = [0], columns = [];
        List<double> entries = [];
        void Add(int column, double entry)
        {
            columns.Add(column);
            entries.Add(entry);
        }

        for (int row = 0; row < rows; row++)
        {
            Add(row, -1e-13);
            foreach (int unknown in conditions.Rows[row])
            {
                uses[unknown].Add((row, columns.Count, 0));
                Add(rows + unknown, 0);
            }

            starts.Add(columns.Count);
        }

        for (int unknown = 0; unknown < unknowns; unknown++)
        {
            for (int i = 0; i < uses[unknown].Count; i++)
            {
                uses[unknown][i] = uses[unknown][i] with { Mirror = columns.Count };
                Add(uses[unknown][i].Row, 0);
            }

            Add(rows + unknown, 1);
            starts.Add(columns.Count);
        }

        matrix = [.. entries];
        lu = LuPattern.Analyse(step.Length, [.. starts], [.. columns]).Start();
        Weights = new double[rows];
        Array.Fill(Weights, 1);
        Group();
    }

    /// <summary>The unknowns: the start going in, the solution coming out.</summary>
    public double[] Values { get; }

    public double[] Residuals { get; }

    /// <summary>How much each condition counts, where they cannot all be met.</summary>
    public double[] Weights { get; }

    /// <summary>The condition that is furthest from being met.</summary>
    public int Worst { get; private set; }

    /// <summary>Returns the largest scaled residual that is left. The last call of <paramref name="evaluate"/> is at the solution.</summary>
    public double Solve(Action<double[], double[]> evaluate)
    {
        evaluate(Values, Residuals);
        for (int iteration = 0; iteration < 100 && Norm() is > 1e-15 and var norm && FindStep(evaluate); iteration++)
        {
            double length = 1;
            while (!(Move(length, evaluate) < norm) && length > 1e-12) length *= norm < 1e-12 ? 0 : 0.5;
            if (Norm() < norm) continue;
            Move(0, evaluate);
            break;
        }

        for (int row = 0; row < Residuals.Length; row++)
            if (!(Scaled(row) <= Scaled(Worst))) Worst = row;
        return Scaled(Worst);
    }

    private double Scaled(int row) => Math.Abs(Residuals[row] * Weights[row] / conditions.Sizes[row]);

    private double Norm()
    {
        double sum = 0;
        for (int row = 0; row < Residuals.Length; row++) sum += Scaled(row) * Scaled(row);
        return Math.Sqrt(sum);
    }

    private double Move(double length, Action<double[], double[]> evaluate)
    {
        for (int i = 0; i < from.Length; i++) Values[i] = from[i] + (length == 0 ? 0 : length * step[Residuals.Length + i] * conditions.UnknownSizes[i]);
        evaluate(Values, Residuals);
        return Norm();
    }

    private bool FindStep(Action<double[], double[]> evaluate)
    {
        Values.CopyTo(from, 0);
        foreach (List<int> group in groups)
        {
            foreach (int unknown in group) Values[unknown] += 1e-7 * Math.Max(Math.Abs(from[unknown]), conditions.UnknownSizes[unknown]);
            evaluate(Values, moved);
            foreach (int unknown in group)
            {
                double change = (Values[unknown] - from[unknown]) / conditions.UnknownSizes[unknown];
                foreach (var (row, entry, mirror) in uses[unknown]) matrix[entry] = matrix[mirror] = (moved[row] - Residuals[row]) * Weights[row] / conditions.Sizes[row] / change;
                Values[unknown] = from[unknown];
            }
        }

        Array.Clear(step);
        for (int row = 0; row < Residuals.Length; row++) step[row] = -Residuals[row] * Weights[row] / conditions.Sizes[row];
        bool regular = lu.Factor(matrix);
        if (regular) lu.Solve(step);
        else Move(0, evaluate);
        return regular;
    }

    private void Group()
    {
        var firstFreeGroup = new int[Residuals.Length];
        var taken = Array.ConvertAll(firstFreeGroup, _ => new HashSet<int>());
        for (int unknown = 0; unknown < uses.Length; unknown++)
        {
            int group = uses[unknown].Max(use => firstFreeGroup[use.Row]);
            while (uses[unknown].Exists(use => taken[use.Row].Contains(group))) group++;
            if (group == groups.Count) groups.Add([]);
            groups[group].Add(unknown);
            foreach (var (row, _, _) in uses[unknown])
            {
                taken[row].Add(group);
                while (taken[row].Contains(firstFreeGroup[row])) firstFreeGroup[row]++;
            }
        }
    }
}
