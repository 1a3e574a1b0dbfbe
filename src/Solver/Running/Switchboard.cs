using Flowsheet.Solver.Compiling;
using Flowsheet.Solver.Modeling;

namespace Flowsheet.Solver.Running;

/// <summary>Brings the modes into line with their guards at one instant, and fires the rules that have become true.</summary>
internal sealed class Switchboard
{
    private readonly Workspace workspace;
    private readonly CompiledSwitches switches;
    private readonly Probe guards;
    private readonly Probe tests;
    private readonly Probe?[] newValues;
    private readonly bool[] wasTrue;
    private readonly bool[] hasWarned;
    private readonly List<int> firing = [];
    private readonly double[][] pendingValues;

    public Switchboard(Workspace workspace)
    {
        this.workspace = workspace;
        switches = workspace.System.Switches;
        (guards, tests) = (workspace.Probe(switches.Guards), workspace.Probe(switches.Tests));
        newValues = Array.ConvertAll(switches.NewValues, formulas => formulas is null ? null : workspace.Probe(formulas));
        pendingValues = Array.ConvertAll(switches.Rules, rule => rule.Sets.Count == 0 ? [] : new double[rule.Sets.Count]);
        (wasTrue, hasWarned) = (new bool[switches.Rules.Length], new bool[switches.Rules.Length]);
        PileUp = new PileUp(switches);
    }

    /// <summary>When the next guard that is a straight line in time will change.</summary>
    public double Next { get; private set; }

    public bool IsStiff { get; private set; }

    /// <summary>A rule has ended the run.</summary>
    public bool HasStopped { get; private set; }

    public PileUp PileUp { get; }

    /// <summary>Sets the modes alone, with no rule fired.</summary>
    public Failure? SettleModes()
    {
        for (int round = 0; ChangeModes(onlyOne: round > 10) is >= 0 and var changed; round++)
        {
            if (round < 60 + 4 * switches.Modes.Length) continue;
            Origin origin = switches.Modes[changed].Variable.Origin;
            return new Failure($"a test in {PileUp.Owner(origin)} contradicts itself: either outcome leads to the other", origin, PileUp.Advice);
        }

        return null;
    }

    /// <summary>Readies the rules for a run from the present point, whose modes are settled.</summary>
    public void Arm(IRunObserver? observer, double span)
    {
        ReadOnlySpan<double> now = tests.Read();
        for (int i = 0; i < wasTrue.Length; i++)
        {
            wasTrue[i] = now[i] != 0 && !switches.Rules[i].FiresAtStart;
            if (wasTrue[i] && switches.Rules[i].WarningAtStart is { } warning) observer?.Warning(workspace.Time, warning);
        }

        Array.Clear(hasWarned);
        HasStopped = false;
        PileUp.Reset(workspace.Time, span);
    }

    public Failure? Settle(IRunObserver? observer)
    {
        while (true)
        {
            if ((SettleModes() ?? PileUp.Failure) is { } failure) return failure;
            ReadOnlySpan<double> now = tests.Read();
            IsStiff = now[wasTrue.Length..].ContainsAnyExcept(0);
            firing.Clear();
            bool acts = false;
            for (int i = 0; i < wasTrue.Length; i++) acts |= now[i] != 0 && !wasTrue[i] && switches.Rules[i] is { Warning: null } and ({ Sets.Count: > 0 } or { Stops: true });
            for (int i = 0; i < wasTrue.Length; i++)
            {
                // A warning waits for the actions of the same instant, which may remove its cause.
                if (acts && switches.Rules[i].Warning is not null) continue;
                if (now[i] != 0 && !wasTrue[i]) firing.Add(i);
                wasTrue[i] = now[i] != 0;
            }

            bool sets = false;
            foreach (int rule in firing)
            {
                if (Announce(rule, observer) is { } refusal) return refusal;
                newValues[rule]?.TryRead(pendingValues[rule]);
                sets |= newValues[rule] is not null;
            }

            if (!sets) return null;
            foreach (int rule in firing)
                for (int i = 0; i < pendingValues[rule].Length; i++) workspace[switches.Rules[rule].Sets[i].Target] = pendingValues[rule][i];
        }
    }

    private Failure? Announce(int index, IRunObserver? observer)
    {
        Rule rule = switches.Rules[index];
        if (rule.Failure is { } reason) return new Failure(reason, rule.Origin, BlamesInput: rule.BlamesInput);
        if (rule.Event is { } name) observer?.Event(workspace.Time, name);
        if (rule.Warning is { } warning && !hasWarned[index]) observer?.Warning(workspace.Time, warning);
        hasWarned[index] = true;
        HasStopped |= rule.Stops;
        PileUp.Fired(index, workspace.Time);
        return null;
    }

    /// <summary>Returns a mode that was changed, or -1. Changing only one at a time breaks cycles among several.</summary>
    private int ChangeModes(bool onlyOne)
    {
        ReadOnlySpan<double> values = guards.Read();
        int changed = -1, slopes = switches.Modes.Length;
        Next = double.PositiveInfinity;
        for (int i = 0; i < switches.Modes.Length; i++)
        {
            ModeKind kind = switches.Modes[i].Kind;
            double slope = switches.IsTimed[i] ? values[slopes++] : 0;
            double wanted = slope == 0 ? Outcome(kind, values[i]) : TimedOutcome(kind, values[i], slope);
            ref double held = ref workspace.Inputs[switches.ModeSlots[i]];
            if (wanted == held || !double.IsFinite(wanted) || (onlyOne && changed >= 0)) continue;
            (held, changed) = (wanted, i);
            PileUp.Changed(i, workspace.Time);
        }

        if (changed >= 0) workspace.HeldChanged();
        return changed;
    }

    private static double Outcome(ModeKind kind, double guard) =>
        kind == ModeKind.Whole || double.IsNaN(guard) ? Math.Floor(guard) : guard > 0 || (guard == 0 && kind == ModeKind.AtLeast) ? 1 : 0;

    /// <summary>The outcome just after the present time, for the guard offset + slope t.</summary>
    private double TimedOutcome(ModeKind kind, double offset, double slope)
    {
        double time = workspace.Time;
        if (!double.IsFinite(offset + slope)) return double.NaN;
        if (kind != ModeKind.Whole)
        {
            bool crossed = Instants.HasReached(time, -offset / slope);
            if (!crossed) Next = Math.Min(Next, -offset / slope);
            return crossed == slope > 0 ? 1 : 0;
        }

        double whole = Math.Floor(offset + slope * time), ahead = slope > 0 ? 1 : 0;
        if (Instants.HasReached(time, (whole + ahead - offset) / slope)) whole += Math.Sign(slope);
        Next = Math.Min(Next, (whole + ahead - offset) / slope);
        return whole;
    }
}
