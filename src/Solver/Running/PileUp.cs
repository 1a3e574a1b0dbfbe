using Flowsheet.Solver.Compiling;
using Flowsheet.Solver.Modeling;

namespace Flowsheet.Solver.Running;

/// <summary>Notices a rule or a mode that recurs ever faster, or with no time between, so that the run could never end.</summary>
internal sealed class PileUp(CompiledSwitches switches)
{
    public const string Advice = "Give it a dead band, as a 'switch' unit has, or a 'lag'.";

    private const int MostFirings = 12;
    private const int MostChanges = 1000;

    private readonly Streak[] rules = new Streak[switches.Rules.Length];
    private readonly Streak[] modes = new Streak[switches.Modes.Length];
    private double start;
    private double span;

    public Failure? Failure { get; private set; }

    public static string Owner(Origin origin) => origin.Unit.Length > 0 ? origin.Unit : $"the model (line {origin.At.Line})";

    public void Reset(double time, double length)
    {
        (start, span, Failure) = (time, length, null);
        Array.Fill(rules, new Streak(double.NegativeInfinity, 0));
        Array.Fill(modes, new Streak(double.NegativeInfinity, 0));
    }

    /// <summary>The bound is early enough to catch a bouncing ball before its bounces are lost in round-off.</summary>
    public void Fired(int rule, double time)
    {
        if (switches.Rules[rule].Sets.Count == 0 || rules[rule].Add(time, Math.Max(1e-7 * (time - start), 1e-13 * span)) < MostFirings) return;
        List<string> names = [];
        for (int i = 0; i < rules.Length; i++)
            if (rules[i].Length >= MostFirings / 2) names.Add(switches.Rules[i].Event ?? switches.Rules[i].Origin.ToString());
        Failure ??= new Failure($"events pile up without end: {Wording.List(names)}", switches.Rules[rule].Origin, "Widen the gap between the conditions that set and reset it.");
    }

    public void Changed(int mode, double time)
    {
        if (modes[mode].Add(time, 1e-8 * span) < MostChanges) return;
        Origin origin = switches.Modes[mode].Variable.Origin;
        Failure ??= new Failure($"events pile up without end: a test in {Owner(origin)} switches back and forth", origin, Advice);
    }

    private record struct Streak(double Last, int Length)
    {
        public int Add(double time, double gap)
        {
            (Length, Last) = (time - Last <= gap ? Length + 1 : 0, time);
            return Length;
        }
    }
}
