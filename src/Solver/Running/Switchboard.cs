using Flowsheet.Solver.Compiling;
using Flowsheet.Solver.Modeling;

namespace Flowsheet.Solver.Running;

/// <summary>Brings the modes into line with their guards at one instant, and fires the rules that have become true.</summary>
internal sealed class Switchboard
{
    /// <summary>After this many rounds the modes change one at a time, which breaks a cycle among several.</summary>
    private const int SimultaneousRounds = 10;

    private readonly Workspace workspace;
    private readonly CompiledSwitches switches;
    private readonly Rule[] rules;
    private readonly Probe guards;
    private readonly Probe tests;
    private readonly Probe?[] newValues;
    private readonly double[][] pendingValues;
    private readonly bool[] wasTrue;
    private readonly bool[] hasWarned;
    private readonly List<int> firing = [];
    private readonly PileUp pileUp;

    public Switchboard(Workspace workspace)
    {
        this.workspace = workspace;
        switches = workspace.System.Switches;
        rules = switches.Rules;
        guards = workspace.Probe(switches.Guards);
        tests = workspace.Probe(switches.Tests);
        newValues = Array.ConvertAll(switches.NewValues, formulas => formulas is null ? null : workspace.Probe(formulas));
        pendingValues = Array.ConvertAll(rules, rule => rule.Sets.Count == 0 ? [] : new double[rule.Sets.Count]);
        wasTrue = new bool[rules.Length];
        hasWarned = new bool[rules.Length];
        pileUp = new PileUp(switches);
    }

    /// <summary>When the next guard that is a straight line in time will change.</summary>
    public double Next { get; private set; }

    public bool IsStiff { get; private set; }

    /// <summary>A rule has ended the run.</summary>
    public bool HasStopped { get; private set; }

    /// <summary>The rules whose tests were true when they were last settled.</summary>
    public IEnumerable<Rule> Holding => rules.Where((_, i) => wasTrue[i]);

    /// <summary>Room for every mode to change a few times, one after another.</summary>
    private int MostRounds => 60 + 4 * switches.Modes.Length;

    /// <summary>Sets the modes alone, with no rule fired.</summary>
    public Failure? SettleModes()
    {
        for (int round = 0; ; round++)
        {
            int changed = ChangeModes(onlyOne: round > SimultaneousRounds);
            if (changed < 0) return null;
            if (round < MostRounds) continue;

            Origin origin = switches.Modes[changed].Variable.Origin;
            string reason = $"a test in {PileUp.Owner(origin)} contradicts itself: either outcome leads to the other";
            return new Failure(reason, origin, PileUp.Advice);
        }
    }

    /// <summary>Readies the rules for a run from the present point, whose modes are settled.</summary>
    /// <param name="observer">Told of rules that are true already.</param>
    /// <param name="span">The length of the run.</param>
    /// <param name="hadTheirTurn">For a run that is resumed, the rules that held when it was saved.</param>
    public void Arm(IRunObserver? observer, double span, IReadOnlySet<Rule>? hadTheirTurn)
    {
        ReadOnlySpan<double> now = tests.Read();
        for (int i = 0; i < rules.Length; i++)
        {
            Rule rule = rules[i];
            bool hadItsTurn = hadTheirTurn?.Contains(rule) == true;
            wasTrue[i] = now[i] != 0 && (hadItsTurn || !rule.FiresAtStart);
            if (now[i] == 0 || hadItsTurn || rule.WarningAtStart is not { } warning) continue;

            if (!rule.FiresAtStart) observer?.Warning(workspace.Time, warning);
            else if (hadTheirTurn is not null) observer?.Warning(workspace.Time, Overdue(rule));
        }

        Array.Clear(hasWarned);
        HasStopped = false;
        pileUp.Reset(workspace.Time, span);
    }

    /// <summary>Settles the modes and fires rules, in turn, until nothing more changes.</summary>
    public Failure? Settle(IRunObserver? observer)
    {
        while (true)
        {
            if ((SettleModes() ?? pileUp.Failure) is { } failure) return failure;
            ReadOnlySpan<double> now = tests.Read();
            IsStiff = now[rules.Length..].ContainsAnyExcept(0);
            ChooseFiring(now);

            bool setsValues = false;
            foreach (int rule in firing)
            {
                if (Announce(rule, observer) is { } refusal) return refusal;
                newValues[rule]?.TryRead(pendingValues[rule]);
                setsValues |= newValues[rule] is not null;
            }

            if (!setsValues) return null;
            foreach (int rule in firing) SetPendingValues(rule);
        }
    }

