using System.Runtime.InteropServices;
using Flowsheet.Solver.Modeling;

namespace Flowsheet.Solver.Running;

/// <summary>
/// Keeps a state that is under its absolute tolerance from turning negative and running away, as a radical does that
/// recombines. A state whose rate at zero is not negative cannot truly cross zero, but the error of a step can take it
/// across. Most such traces come back by themselves. Where one drives itself further down, the equations see it as 0 from
/// then on, with the other negative traces that may feed it. The states are never clipped, so the balance holds.
/// </summary>
internal sealed class TraceWatch
{
    // In absolute tolerances: a negative state is first looked at from the one, and is no trace beyond the other.
    private const double FirstLook = 0.01;
    private const double LargestTrace = 1000;

    /// <summary>A trace that was harmless is looked at again once it has grown by this factor.</summary>
    private const double Growth = 2;

    /// <summary>No step makes a trace of this many tolerances. One that grows to it is fed by itself, if only through others.</summary>
    private const double BeyondError = 10;

    /// <summary>Each costs an evaluation. The rest wait for the next step.</summary>
    private const int MostLooksInStep = 3;

    private readonly Workspace workspace;
    private readonly StepSamples samples;
    private readonly OdeSystem ode;
    private readonly Probe rates;

    /// <summary>By state: it was negative from the start, or its equation took it there.</summary>
    private readonly bool[] isTrulyNegative;

    /// <summary>By state: how far under zero it may go before it is looked at again.</summary>
    private readonly double[] harmless;

    private readonly List<int> traces = [];
    private readonly double[] ratesHere;
    private readonly double[] ratesWithoutTraces;
    private readonly double[] ratesWithoutOne;

    public TraceWatch(Workspace workspace, StepSamples samples, OdeSystem ode)
    {
        this.workspace = workspace;
        this.samples = samples;
        this.ode = ode;
        rates = workspace.Probe(workspace.System.Rates);
        isTrulyNegative = new bool[workspace.System.Reduced.States.Count];
        harmless = new double[isTrulyNegative.Length];
        ratesHere = new double[rates.Count];
        ratesWithoutTraces = new double[rates.Count];
        ratesWithoutOne = new double[rates.Count];
    }

    /// <summary>With the workspace at the start of a run.</summary>
    public void Reset(bool isResumed)
    {
        Array.Clear(harmless);
        for (int i = 0; i < harmless.Length; i++)
        {
            // A given start is exact. A saved one may be a trace already.
            double deepestTrace = isResumed ? LargestTrace * ode.AbsoluteTolerance[i] : 0;
            isTrulyNegative[i] = workspace.State[i] < -deepestTrace;
        }
    }

    /// <summary>Looks at the end of the step. True if the equations have changed, so that it must be taken again.</summary>
    public bool Review(IRunObserver? observer)
    {
        if (!samples.HasNegativeState)
        {
            Array.Clear(isTrulyNegative);
            return false;
        }

        ReadOnlySpan<double> y = samples.EndState;
        bool hasChanged = false;
        bool needsLook = false;
        traces.Clear();
        for (int i = 0; i < harmless.Length; i++)
        {
            if (y[i] >= 0) isTrulyNegative[i] = false;
            if (y[i] >= 0 || isTrulyNegative[i]) continue;
            if (-y[i] > LargestTrace * ode.AbsoluteTolerance[i]) hasChanged |= Release(i);
            else traces.Add(i);
            needsLook |= !isTrulyNegative[i] && NeedsLook(i);
        }

        return hasChanged || (needsLook && LookAtTraces(observer));
    }

    private static string Warning(Variable state) =>
        $"{state.Name} is under its absolute tolerance, and the error of a step has made it negative. It would run away, "
        + "so it counts as 0 until it rises again. To follow it, lower 'atol'";

    private bool NeedsLook(int state) =>
        -samples.EndState[state] > Math.Max(FirstLook * ode.AbsoluteTolerance[state], harmless[state]);

    private bool LookAtTraces(IRunObserver? observer)
    {
        ReadRates(ratesHere, zeroed: []);
        ReadRates(ratesWithoutTraces, zeroed: CollectionsMarshal.AsSpan(traces));
        int looks = 0;
        foreach (int state in traces)
        {
            if (!NeedsLook(state)) continue;
            if (ratesWithoutTraces[state] < 0)
            {
                if (Release(state)) return true;
                continue;
            }

            double depth = -samples.EndState[state];
            bool hasOutgrownError = harmless[state] > 0 && depth > BeyondError * ode.AbsoluteTolerance[state];
            bool isFalling = ratesHere[state] < 0;
            if (isFalling && !hasOutgrownError && ++looks > MostLooksInStep) continue;

            harmless[state] = Growth * depth;
            bool runsAway = hasOutgrownError || (isFalling && (samples.Floors.Has(state) || DrivesItselfDown(state)));
            if (runsAway && FloorTraces(state, observer)) return true;
        }

        return false;
    }

    private bool DrivesItselfDown(int state)
    {
        ReadRates(ratesWithoutOne, zeroed: [state]);
        return ratesHere[state] < ratesWithoutOne[state];
    }

    /// <summary>False if all were floored already.</summary>
    private bool FloorTraces(int runaway, IRunObserver? observer)
    {
        int before = samples.Floors.Count;
        if (before == 0) observer?.Warning(samples.LegStart + samples.To, Warning(workspace.System.States[runaway]));
        foreach (int state in traces)
            if (ratesWithoutTraces[state] >= 0) samples.Floors.Add(state);
        return samples.Floors.Count > before;
    }

    /// <summary>Lets a state be negative. True if it had been floored.</summary>
    private bool Release(int state)
    {
        isTrulyNegative[state] = true;
        return samples.Floors.Remove(state);
    }

    private void ReadRates(double[] into, ReadOnlySpan<int> zeroed)
    {
        samples.MoveTo(samples.To, samples.EndState);
        foreach (int state in zeroed) workspace.State[state] = 0;
        rates.TryRead(into);
    }
}
