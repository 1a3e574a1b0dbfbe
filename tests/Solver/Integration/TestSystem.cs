using System.Numerics;
using Flowsheet.Solver.Integration;

namespace Flowsheet.Tests.Solver.Integration;

/// <summary>A small system written in complex numbers, so that a complex step gives its exact Jacobian.</summary>
/// <param name="start">The initial states.</param>
/// <param name="equations">From t and (y, z), writes f, g and F. Each g must have the form "an expression of y and t, minus z".</param>
/// <param name="totals">The number of F.</param>
/// <param name="auxiliaries">The number of z.</param>
internal sealed class TestSystem(double[] start, TestSystem.Equations equations, int totals = 0, int auxiliaries = 0) : IOdeSystem
{
    private readonly int _size = start.Length + auxiliaries;
    private readonly Complex[] _point = new Complex[start.Length + auxiliaries + 1], _rows = new Complex[start.Length + auxiliaries + totals];
    private double[] _absolute;
    private JacobianPattern _pattern;

    public delegate void Equations(Complex t, Complex[] x, Complex[] rows);

    public double[] Start => start;

    /// <summary>The time of the last restart.</summary>
    public double Origin { get; set; }

    public int States => start.Length;

    public int Totals => totals;

    public bool PatternWasUsed => _pattern is not null;

    public double RelativeTolerance { get; init; } = 1e-6;

    public double Absolute { get; init; } = 1e-9;

    public ReadOnlySpan<double> AbsoluteTolerance => _absolute ??= [.. start.Select(_ => Absolute)];

    public Func<double, bool> HasValueAt { get; init; } = _ => true;

    public Func<double, double, double> Verdict { get; set; } = (_, error) => error;

    public Action<ReadOnlySpan<double>, Span<double>> Balance { get; init; }

    public JacobianPattern Pattern => _pattern ??= new JacobianPattern(States, auxiliaries,
        [.. Enumerable.Range(0, _rows.Length + 1).Select(row => row * _point.Length)],
        [.. Enumerable.Range(0, _rows.Length * _point.Length).Select(entry => entry % _point.Length)]);

    /// <summary>The law of an orifice, smoothed over 1e-7.</summary>
    public static Complex SignedRoot(Complex x) => x / Complex.Sqrt(Complex.Sqrt((x * x) + 1e-14));

    public bool Rates(double t, ReadOnlySpan<double> y, Span<double> rates)
    {
        MoveTo(t, y);
        for (int i = 0; i < rates.Length; i++)
            rates[i] = _rows[i < States ? i : i + auxiliaries].Real;
        return HasValueAt(Origin + t);
    }

    public bool Linearize(double t, ReadOnlySpan<double> y, Span<double> entries)
    {
        const double Nudge = 7.888609052210118e-31; // 2^-100, so that dividing by it is exact.
        MoveTo(t, y);
        for (int column = 0; column < _point.Length; column++)
        {
            _point[column] += new Complex(0, Nudge);
            equations(_point[_size], _point, _rows);
            _point[column] = _point[column].Real;
            for (int row = 0; row < _rows.Length; row++)
                entries[(row * _point.Length) + column] = _rows[row].Imaginary / Nudge;
        }

        return true;
    }

    public double StepError(double t, ReadOnlySpan<double> y, ReadOnlySpan<double> error, double stateError) => Verdict(t, stateError);

    public bool ImplyChanges(ReadOnlySpan<double> totals, Span<double> changes)
    {
        Balance?.Invoke(totals, changes);
        return Balance is not null;
    }

    private void MoveTo(double t, ReadOnlySpan<double> y)
    {
        for (int i = 0; i < _size; i++)
            _point[i] = i < States ? y[i] : 0;
        equations(_point[_size] = Origin + t, _point, _rows);
        if (auxiliaries == 0)
            return;
        Array.Copy(_rows, States, _point, States, auxiliaries);
        equations(_point[_size], _point, _rows);
    }
}
