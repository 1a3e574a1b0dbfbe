using System.Runtime.CompilerServices;
using Flowsheet.Solver.Linear;

namespace Flowsheet.Solver.Integration;

/// <summary>The linear algebra of an implicit method: a Jacobian, and the factors of [I / c - f_y, -f_z; -g_y, -g_z].</summary>
internal sealed unsafe class IterationMatrix
{
    private readonly IOdeSystem _system;
    private readonly WorkCount _work;
    private readonly JacobianPattern _jacobian;
    private readonly IterationPattern _pattern;
    private readonly ILinearSolver _solver;
    private readonly double[] _entries, _matrix;
    private readonly Vectors _vectors;
    private readonly double* _defect;

    public IterationMatrix(IOdeSystem system, WorkCount work)
    {
        (_system, _work, _jacobian) = (system, work, system.Pattern);
        _pattern = IterationPattern.Of(_jacobian);
        _solver = _pattern.Lu.Start();
        _entries = new double[_jacobian.Columns.Length + 1];
        _matrix = new double[_pattern.Sources.Length];
        Size = _pattern.Lu.Size;
        _vectors = new Vectors(Size);
        _defect = _vectors.Allocate();
        SolveCost = 20 + (3.0 * Size) + (_pattern.Lu.Preferred?.Columns.Length ?? 0);
        FactorCost = (4 * SolveCost) + (0.5 * (_pattern.Lu.Preferred?.Multiplications ?? 0));
    }

    /// <summary>The number of states and auxiliaries.</summary>
    public int Size { get; }

    /// <summary>In the units of <see cref="Stepper.Cost"/>.</summary>
    public double SolveCost { get; }

    public double FactorCost { get; }

    public void Reset()
    {
        _solver.Reset();
        _vectors.Clear();
    }

    public bool Linearize(double t, double* y)
    {
        _work.Jacobians++;
        return _system.Linearize(t, new ReadOnlySpan<double>(y, _jacobian.States), new Span<double>(_entries, 0, _entries.Length - 1));
    }

    /// <summary>The fastest rate at which a state relaxes by itself: a guess at the spectral radius that no scaling affects.</summary>
    public double FastestDecay()
    {
        double fastest = 0;
        foreach (int entry in _pattern.Diagonal)
            fastest = double.MaxNative(fastest, -_entries[_pattern.Sources[entry]]);
        return fastest;
    }

    [MethodImpl(Hot.Loop)]
    public bool Factor(double c)
    {
        _work.Factorizations++;
        double[] matrix = _matrix, entries = _entries;
        int[] sources = _pattern.Sources;
        for (int entry = 0; entry < sources.Length; entry++)
            matrix[entry] = -entries[sources[entry]];
        double shift = 1 / c;
        foreach (int entry in _pattern.Diagonal)
            matrix[entry] += shift;
        return _solver.Factor(matrix);
    }

    /// <summary>Solves in place for the states and auxiliaries, given the states' right side plus a multiple of the time column.</summary>
    public void Solve(double* x, double timeWeight = 0)
    {
        new Span<double>(x + _jacobian.States, _jacobian.Auxiliaries + Vectors.Slack).Clear();
        if (timeWeight != 0)
        {
            foreach (int row in _pattern.TimeRows)
                x[row] += timeWeight * _entries[_jacobian.RowStarts[row + 1] - 1];
        }

        _solver.Solve(new Span<double>(x, Size));
    }

    /// <summary>Adds scale * (F_y, F_z, F_t) (x, time) to the totals. It overwrites the place after the auxiliaries in x.</summary>
    [MethodImpl(Hot.Loop)]
    public void AddChangeOfTotals(double* totals, double scale, double* x, double time = 0)
    {
        x[Size] = time;
        fixed (int* starts = _jacobian.RowStarts.AsSpan(Size), columns = _jacobian.Columns)
        fixed (double* entries = _entries)
        {
            nint entry = starts[0];
            for (nint row = 0, rows = _system.Totals; row < rows; row++)
            {
                double sum = 0;
                for (nint end = starts[row + 1]; entry < end; entry++)
                    sum += entries[entry] * x[columns[entry]];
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
        const double Negligible = 1e-13, MostRoundOff = 1e-8;
        int states = _jacobian.States;
        Vectors.Copy(change, _defect, states);
        new Span<double>(_defect + states, Vectors.Slack).Clear();
        if (!_system.ImplyChanges(new ReadOnlySpan<double>(change + states, _system.Totals), new Span<double>(_defect, states)))
            return;
        _vectors.Combine(_defect, _defect, -1, [1], change, states);
        if (!(Vectors.Norm(_defect, weights, states) * _system.RelativeTolerance > Negligible))
            return;
        Solve(_defect);

        // Anything more is a leak, which must stay in the balance for all to see.
        if (!(Vectors.Norm(_defect, weights, states) * _system.RelativeTolerance < MostRoundOff * c))
            return;
        AddChangeOfTotals(change + states, 1, _defect);
        double shift = 1 / c;
        for (int i = 0; i < states; i++)
            change[i] += shift * _defect[i];
    }
}
