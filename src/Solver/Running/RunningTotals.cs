using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Flowsheet.Solver.Compiling;
using Flowsheet.Solver.Linear;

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
    [MethodImpl(Jit.InnerLoop)]
    public double Review(StepSamples samples)
    {
        Audit(samples);
        if (!knowsBefore) samples.Stepper.ReadTotals(samples.From, steppedBefore);
        samples.Stepper.ReadTotals(samples.To, steppedAfter);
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

    /// <summary>Finds the integral over the step of each rate, and of its absolute value.</summary>
    [MethodImpl(Jit.InnerLoop)]
    private void Audit(StepSamples samples)
    {
        var rule = new Quadrature(samples, system.Ranges.Totals);
        if (inVectors > 0) AuditByVectors(rule);
        for (int i = inVectors; i < auditedInStep.Length; i++)
        {
            double first = rule.EndWeight * rule.First[i];
            double second = rule.InnerWeight * rule.Second[i];
            double third = rule.InnerWeight * rule.Third[i];
            double last = rule.EndWeight * rule.Last[i];
            auditedInStep[i] = first + second + third + last;
            grossInStep[i] = Math.Abs(first) + Math.Abs(second) + Math.Abs(third) + Math.Abs(last);
        }
    }

    private void AddToJumps(double sign)
    {
        ReadOnlySpan<double> values = jumping.Read();
        for (int i = 0; i < values.Length; i++) Jumps[i] += sign * values[i];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AuditByVectors(Quadrature rule)
    {
        for (int i = 0; i < inVectors; i += Vector<double>.Count)
        {
            Vector<double> first = rule.EndWeight * At(rule.First, i);
            Vector<double> second = rule.InnerWeight * At(rule.Second, i);
            Vector<double> third = rule.InnerWeight * At(rule.Third, i);
            Vector<double> last = rule.EndWeight * At(rule.Last, i);
            Put(first + second + third + last, auditedInStep, i);
            Put(Vector.Abs(first) + Vector.Abs(second) + Vector.Abs(third) + Vector.Abs(last), grossInStep, i);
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
            Vector<double> error = difference / allowed;
            worst = Vector.ConditionalSelect(Vector.GreaterThan(error, worst), error, worst);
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
            Put(At(audited, i) + At(auditedInStep, i), audited, i);
            Put(At(gross, i) + At(grossInStep, i), gross, i);
        }
    }

    // Every span here has a place for each total, and no vector reaches past the last, so these check no bounds.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> At(ReadOnlySpan<double> values, int index) =>
        Vector.LoadUnsafe(ref MemoryMarshal.GetReference(values), (nuint)index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Put(Vector<double> value, double[] values, int index) =>
        value.StoreUnsafe(ref MemoryMarshal.GetArrayDataReference(values), (nuint)index);

    /// <summary>The totals' rates at four points of a step. A step with three samples has its middle one twice, at half the weight.</summary>
    private readonly ref struct Quadrature
    {
        public Quadrature(StepSamples samples, Range totals)
        {
            double length = samples.To - samples.From;
            EndWeight = length * samples.Weights[0];
            InnerWeight = length * (0.5 - samples.Weights[0]);
            First = samples[0].AsSpan(totals);
            Second = samples[1].AsSpan(totals);
            Third = samples[samples.Count - 2].AsSpan(totals);
            Last = samples[samples.Count - 1].AsSpan(totals);
        }

        public double EndWeight { get; }

        public double InnerWeight { get; }

        public ReadOnlySpan<double> First { get; }

        public ReadOnlySpan<double> Second { get; }

        public ReadOnlySpan<double> Third { get; }

        public ReadOnlySpan<double> Last { get; }
    }
}
