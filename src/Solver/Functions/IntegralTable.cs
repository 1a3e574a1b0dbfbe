using System.Runtime.CompilerServices;

namespace Flowsheet.Solver.Functions;

/// <summary>
/// An integral and its inverse for one set of arguments, filled in as they are asked for. Threads may share a table that is not
/// reusable: the inverse reads finished cells without a lock, and all else takes one.
/// </summary>
internal sealed class IntegralTable
{
    // Sixteen cells an octave, found from the leading bits of the value. A cell that no polynomial fits is cut in sixteen, twice at most.
    private const int Bits = 4;
    private const int Parts = 1 << Bits;
    private const int CoarseShift = 52 - Bits;
    private const int FinestShift = CoarseShift - 2 * Bits;
    private const int Slots = 64 * Parts;

    private readonly Integrand integrand;
    private readonly double[] arguments;
    private readonly bool reusable;
    private readonly InverseCell?[] cells = new InverseCell?[Slots];
    private readonly Antiderivative above;
    private Antiderivative? below;

    public IntegralTable(Integrand integrand, ReadOnlySpan<double> arguments, bool reusable)
    {
        this.integrand = integrand;
        this.arguments = new double[arguments.Length];
        this.reusable = reusable;
        above = new Antiderivative(integrand, 1);
        Reset(arguments);
    }

    public bool IsFor(ReadOnlySpan<double> given) => Doubles.Same(arguments, given);

    /// <summary>Starts again in the same memory. Only for a table that one run owns.</summary>
    public void Reset(ReadOnlySpan<double> given)
    {
        given.CopyTo(arguments);
        above.Reset(given);
        below?.Reset(given);
        if (reusable) InverseCell.Forget(cells);
    }

    public double Integral(double upper)
    {
        if (upper == 0) return 0;
        lock (cells) return upper < 0 ? -Below().At(-upper) : above.At(upper);
    }

    public double SumOverJumps(double upper, BodyEvaluator weight)
    {
        lock (cells) return upper < 0 ? -Below().SumOverJumps(-upper, weight) : above.SumOverJumps(upper, weight);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Inverse(double value)
    {
        long key = BitConverter.DoubleToInt64Bits(value) >> CoarseShift;
        return cells[(int)key & Slots - 1] is { } cell && cell.Key == key && cell.Fits ? cell.At(value) : InverseBySearch(value);
    }

    private double InverseBySearch(double value)
    {
        if (!(value > 0)) return value <= 0 ? 0 : double.NaN;
        InverseCell?[] level = cells;
        for (int shift = CoarseShift; shift >= FinestShift && value is > 1e-290 and < 1e290; shift -= Bits)
        {
            long key = BitConverter.DoubleToInt64Bits(value) >> shift;
            int slot = (int)key & level.Length - 1;
            InverseCell? cell = level[slot];
            if (cell is null || cell.Key != key)
            {
                if (cell is null || !reusable) cell = new InverseCell();
                lock (cells) cell.Fit(above, key, shift, Parts);
                Volatile.Write(ref level[slot], cell);
            }

            if (cell.Fits) return cell.At(value);
            level = cell.Finer!;
        }

        lock (cells) return above.Solve(value);
    }

    private Antiderivative Below()
    {
        if (below is null) (below = new Antiderivative(integrand, -1)).Reset(arguments);
        return below;
    }
}
