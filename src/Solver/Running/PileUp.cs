using Flowsheet.Solver.Compiling;
using Flowsheet.Solver.Modeling;

namespace Flowsheet.Solver.Running;

/// <summary>
/// Notices a rule or a mode that recurs ever faster, or with no time between, so that the run could never end
/// (Zeno behaviour, and chattering).
/// </summary>
internal sealed class PileUp(CompiledSwitches switches)
{
    public const string Advice = "Give it a dead band, as a 'switch' unit has, or a 'lag'.";

    private const int MostFirings = 12;
    private const int MostChanges = 1000;

    // Two firings are close if the gap is under either fraction. That is early enough to catch a bouncing ball
    // before its bounces are lost in round-off.
    private const double FiringGapOfElapsed = 1e-7;
    private const double FiringGapOfRun = 1e-13;

    /// <summary>Two changes of a mode are close if a run would have room for a hundred million of them.</summary>
    private const double ChangeGapOfRun = 1e-8;

    private readonly Streak[] rules = new Streak[switches.Rules.Length];
    private readonly Streak[] modes = new Streak[switches.Modes.Length];
    private double start;
    private double span;

    public Failure? Failure { get; private set; }

    public static string Owner(Origin origin) =>
        origin.Unit.Length > 0 ? origin.Unit : $"the model (line {origin.At.Line})";

    public void Reset(double time, double length)
    {
        start = time;
        span = length;
        Failure = null;
        Array.Fill(rules, Streak.None);
        Array.Fill(modes, Streak.None);
    }

    public void Fired(int rule, double time)
    {
        if (switches.Rules[rule].Sets.Count == 0) return;
        rules[rule].Add(time, Math.Max(FiringGapOfElapsed * (time - start), FiringGapOfRun * span));
        if (rules[rule].Length < MostFirings) return;

        List<string> involved = [];
        for (int i = 0; i < rules.Length; i++)
        {
            Rule other = switches.Rules[i];
            if (rules[i].Length >= MostFirings / 2) involved.Add(other.Event ?? other.Origin.ToString());
        }

        Failure ??= new Failure(
            $"events pile up without end: {Wording.List(involved)}",
            switches.Rules[rule].Origin,
            "Widen the gap between the conditions that set and reset it.");
    }

    public void Changed(int mode, double time)
    {
        modes[mode].Add(time, ChangeGapOfRun * span);
        if (modes[mode].Length < MostChanges) return;

        Origin origin = switches.Modes[mode].Variable.Origin;
        string reason = $"events pile up without end: a test in {Owner(origin)} switches back and forth";
        Failure ??= new Failure(reason, origin, Advice);
    }

    /// <summary>How many times running something has come close after the time before.</summary>
    private record struct Streak(double Last, int Length)
    {
        public static Streak None => new(double.NegativeInfinity, 0);

        public void Add(double time, double closeGap)
        {
            Length = time - Last <= closeGap ? Length + 1 : 0;
            Last = time;
        }
    }
}
