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

    /// <summary>So many of the first totals are handled by vector instructions, and the rest one by one.</summary>
    private readonly int inVectors;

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
        inVectors = system.Totals < LeastForVectors ? 0 : system.Totals - system.Totals % Vector<double>.Count;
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
        Audit(samples);
        if (!knowsBefore) ReadStepped(samples.Stepper, samples.From, steppedBefore);
        ReadStepped(samples.Stepper, samples.To, steppedAfter);
        isReviewed = knowsBefore = true;

        double worst = inVectors > 0 ? WorstByVectors() : 0;
        for (int i = inVectors; i < floors.Length; i++)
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
        if (isReviewed) (steppedBefore, steppedAfter) = (steppedAfter, steppedBefore);
        else Audit(samples);
        isReviewed = false;

        if (inVectors > 0) AddStepByVectors();
        for (int i = inVectors; i < audited.Length; i++)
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

    /// <summary>Finds the integral over the step of each rate, and of its absolute value.</summary>
    private void Audit(StepSamples samples)
    {
        int first = system.Ranges.Totals.Start.Value;
        double length = samples.To - samples.From;
        if (inVectors > 0) AuditByVectors(samples, first, length);
        for (int i = inVectors; i < auditedInStep.Length; i++)
        {
            double net = 0;
            double absolute = 0;
            for (int sample = 0; sample < samples.Count; sample++)
            {
                double part = samples.Weights[sample] * samples[sample][first + i];
                net += part;
                absolute += Math.Abs(part);
            }

            auditedInStep[i] = length * net;
            grossInStep[i] = length * absolute;
        }
    }

    private void AddToJumps(double sign)
    {
        ReadOnlySpan<double> values = jumping.Read();
        for (int i = 0; i < values.Length; i++) Jumps[i] += sign * values[i];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AuditByVectors(StepSamples samples, int first, double length)
    {
        ReadOnlySpan<double> weights = samples.Weights;
        for (int i = 0; i < inVectors; i += Vector<double>.Count)
        {
            Vector<double> net = Vector<double>.Zero;
            Vector<double> absolute = Vector<double>.Zero;
            for (int sample = 0; sample < samples.Count; sample++)
            {
                Vector<double> part = weights[sample] * At(samples[sample], first + i);
                net += part;
                absolute += Vector.Abs(part);
            }

            (length * net).CopyTo(auditedInStep, i);
            (length * absolute).CopyTo(grossInStep, i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double WorstByVectors()
    {
        Vector<double> worst = Vector<double>.Zero;
        for (int i = 0; i < inVectors; i += Vector<double>.Count)
        {
            Vector<double> difference = Vector.Abs(At(steppedAfter, i) - At(steppedBefore, i) - At(auditedInStep, i));
            Vector<double> allowed = relativeTolerance * (At(gross, i) + At(grossInStep, i)) + At(floors, i);
            Vector<long> isWorse = Vector.GreaterThan(difference, worst * allowed);
            if (isWorse != Vector<long>.Zero) worst = Vector.ConditionalSelect(isWorse, difference / allowed, worst);
        }

        double ofAll = 0;
        for (int lane = 0; lane < Vector<double>.Count; lane++) ofAll = Math.Max(ofAll, worst[lane]);
        return ofAll;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddStepByVectors()
    {
        for (int i = 0; i < inVectors; i += Vector<double>.Count)
        {
            (At(audited, i) + At(auditedInStep, i)).CopyTo(audited, i);
            (At(gross, i) + At(grossInStep, i)).CopyTo(gross, i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> At(double[] values, int index) => new(values, index);
}
