using System.Globalization;
using Flowsheet.Solver.Modeling;

namespace Flowsheet.Solver.Running;

/// <summary>
/// Follows the model's limits through a run, and that no amount is negative. It notes when each is first passed and
/// by how much at the worst. It causes no event and rejects no step, so it cannot change a result.
/// </summary>
internal sealed class LimitWatch
{
    /// <summary>
    /// An amount is negative beyond this many times what a step may be off by: a fraction of its nominal size.
    /// </summary>
    private const double NegativeBeyondTolerances = 10;

    /// <summary>Nor does less than this fraction count, however tight the tolerance: a dry vessel's film is as thin.</summary>
    private const double LeastNegativeFraction = 1e-5;

    /// <summary>Halvings of a step, which place the first breach to 1e-9 of it.</summary>
    private const int Bisections = 30;

    /// <summary>A fault in one place often shows in every vessel after it.</summary>
    private const int MostBreaches = 20;

    private readonly Workspace workspace;
    private readonly List<Limit> limits;
    private readonly Probe excesses;
    private readonly Record[] limitRecords;
    private readonly int[] amounts;
    private readonly Probe amountNominals;
    private readonly double[] amountFloors;
    private readonly Record[] amountRecords;

    public LimitWatch(Workspace workspace)
    {
        this.workspace = workspace;
        limits = workspace.System.Model.Limits;
        excesses = workspace.Probe(workspace.System.Limits);
        limitRecords = new Record[limits.Count];
        List<Variable> states = workspace.System.States;
        amounts = [.. Enumerable.Range(0, states.Count).Where(state => states[state].Detail?.AmountUnit is not null)];
        amountNominals = workspace.Probe(workspace.System.AmountNominals);
        amountFloors = new double[amounts.Length];
        amountRecords = new Record[amounts.Length];
    }

    /// <summary>Forgets any earlier run.</summary>
    public void Reset(double relativeTolerance)
    {
        Array.Clear(limitRecords);
        Array.Clear(amountRecords);
        double fraction = Math.Max(NegativeBeyondTolerances * relativeTolerance, LeastNegativeFraction);
        ReadOnlySpan<double> nominal = amountNominals.Read();
        for (int i = 0; i < amounts.Length; i++) amountFloors[i] = -fraction * Math.Abs(nominal[i]);
    }

    /// <summary>Looks at the workspace's present point.</summary>
    public void AddInstant()
    {
        ReadOnlySpan<double> now = excesses.Read();
        for (int i = 0; i < now.Length; i++) limitRecords[i].Note(workspace.Time, now[i]);
        NoteAmounts(workspace.Time, workspace.State);
    }

    /// <summary>Looks at the last step. It may move the workspace within it.</summary>
    public void AddStep(StepSamples samples)
    {
        if (samples.HasNegativeState) NoteAmounts(samples.LegStart + samples.To, samples.EndState);
        for (int point = 1; point < samples.Count && limits.Count > 0; point++)
        {
            ReadOnlySpan<double> values = samples[point].AsSpan(workspace.System.Ranges.Limits);
            for (int i = 0; i < values.Length; i++)
            {
                if (!(values[i] > 0)) continue;
                double time = limitRecords[i].IsBreached ? samples.TimeOf(point) : FirstBreach(samples, point, i);
                limitRecords[i].Note(samples.LegStart + time, values[i]);
            }
        }
    }

    /// <summary>What has been passed so far, earliest first.</summary>
    public List<Breach> Breaches()
    {
        List<Breach> found = [];
        for (int i = 0; i < limits.Count; i++)
            if (limitRecords[i].IsBreached) found.Add(new Breach(limitRecords[i].Since, limits[i].Describe(limitRecords[i].Worst)));
        for (int i = 0; i < amounts.Length; i++)
            if (amountRecords[i].IsBreached) found.Add(new Breach(amountRecords[i].Since, NegativeAmount(i)));
        if (found.Count <= MostBreaches) return [.. found.OrderBy(breach => breach.Time)];

        List<Breach> earliest = [.. found.OrderBy(breach => breach.Time).Take(MostBreaches)];
        string more = string.Create(CultureInfo.InvariantCulture, $"and later, {found.Count - MostBreaches + 1:N0} more limits of the physics are passed");
        earliest[^1] = earliest[^1] with { Clause = more };
        return earliest;
    }

    /// <summary>The clauses of the limits that are passed at the workspace's present point, as at a steady state.</summary>
    public List<string> Standing()
    {
        double[] now = excesses.Read().ToArray();
        return [.. Enumerable.Range(0, now.Length).Where(i => now[i] > 0).Select(i => limits[i].Describe(now[i]))];
    }

    private void NoteAmounts(double time, ReadOnlySpan<double> state)
    {
        for (int i = 0; i < amounts.Length; i++)
            if (state[amounts[i]] < amountFloors[i]) amountRecords[i].Note(time, -state[amounts[i]]);
    }

    private string NegativeAmount(int index)
    {
        Variable state = workspace.System.States[amounts[index]];
        return string.Create(
            CultureInfo.InvariantCulture,
            $"{state.Name} turns negative, which is not possible. It falls to {-amountRecords[index].Worst:g3} {state.Detail!.AmountUnit}");
    }

    /// <summary>The time, between this point of the step and the one before, at which a limit is first passed.</summary>
    private double FirstBreach(StepSamples samples, int point, int limit)
    {
        double kept = samples.TimeOf(point - 1);
        double passed = samples.TimeOf(point);
        for (int i = 0; i < Bisections; i++)
        {
            double middle = 0.5 * (kept + passed);
            samples.MoveTo(middle);
            if (excesses.Read()[limit] > 0) passed = middle;
            else kept = middle;
        }

        return passed;
    }

    private struct Record
    {
        public double Since;
        public double Worst;

        public readonly bool IsBreached => Worst > 0;

        public void Note(double time, double excess)
        {
            if (!(excess > Worst)) return;
            if (!IsBreached) Since = time;
            Worst = excess;
        }
    }
}
