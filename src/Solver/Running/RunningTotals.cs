using System.Numerics;
using System.Runtime.CompilerServices;
using Flowsheet.Solver.Compiling;

namespace Flowsheet.Solver.Running;

/// <summary>Each total twice over: as the method's own steps give it, and by quadrature on the interpolated solution.</summary>
internal sealed class RunningTotals(Workspace workspace)
{
    /// <summary>For fewer totals, vector instructions would not repay the time that it takes to compile them.</summary>
    private const int LeastForVectors = 64;

    private readonly CompiledSystem system = workspace.System;
    private readonly Probe jumping = workspace.Probe(workspace.System.Jumps);
    private readonly double[] audited = new double[workspace.System.Totals];
    private readonly double[] gross = new double[workspace.System.Totals];

    /// <summary>The methods add to this.</summary>
    public double[] Stepped { get; } = new double[workspace.System.Totals];

    /// <summary>For each of the model's jumps, the sum of its changes at events.</summary>
    public double[] Jumps { get; } = new double[workspace.System.Jumps.Count];

    /// <summary>One of the model's totals. Gross is the integral of its absolute rate.</summary>
    public (double Stepped, double Audited, double Gross) this[int total]
    {
        get
        {
            int place = system.TotalPlaces[total];
            return place < 0 ? default : (Stepped[place], audited[place], gross[place]);
        }
    }

    public void Reset()
    {
        Array.Clear(Stepped);
        Array.Clear(audited);
        Array.Clear(gross);
        Array.Clear(Jumps);
    }

    public void BeforeEvent() => AddToJumps(-1);

    public void AfterEvent() => AddToJumps(1);

    public void AddStep(StepSamples samples)
    {
        for (int sample = 0; sample < samples.Count; sample++)
        {
            ReadOnlySpan<double> rates = samples[sample].AsSpan(system.Ranges.Totals);
            double weight = (samples.To - samples.From) * samples.Weights[sample];
            int done = rates.Length >= LeastForVectors ? AddByVectors(rates, weight) : 0;
            for (int i = done; i < rates.Length; i++)
            {
                audited[i] += weight * rates[i];
                gross[i] += Math.Abs(weight * rates[i]);
            }
        }
    }

    private void AddToJumps(double sign)
    {
        ReadOnlySpan<double> values = jumping.Read();
        for (int i = 0; i < values.Length; i++) Jumps[i] += sign * values[i];
    }

    /// <summary>Returns how many rates it has added. The rest do not fill a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int AddByVectors(ReadOnlySpan<double> rates, double weight)
    {
        int i = 0;
        for (; i <= rates.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            Vector<double> part = weight * new Vector<double>(rates[i..]);
            (new Vector<double>(audited, i) + part).CopyTo(audited, i);
            (new Vector<double>(gross, i) + Vector.Abs(part)).CopyTo(gross, i);
        }

        return i;
    }
}
