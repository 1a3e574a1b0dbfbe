using Flowsheet.Solver.Compiling;
using Flowsheet.Solver.Linear;

namespace Flowsheet.Solver.Running;

/// <summary>
/// Meets conditions with the least scaled change of their unknowns, by Gauss-Newton steps. With J the scaled
/// Jacobian and r the scaled residuals, each step solves [-ε J; J' I] (multipliers, step) = (-r, 0).
/// It runs only at the start and after drift, so J comes from differences.
/// </summary>
internal sealed class LeastChange
{
    private const int MostIterations = 100;

    /// <summary>ε, which keeps the matrix regular where conditions repeat each other or cannot all be met.</summary>
    private const double Regularisation = 1e-13;

    /// <summary>A scaled residual that no step could improve.</summary>
    private const double ExactResidual = 1e-15;

    /// <summary>Under this, a full step that does not help has met round-off, and a shorter one is not tried.</summary>
    private const double NoisyResidual = 1e-12;

    private const double ShortestStep = 1e-12;

    /// <summary>The relative change for a forward difference: about the square root of round-off.</summary>
    private const double Perturbation = 1e-7;

    private readonly Conditions conditions;
    private readonly int rows;

    /// <summary>For each unknown, the conditions that have it, with the place of that entry in J and in J'.</summary>
    private readonly List<(int Row, int Entry, int Transposed)>[] uses;

    /// <summary>Unknowns that share no condition, and so are perturbed together (Curtis, Powell and Reid).</summary>
    private readonly List<List<int>> groups = [];

    private readonly ILinearSolver lu;
    private readonly double[] matrix;

    /// <summary>The multipliers, and then the scaled step.</summary>
    private readonly double[] solution;

    private readonly double[] stepStart;
    private readonly double[] perturbedResiduals;

    public LeastChange(Conditions conditions)
    {
        this.conditions = conditions;
        int unknowns = conditions.Unknowns.Length;
        rows = conditions.Rows.Length;
        Values = new double[unknowns];
        Residuals = new double[rows];
        Weights = new double[rows];
        Array.Fill(Weights, 1);
        stepStart = new double[unknowns];
        perturbedResiduals = new double[rows];
        solution = new double[rows + unknowns];
        uses = Array.ConvertAll(conditions.Unknowns, _ => new List<(int, int, int)>());
        (matrix, lu) = LayOutMatrix();
        GroupUnknowns();
    }

    /// <summary>The unknowns: the start going in, the solution coming out.</summary>
    public double[] Values { get; }

    public double[] Residuals { get; }

    /// <summary>How much each condition counts, where they cannot all be met.</summary>
    public double[] Weights { get; }

    /// <summary>The condition that is furthest from being met.</summary>
    public int Worst { get; private set; }

    /// <summary>Returns the largest scaled residual that is left.</summary>
    /// <param name="evaluate">Writes the residuals at some values. Its last call is at the solution.</param>
    public double Solve(Action<double[], double[]> evaluate)
    {
        evaluate(Values, Residuals);
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            double norm = Norm();
            if (!(norm > ExactResidual)) break;
            if (!FindStep(evaluate) || !LineSearch(norm, evaluate))
            {
                Move(0, evaluate);
                break;
            }
        }

        for (int row = 0; row < rows; row++)
            if (!(Miss(row) <= Miss(Worst))) Worst = row;
        return Miss(Worst);
    }

    private double Scaled(double residual, int row) => residual * Weights[row] / conditions.ResidualNominals[row];

    private double Miss(int row) => Math.Abs(Scaled(Residuals[row], row));

    private double Norm()
    {
        double sum = 0;
        for (int row = 0; row < rows; row++) sum += Miss(row) * Miss(row);
        return Math.Sqrt(sum);
    }

    /// <summary>Halves the step until the residuals fall. False if they never do.</summary>
    private bool LineSearch(double norm, Action<double[], double[]> evaluate)
    {
        for (double length = 1; ; length *= 0.5)
        {
            Move(length, evaluate);
            if (Norm() < norm) return true;
            if (norm < NoisyResidual || length <= ShortestStep) return false;
        }
    }

    private void Move(double length, Action<double[], double[]> evaluate)
    {
        for (int i = 0; i < Values.Length; i++)
        {
            double change = length == 0 ? 0 : length * solution[rows + i] * conditions.UnknownNominals[i];
            Values[i] = stepStart[i] + change;
        }

        evaluate(Values, Residuals);
    }

    private bool FindStep(Action<double[], double[]> evaluate)
    {
        Values.CopyTo(stepStart, 0);
        foreach (List<int> group in groups) Differentiate(group, evaluate);
        if (!lu.Factor(matrix)) return false;

        Array.Clear(solution);
        for (int row = 0; row < rows; row++) solution[row] = Scaled(-Residuals[row], row);
        lu.Solve(solution);
        return true;
    }

    private void Differentiate(List<int> group, Action<double[], double[]> evaluate)
    {
        double[] nominals = conditions.UnknownNominals;
        foreach (int unknown in group)
            Values[unknown] += Perturbation * Math.Max(Math.Abs(stepStart[unknown]), nominals[unknown]);
        evaluate(Values, perturbedResiduals);

        foreach (int unknown in group)
        {
            double change = (Values[unknown] - stepStart[unknown]) / nominals[unknown];
            foreach (var (row, entry, transposed) in uses[unknown])
                matrix[entry] = matrix[transposed] = Scaled(perturbedResiduals[row] - Residuals[row], row) / change;
            Values[unknown] = stepStart[unknown];
        }
    }

    private (double[] Entries, ILinearSolver Lu) LayOutMatrix()
    {
        List<int> rowStarts = [0];
        List<int> columns = [];
        List<double> entries = [];
        void Add(int column, double entry)
        {
            columns.Add(column);
            entries.Add(entry);
        }

        for (int row = 0; row < rows; row++)
        {
            Add(row, -Regularisation);
            foreach (int unknown in conditions.Rows[row])
            {
                uses[unknown].Add((row, columns.Count, 0));
                Add(rows + unknown, 0);
            }

            rowStarts.Add(columns.Count);
        }

        for (int unknown = 0; unknown < uses.Length; unknown++)
        {
            for (int i = 0; i < uses[unknown].Count; i++)
            {
                uses[unknown][i] = uses[unknown][i] with { Transposed = columns.Count };
                Add(uses[unknown][i].Row, 0);
            }

            Add(rows + unknown, 1);
            rowStarts.Add(columns.Count);
        }

        return ([.. entries], LuPattern.Analyse(solution.Length, [.. rowStarts], [.. columns]).Start());
    }

    /// <summary>Puts each unknown in the first group that has none of its conditions yet.</summary>
    private void GroupUnknowns()
    {
        var firstFreeGroup = new int[rows];
        var groupsOfRow = Array.ConvertAll(firstFreeGroup, _ => new HashSet<int>());
        for (int unknown = 0; unknown < uses.Length; unknown++)
        {
            int group = uses[unknown].Max(use => firstFreeGroup[use.Row]);
            while (uses[unknown].Exists(use => groupsOfRow[use.Row].Contains(group))) group++;
            if (group == groups.Count) groups.Add([]);
            groups[group].Add(unknown);
            foreach (var (row, _, _) in uses[unknown])
            {
                groupsOfRow[row].Add(group);
                while (groupsOfRow[row].Contains(firstFreeGroup[row])) firstFreeGroup[row]++;
            }
        }
    }
}