    /// <summary>Sets what a rule sets, whatever its test says, and tells no one.</summary>
    public void Apply(int rule)
    {
        newValues[rule]?.TryRead(pendingValues[rule]);
        SetPendingValues(rule);
    }

    /// <summary>The first rule by which the input is wrong at the present point, whose modes are settled.</summary>
    public Rule? FindBadInput()
    {
        ReadOnlySpan<double> now = tests.Read();
        for (int i = 0; i < rules.Length; i++)
            if (now[i] != 0 && rules[i] is { Failure: not null, BlamesInput: true }) return rules[i];
        return null;
    }

    private static string Overdue(Rule rule) =>
        $"{rule.Origin} is due but had not happened when the state was saved, so it happens now";

    private static bool Acts(Rule rule) => rule.Warning is null && (rule.Sets.Count > 0 || rule.Stops);

    /// <summary>The value of a mode for this value of its guard; NaN if the guard has none.</summary>
    private static double Outcome(ModeKind kind, double guard)
    {
        if (double.IsNaN(guard)) return guard;
        return kind switch
        {
            ModeKind.Above => guard > 0 ? 1 : 0,
            ModeKind.AtLeast => guard >= 0 ? 1 : 0,
            _ => Math.Floor(guard),
        };
    }

    /// <summary>Lists the rules whose tests have become true.</summary>
    private void ChooseFiring(ReadOnlySpan<double> now)
    {
        bool anyActs = false;
        for (int i = 0; i < rules.Length; i++) anyActs |= now[i] != 0 && !wasTrue[i] && Acts(rules[i]);

        firing.Clear();
        for (int i = 0; i < rules.Length; i++)
        {
            // A warning waits for the actions of the same instant, which may remove its cause.
            if (anyActs && rules[i].Warning is not null) continue;
            if (now[i] != 0 && !wasTrue[i]) firing.Add(i);
            wasTrue[i] = now[i] != 0;
        }
    }

    private Failure? Announce(int index, IRunObserver? observer)
    {
        Rule rule = rules[index];
        if (rule.Failure is { } reason) return new Failure(reason, rule.Origin, BlamesInput: rule.BlamesInput);
        if (rule.Event is { } name) observer?.Event(workspace.Time, name);
        if (rule.Warning is { } warning && !hasWarned[index]) observer?.Warning(workspace.Time, warning);
        hasWarned[index] = true;
        HasStopped |= rule.Stops;
        pileUp.Fired(index, workspace.Time);
        return null;
    }

    private void SetPendingValues(int rule)
    {
        double[] values = pendingValues[rule];
        for (int i = 0; i < values.Length; i++) workspace[rules[rule].Sets[i].Target] = values[i];
    }

    /// <summary>Returns a mode that was changed, or -1.</summary>
    private int ChangeModes(bool onlyOne)
    {
        ReadOnlySpan<double> values = guards.Read();
        int nextSlope = switches.Modes.Length;
        int changed = -1;
        Next = double.PositiveInfinity;
        for (int i = 0; i < switches.Modes.Length; i++)
        {
            ModeKind kind = switches.Modes[i].Kind;
            double slope = switches.IsTimed[i] ? values[nextSlope++] : 0;
            double wanted = slope == 0 ? Outcome(kind, values[i]) : TimedOutcome(kind, values[i], slope);
            ref double held = ref workspace.Inputs[switches.ModeSlots[i]];
            if (wanted == held || !double.IsFinite(wanted)) continue;
            if (onlyOne && changed >= 0) continue;

            held = wanted;
            changed = i;
            pileUp.Changed(i, workspace.Time);
        }

        if (changed >= 0) workspace.HeldChanged();
        return changed;
    }

    /// <summary>The outcome just after the present time for the guard offset + slope t. Notes when it will change.</summary>
    private double TimedOutcome(ModeKind kind, double offset, double slope)
    {
        if (!double.IsFinite(offset + slope)) return double.NaN;
        double time = workspace.Time;
        bool isRising = slope > 0;
        if (kind != ModeKind.Whole)
        {
            double crossing = -offset / slope;
            bool hasCrossed = Instants.HasReached(time, crossing);
            if (!hasCrossed) Next = Math.Min(Next, crossing);
            return hasCrossed == isRising ? 1 : 0;
        }

        double TimeOfLeaving(double whole) => ((isRising ? whole + 1 : whole) - offset) / slope;

        double outcome = Math.Floor(offset + slope * time);
        if (Instants.HasReached(time, TimeOfLeaving(outcome))) outcome += Math.Sign(slope);
        Next = Math.Min(Next, TimeOfLeaving(outcome));
        return outcome;
    }
}
