using System.Numerics;
using System.Runtime.CompilerServices;
using Flowsheet.Solver.Compiling;
using Flowsheet.Solver.Integration;

namespace Flowsheet.Solver.Running;

/// <summary>
/// Each total twice over: as the method's own steps give it, and by quadrature on the interpolated solution.
/// Where the two differ over one step, that step was too long for the total, however well it served the states.
/// </summary>
internal sealed class RunningTotals
{
    /// <summary>For fewer totals, vector instructions would not repay the time that it takes to compile them.</summary>
    private const int LeastForVectors = 64;

    /// <summary>A total counts as at least this fraction of what its nominal rate would give over the run.</summary>
    private const double LeastTurnover = 1e-3;

    /// <summary>The difference of two sums has round-off not far under this.</summary>
    private const double TightestTolerance = 1e-13;

    private readonly CompiledSystem system;
    private readonly Probe jumping;
    private readonly double[] audited;
    private readonly double[] gross;

    /// <summary>The error of a step that never matters, however little has flowed.</summary>
    private readonly double[] floors;

    // The step under review: its audit, and the method's totals since the restart, at its start and at its end.
    private readonly double[] auditedInStep;
    private readonly double[] grossInStep;
    private double[] steppedBefore;
    private double[] steppedAfter;

    /// <summary>The present step has been reviewed, so that its audit is at hand.</summary>
    private bool isReviewed;

    /// <summary>So was the one before, so that the method's totals at its end are.</summary>
    private bool knowsBefore;

    private double relativeTolerance;

    public RunningTotals(Workspace workspace)
    {
        system = workspace.System;
        jumping = workspace.Probe(system.Jumps);
        Jumps = new double[system.Jumps.Count];
        Stepped = new double[system.Totals];
        audited = new double[system.Totals];
        gross = new double[system.Totals];
        floors = new double[system.Totals];
        auditedInStep = new double[system.Totals];
        grossInStep = new double[system.Totals];
        steppedBefore = new double[system.Totals];
        steppedAfter = new double[system.Totals];
    }

    /// <summary>Up to the end of the last leg.</summary>
    public double[] Stepped { get; }

    /// <summary>For each of the model's jumps, the sum of its changes at events.</summary>
    public double[] Jumps { get; }

    /// <summary>One of the model's totals. Gross is the integral of its absolute rate.</summary>
    public (double Stepped, double Audited, double Gross) this[int total]
    {
        get
        {
            int place = system.TotalPlaces[total];
            return place < 0 ? default : (Stepped[place], audited[place], gross[place]);
        }
    }

    public void Reset(RunSettings run)
    {
        Array.Clear(Stepped);
        isReviewed = knowsBefore = false;
        Array.Clear(audited);
        Array.Clear(gross);
        Array.Clear(Jumps);
        relativeTolerance = Math.Max(run.RelativeTolerance, TightestTolerance);
        for (int i = 0; i < floors.Length; i++)
            floors[i] = relativeTolerance * LeastTurnover * system.TotalNominals[i] * (run.End - run.Start);
    }

    public void BeforeEvent() => AddToJumps(-1);

    public void AfterEvent() => AddToJumps(1);

    /// <summary>Audits the step just sampled. Gives the largest error of a total, where 1 is just acceptable.</summary>
    public double Review(StepSamples samples)
    {
        Array.Clear(auditedInStep);
        Array.Clear(grossInStep);
        Audit(samples, auditedInStep, grossInStep);
        if (!knowsBefore) ReadStepped(samples.Stepper, samples.From, steppedBefore);
        ReadStepped(samples.Stepper, samples.To, steppedAfter);
        isReviewed = knowsBefore = true;

        double worst = 0;
        for (int i = 0; i < floors.Length; i++)
        {
            double difference = Math.Abs(steppedAfter[i] - steppedBefore[i] - auditedInStep[i]);
            double allowed = relativeTolerance * (gross[i] + grossInStep[i]) + floors[i];
            if (difference > worst * allowed) worst = difference / allowed;
        }

        return worst;
    }

    /// <summary>1 over the error that the next step may make in each total.</summary>
    public void Weigh(Span<double> weights)
    {
        for (int i = 0; i < floors.Length; i++) weights[i] = 1 / (relativeTolerance * gross[i] + floors[i]);
    }

    /// <summary>The step has been taken back, so its review no longer counts.</summary>
    public void DropStep() => isReviewed = false;

    public void AddStep(StepSamples samples)
    {
        knowsBefore = isReviewed;
        if (!isReviewed)
        {
            Audit(samples, audited, gross);
            return;
        }

        isReviewed = false;
        (steppedBefore, steppedAfter) = (steppedAfter, steppedBefore);
        for (int i = 0; i < audited.Length; i++)
        {
            audited[i] += auditedInStep[i];
            gross[i] += grossInStep[i];
        }
    }

    /// <summary>Takes the method's totals up to the end of the last step that stands. It counts from 0 again after a restart.</summary>
    public void EndLeg(StepSamples samples)
    {
        samples.Stepper.AddTotals(samples.From, Stepped);
        isReviewed = knowsBefore = false;
    }

    private static void ReadStepped(IStepper stepper, double time, double[] into)
    {
        Array.Clear(into);
        stepper.AddTotals(time, into);
    }

    /// <summary>Adds the integral over the step of each rate, and of its absolute value.</summary>
    private void Audit(StepSamples samples, double[] net, double[] absolute)
    {
        for (int sample = 0; sample < samples.Count; sample++)
        {
            ReadOnlySpan<double> rates = samples[sample].AsSpan(system.Ranges.Totals);
            double weight = (samples.To - samples.From) * samples.Weights[sample];
            int done = rates.Length >= LeastForVectors ? AddByVectors(rates, weight, net, absolute) : 0;
            for (int i = done; i < rates.Length; i++)
            {
                net[i] += weight * rates[i];
                absolute[i] += Math.Abs(weight * rates[i]);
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
    private static int AddByVectors(ReadOnlySpan<double> rates, double weight, double[] net, double[] absolute)
    {
        int i = 0;
        for (; i <= rates.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            Vector<double> part = weight * new Vector<double>(rates[i..]);
            (new Vector<double>(net, i) + part).CopyTo(net, i);
            (new Vector<double>(absolute, i) + Vector.Abs(part)).CopyTo(absolute, i);
        }

        return i;
    }
}
