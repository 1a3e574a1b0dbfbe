using System.Runtime.CompilerServices;
using Flowsheet.Solver.Linear;

namespace Flowsheet.Solver.Integration;

/// <summary>The linear algebra of an implicit method: a Jacobian, and the factors of [I / c - f_y, -f_z; -g_y, -g_z].</summary>
internal sealed unsafe class IterationMatrix
{
    /// <summary>A relative defect between a state and its totals that is not worth a solve.</summary>
    private const double NegligibleDefect = 1e-13;

    /// <summary>A larger one is no round-off but a leak, which must stay in the balance for all to see.</summary>
    private const double LargestRoundOff = 1e-8;

    private readonly IOdeSystem system;
    private readonly WorkCount work;
    private readonly JacobianPattern jacobian;
    private readonly IterationPattern pattern;
    private readonly ILinearSolver solver;
    private readonly double[] matrix;

    /// <summary>Those of the Jacobian, and a last one that stays 0.</summary>
    private readonly double[] entries;

    private readonly Vectors vectors;
    private readonly double* defect;

    public IterationMatrix(IOdeSystem system, WorkCount work)
    {
        this.system = system;
        this.work = work;
        jacobian = system.Pattern;
        pattern = IterationPattern.Of(jacobian);
        solver = pattern.Lu.Start();
        entries = new double[jacobian.Columns.Length + 1];
        matrix = new double[pattern.Sources.Length];
        Size = pattern.Lu.Size;
        vectors = new Vectors(Size);
        defect = vectors.Allocate();

        // A fixed overhead, the passes over the vectors, and the entries of the factors.
        SolveCost = 20 + (3.0 * Size) + (pattern.Lu.Preferred?.Columns.Length ?? 0);
        FactorCost = (4 * SolveCost) + (0.5 * (pattern.Lu.Preferred?.Multiplications ?? 0));
    }

    /// <summary>The number of states and auxiliaries.</summary>
    public int Size { get; }

    /// <summary>In the units of <see cref="Stepper.Cost"/>.</summary>
    public double SolveCost { get; }

    public double FactorCost { get; }

    public void Reset()
    {
        solver.Reset();
        vectors.Clear();
    }

    public bool Linearize(double t, double* y)
    {
        work.Jacobians++;
        return system.Linearize(t, new ReadOnlySpan<double>(y, jacobian.States), entries.AsSpan(0, entries.Length - 1));
    }

    /// <summary>
    /// The fastest rate at which a state relaxes by itself: a guess at the spectral radius that no scaling affects.
    /// </summary>
    public double FastestDecay()
    {
        double fastest = 0;
        foreach (int entry in pattern.Diagonal)
            fastest = double.MaxNative(fastest, -entries[pattern.Sources[entry]]);
        return fastest;
    }

    [MethodImpl(Jit.InnerLoop)]
    public bool Factor(double c)
    {
        work.Factorizations++;
        double[] to = matrix;
        double[] from = entries;
        int[] sources = pattern.Sources;
        for (int entry = 0; entry < sources.Length; entry++) to[entry] = -from[sources[entry]];
        double shift = 1 / c;
        foreach (int entry in pattern.Diagonal) to[entry] += shift;
        return solver.Factor(matrix);
    }

    /// <summary>
    /// Solves in place for the states and auxiliaries, given the states' right side plus a multiple of the time column.
    /// </summary>
    public void Solve(double* x, double timeWeight = 0)
    {
        new Span<double>(x + jacobian.States, jacobian.Auxiliaries + Vectors.Slack).Clear();
        if (timeWeight != 0)
        {
            foreach (int row in pattern.TimeRows)
                x[row] += timeWeight * entries[jacobian.RowStarts[row + 1] - 1];
        }

        solver.Solve(new Span<double>(x, Size));
    }

    /// <summary>
    /// Adds scale * (F_y, F_z, F_t) (x, time) to the totals. It overwrites the place after the auxiliaries in x.
    /// </summary>
    [MethodImpl(Jit.InnerLoop)]
    public void AddChangeOfTotals(double* totals, double scale, double* x, double time = 0)
    {
        x[Size] = time;
        fixed (int* starts = jacobian.RowStarts.AsSpan(Size), columns = jacobian.Columns)
        fixed (double* values = entries)
        {
            nint entry = starts[0];
            for (nint row = 0, rows = system.Totals; row < rows; row++)
            {
                double sum = 0;
                for (nint end = starts[row + 1]; entry < end; entry++)
                    sum += values[entry] * x[columns[entry]];
                totals[row] += scale * sum;
            }
        }

        x[Size] = 0;
    }

    /// <summary>
    /// One round of iterative refinement on a change of states and totals, with the factors for c. A flow between vessels
    /// at nearly one level is a difference of large terms of the Jacobian, whose round-off is c |J| ulps of the change.
    /// That is nothing to a state, but can be much of a small vessel's balance.
    /// </summary>
    public void Refine(double* change, double c, double* weights)
    {
        int states = jacobian.States;
        Vectors.Copy(change, defect, states);
        new Span<double>(defect + states, Vectors.Slack).Clear();
        var changeOfTotals = new ReadOnlySpan<double>(change + states, system.Totals);
        if (!system.ImplyChanges(changeOfTotals, new Span<double>(defect, states))) return;

        vectors.Add(defect, defect, -1, change, states);
        if (!(RelativeDefect(weights) > NegligibleDefect)) return;
        Solve(defect);
        if (!(RelativeDefect(weights) < LargestRoundOff * c)) return;

        AddChangeOfTotals(change + states, 1, defect);
        double shift = 1 / c;
        for (int i = 0; i < states; i++) change[i] += shift * defect[i];
    }

    private double RelativeDefect(double* weights) =>
        Vectors.Norm(defect, weights, jacobian.States) * system.RelativeTolerance;
}
