using Flowsheet.Solver.Compiling;
using Flowsheet.Solver.Modeling;

namespace Flowsheet.Solver.Running;

/// <summary>
/// Looks now and then for loops with many solutions. One instant does not count, as when a flow passes through zero:
/// it must be so at both ends of a step. A network has rules of its own for what floats between shut links,
/// and what an idle circuit of junctions mixes to is carried nowhere.
/// </summary>
internal sealed class RankWatch
{
    /// <summary>The steps between two looks within a leg, at which looking costs a few percent of solving.</summary>
    private const int Interval = 16;

    private const string ReplaceOne = "Replace one of them by an equation that says something new.";

    private readonly RankCheck[] checks;
    private readonly Uniqueness[] lastFound;
    private readonly bool[] hasWarned;
    private int stepsToNext;

    public RankWatch(Workspace workspace)
    {
        LoopSolver[] loops = Array.FindAll(workspace.Loops, loop => loop is NewtonLoop or ScalarLoop && !OnlyMixes(loop));
        checks = Array.ConvertAll(loops, loop => new RankCheck(workspace, loop));
        lastFound = new Uniqueness[checks.Length];
        hasWarned = new bool[checks.Length];
    }

    public void Reset() => Array.Clear(hasWarned);

    /// <summary>With the workspace at the start of a leg.</summary>
    public Failure? Restart()
    {
        stepsToNext = 1;
        for (int i = 0; i < checks.Length; i++)
        {
            lastFound[i] = checks[i].Check();
            if (lastFound[i] == Uniqueness.Dependent) return Undetermined(checks[i].Loop);
        }

        return null;
    }

    public Failure? AfterStep(StepSamples samples, IRunObserver? observer)
    {
        if (checks.Length == 0 || --stepsToNext > 0) return null;
        samples.MoveTo(samples.To);
        stepsToNext = Interval;
        for (int i = 0; i < checks.Length; i++)
        {
            Uniqueness before = lastFound[i];
            Uniqueness found = lastFound[i] = checks[i].Check();
            if (found == Uniqueness.Unique) continue;

            CompiledLoop loop = checks[i].Loop;
            if (before == Uniqueness.Unique) stepsToNext = 1;
            else if (found != Uniqueness.OpenForNow) return Undetermined(loop);
            else if (!hasWarned[i]) observer?.Warning(samples.LegStart + samples.From, ManySolutions(loop));
            hasWarned[i] |= before != Uniqueness.Unique;
        }

        return null;
    }

    /// <summary>A better reason why a loop could not be solved, if its equations are dependent.</summary>
    public Failure? ExplainUnsolved(CompiledLoop? loop)
    {
        RankCheck? check = Array.Find(checks, each => each.Loop == loop);
        if (check is null || loop!.Source.Origins.Length == 1 || !check.IsSingularElsewhere(movesTears: true)) return null;
        string reason = $"{EquationsOf(loop)} are not independent, so they have no solution or many for {UnknownsOf(loop)}";
        return new Failure(reason, loop.Origin, ReplaceOne);
    }

    private static Failure Undetermined(CompiledLoop loop)
    {
        string advice = loop.Source.Origins.Length > 1
            ? $"They are not independent. {ReplaceOne}"
            : "Add a condition that settles it, or bound it with 'min' and 'max'.";
        return new Failure(ManySolutions(loop), loop.Origin, advice);
    }

    private static string ManySolutions(CompiledLoop loop)
    {
        string have = loop.Source.Origins.Length == 1 ? "has" : "have";
        return $"{EquationsOf(loop)} {have} many solutions, so what is found for {UnknownsOf(loop)} only follows the guess";
    }

    private static string EquationsOf(CompiledLoop loop)
    {
        IEnumerable<Origin> inOrder = loop.Source.Origins.OrderBy(origin => (origin.At.Line, origin.At.Column));
        return Wording.List([.. inOrder.Select(origin => origin.ToString()).Distinct()]);
    }

    private static string UnknownsOf(CompiledLoop loop) => Wording.List(Array.ConvertAll(loop.Source.Tears, tear => tear.Name));

    private static bool OnlyMixes(LoopSolver loop) =>
        Array.TrueForAll(loop.Loop.Source.Equations, equation => equation.Subject == EquationSubject.Mixing);
}
