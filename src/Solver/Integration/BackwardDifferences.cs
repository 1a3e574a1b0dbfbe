using System.Numerics;
using System.Runtime.CompilerServices;

namespace Flowsheet.Solver.Integration;

/// <summary>
/// The history of a multistep method: the backward differences D1, D2, ... of states and totals at equal steps.
/// </summary>
internal sealed unsafe class BackwardDifferences(Vectors vectors, int width)
{
    public const int HighestOrder = 5;

    /// <summary>1 + 1/2 + ... + 1/k, for k from 1. The formula of order k is: sum over j up to k of Dj / j = h f.</summary>
    public static readonly double[] Harmonic = [1, 1.5, 11.0 / 6, 25.0 / 12, 137.0 / 60];

    private static readonly double[] Ones = [1, 1, 1, 1, 1];

    private readonly double* first = vectors.Allocate(HighestOrder + 1);
    private readonly double[] weights = new double[HighestOrder];
    private readonly double[] rescaling = new double[HighestOrder * HighestOrder];

    public double* this[int order] => first + ((order - 1) * vectors.Stride);

    /// <summary>The polynomial one step on.</summary>
    public void Predict(double* prediction, double* current, int order, int length) =>
        vectors.Combine(prediction, current, 1, Ones.AsSpan(0, order), first, length);

    /// <summary>result = start + scale * h times the polynomial's slope one step on, for the places from an offset.</summary>
    public void AddSlope(double* result, double* start, double scale, int order, int offset, int length) =>
        vectors.Combine(result, start, scale, Harmonic.AsSpan(0, order), first + offset, length);

    /// <summary>The polynomial at a number of steps from its last point, by Newton's backward formula.</summary>
    public void Interpolate(double* result, double* current, double steps, int order, int length)
    {
        double weight = 1;
        for (int j = 0; j < order; j++) weights[j] = weight *= (steps + j) / (j + 1);
        vectors.Combine(result, current, 1, weights.AsSpan(0, order), first, length);
    }

    /// <summary>Moves a part of a step along the polynomial, and writes how much that changes it.</summary>
    public void Slide(double* change, double steps, int order)
    {
        Interpolate(change, null, steps, order, width);
        for (int j = 1; j < order; j++)
            vectors.Combine(this[j], this[j], 1, weights.AsSpan(0, order - j), this[j + 1], width);
    }

    /// <summary>
    /// Moves one step on, to a point that differs from the prediction by a correction, which becomes D(order + 1).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Append(double* correction, int order)
    {
        double* lowest = first;
        double* top = this[order + 1];
        for (nint i = 0, stride = vectors.Stride, length = width; i < length; i += Vector<double>.Count)
        {
            Vector<double> sum = Vector.Load(correction + i);
            sum.Store(top + i);
            for (double* difference = top + i - stride; difference >= lowest; difference -= stride)
            {
                sum += Vector.Load(difference);
                sum.Store(difference);
            }
        }
    }

    /// <summary>Describes the same polynomial by steps that are a ratio longer.</summary>
    public void Rescale(double ratio, int order)
    {
        // With E the shift back by an old step and D = 1 - E, the new difference is the series 1 - (1 - D)^ratio; take its powers.
        Span<double> series = rescaling.AsSpan(0, order);
        double term = -1;
        for (int j = 0; j < order; j++) series[j] = term *= (j - ratio) / (j + 1);
        for (int power = 0; power < order; power++)
        {
            Span<double> row = rescaling.AsSpan(power * HighestOrder, order - power);
            for (int j = 0; power > 0 && j < row.Length; j++)
            {
                row[j] = 0;
                for (int i = 0; i <= j; i++)
                    row[j] += rescaling[((power - 1) * HighestOrder) + i] * series[j - i];
            }

            vectors.Combine(this[power + 1], null, 1, row, this[power + 1], width);
        }
    }
}
