using Flowsheet.Solver.Compiling;
using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Roots;
using Flowsheet.Solver.Running;
using Flowsheet.Solver.Stability;

namespace Flowsheet.Solver.Steady;

/// <summary>
/// Finds steady states of a system whose inputs do not change, and leaves its workspace at them. It belongs to one
/// thread.
/// </summary>
internal sealed class SteadySolver
{
    /// <summary>Up to this many states, a tight run costs little.</summary>
    private const int Few = 300;

    /// <summary>A root counts as the one that the run is heading for if it lies within this fraction of it.</summary>
    private const double UsualReach = 0.02;

    private readonly CompiledSystem system;
    private readonly Relaxation relaxation;
    private readonly StabilityProbe stability;
    private readonly Kink kink;
    private (double[] Inputs, Spectrum Spectrum)? judged;

    public SteadySolver(CompiledSystem system)
    {
        this.system = system;
        Simulation = new Simulation(system);
        Rates = new RateProblem(Workspace, Simulation.Starter.Switches);
        relaxation = new Relaxation(Simulation, Rates);
        stability = new StabilityProbe(Rates);
        kink = new Kink(Rates, stability);
    }

    public Simulation Simulation { get; }

    public Workspace Workspace => Simulation.Workspace;

    public RateProblem Rates { get; }

    /// <summary>Null unless the model is made of the user's own equations.</summary>
    public WrittenProblem? Written => field ??= WrittenProblem.Suits(system) ? new WrittenProblem(Rates) : null;

    /// <summary>
    /// What to search for several roots: the written equations, if some variables are not integrated and may have
    /// several values.
    /// </summary>
    public RootProblem Searched => HasAlgebraicPart && Written is { } written ? written : Rates;

    /// <summary>Whether the plant, left to itself, goes to the state that <see cref="Settle"/> last found.</summary>
    public bool IsReached { get; private set; }

    /// <summary>The states on the way there.</summary>
    public List<double[]> Path => relaxation.Path;

    private bool HasAlgebraicPart => system.Reduced.States.Count == 0 || system.Loops.Length > 0;

    /// <summary>
    /// Puts the workspace at the start. Equations that have no solution from their guesses are no fault here.
    /// </summary>
    public Failure? Begin(RunSettings file)
    {
        Failure? failure = Simulation.Begin(file with { Prelude = null }, null);
        foreach (RootProblem? problem in (RootProblem?[])[Rates, Written])
        {
            if (problem is null) continue;
            problem.Cancellation = file.Cancellation;
            problem.Shift = 0;
            problem.Anchor();
        }

        return failure is { BlamesInput: true } ? failure : null;
    }

    /// <summary>The state that the plant settles to, or else any that can be found. Null on success.</summary>
    public Failure? Settle(RunSettings file)
    {
        Rates.Cancellation = file.Cancellation;
        Rates.Shift = 0;
        IsReached = true;
        bool isSmall = Rates.Size <= Few;
        if (Relax(file, tolerance: isSmall ? 1e-6 : 1e-3, UsualReach) is not { } found) return Search(file, Explain());
        if (Faded() is { Origin: var origin })
        {
            string reason = $"no steady state was found: {origin} is met only where it fades to zero, which is no root";
            return Search(file, new Failure(reason, origin, "Check that it can be met, or give a closer guess."));
        }

        // Where the root is not isolated, which one the plant goes to may depend on the way there, so it is run tightly.
        Rates.Linearize();
        if (Rates.Size > 0 && Rates.IsNeutral())
        {
            double[]? again = isSmall ? Relax(file, tolerance: 1e-10, reach: 1e-6) : Relax(file, tolerance: 1e-7, reach: 1e-4);
            if (again is null) Workspace.Restore(found);
        }

        Rates.Anchor();
        return null;
    }

    /// <summary>
    /// The eigenvalues at the present point: all of them, or for a large plant those that a sparse search finds.
    /// </summary>
    public Spectrum Judge()
    {
        if (judged is var (inputs, known) && inputs.AsSpan().SequenceEqual(Workspace.Inputs)) return known;
        Spectrum spectrum = stability.Read();
        if (spectrum.Growing > 0) spectrum = kink.Reconsider(spectrum);
        judged = ([.. Workspace.Inputs], spectrum);
        return spectrum;
    }

    /// <summary>
    /// Readies a search around the present point. If that is a root, it is the first, and says what is conserved.
    /// </summary>
    public RootSearch StartSearch(bool isAtRoot)
    {
        RootProblem problem = Searched;
        problem.Cancellation = Rates.Cancellation;
        problem.Anchor();
        var search = new RootSearch(problem) { NeutralPart = problem == Rates && isAtRoot ? Conservation() : null };
        if (isAtRoot) search.Roots.Add(problem.Present());
        return search;
    }

    /// <summary>
    /// Sets the shift for the present point. If anything is conserved, gives the part of a change that would alter it.
    /// </summary>
    public Func<double[], double[]>? Conservation()
    {
        Rates.Shift = 0;
        if (Rates.Size == 0 || !Rates.Evaluate(Rates.Present(), new double[Rates.Size])) return null;
        Rates.Linearize();
        Rates.ChooseShift();
        var fixedMatrix = new ShiftedMatrix(Rates.Matrix.Pattern);
        Rates.Matrix.Entries.CopyTo(fixedMatrix.Entries, 0);
        Rates.Matrix.Pinned.CopyTo(fixedMatrix.Pinned, 0);
        double shift = Rates.Shift;
        return shift > 0 && fixedMatrix.Factor(shift) ? change => fixedMatrix.NeutralPart(change, shift) : null;
    }

    /// <summary>
    /// Where something is conserved, moves a method's root along the line of steady states to the one that holds what
    /// the guess does.
    /// </summary>
    public void KeepHoldings(Iteration found, double[] guess)
    {
        if (Rates.Shift == 0 || !Rates.Place(found.X) || Conservation() is not { } neutralPart) return;
        double[] kept = Rates.Clamped(Arrays.Sum(found.X, 1, neutralPart(Arrays.Difference(guess, found.X))));
        if (Rates.Distance(found.X, kept) <= RootProblem.Tolerance) return;
        found.MoveTo(kept);
        Newton.Solve(Rates, found, Damping.Natural);
    }

    /// <summary>
    /// A run may linger by an unstable state and then leave it, so one counts only if the run finds no other.
    /// </summary>
    private double[]? Relax(RunSettings file, double tolerance, double reach)
    {
        double[]? unstable = null;
        foreach (double[] _ in relaxation.Run(file, tolerance, reach))
        {
            if (Judge().Growing == 0) return [.. Workspace.Inputs];
            unstable = [.. Workspace.Inputs];
        }

        if (unstable is not null) Workspace.Restore(unstable);
        return unstable;
    }

    /// <summary>A plant that oscillates or runs away may still have a steady state, which it does not go to.</summary>
    private Failure? Search(RunSettings file, Failure failure)
    {
        if (failure.BlamesInput) return failure;
        IsReached = system.Reduced.States.Count == 0;
        if (relaxation.IsRestless && SolveFromHere()) return null;
        Begin(file);
        if (SolveFromHere()) return null;
        Begin(file);
        RootSearch search = StartSearch(isAtRoot: false);
        return search.Find(Searched.Guess(), search.Effort / 2).Any() ? null : failure;
    }

    private bool SolveFromHere()
    {
        if (Searched is WrittenProblem written)
        {
            written.Anchor();
            if (SolveAndPlace(written, written.Guess())) return true;
        }

        Rates.Anchor();
        double[] start = Rates.Clamped(Rates.Present());
        Conservation();
        return SolveAndPlace(Rates, start) && Faded() is null;
    }

    private static bool SolveAndPlace(RootProblem problem, double[] guess) =>
        Newton.Solve(problem, new Iteration(guess), Damping.Natural) is { Fault: null } found && problem.Place(found.X);

    /// <summary>A loop takes any residual of exactly 0 for a root.</summary>
    private Equation? Faded()
    {
        bool mayFade = Array.Exists(system.Loops, loop => !loop.IsLinear && !loop.Source.IsNetwork);
        if (!mayFade || Written is not { } written) return null;
        written.Anchor();
        return written.FadedAt(written.Present());
    }

    private Failure Explain()
    {
        if (relaxation.Failure is { BlamesInput: true } fault) return fault;
        if (relaxation.Recurring is { Count: > 0 } events)
        {
            string keep = events.Count == 1 ? "keeps" : "keep";
            return new Failure($"there is no steady state: {Wording.List(events)} {keep} happening", null, "'run' shows the cycle.");
        }

        if (relaxation.Failure is null && relaxation.OutOfBounds() is [var first, ..] outside)
        {
            return new Failure(
                $"no steady state was found within bounds: {Named(outside)} would be negative or beyond 'min' or 'max'",
                first.Origin,
                "Look for a rate that goes on when nothing is left.");
        }

        List<(Variable State, double Change)> moves = relaxation.Moving();
        List<Variable> moving = moves.ConvertAll(move => move.State);
        if (relaxation.Failure is { } stop && !relaxation.IsRestless)
        {
            string changing = moving.Count > 0 ? $"{Named(moving)} kept changing, and then " : "";
            return stop with
            {
                Reason = $"no steady state was found: {changing}{stop.Reason}",
                Advice = system.Reduced.States.Count == 0 ? stop.Advice : null,
            };
        }

        if (moves is not [var (state, change), ..])
        {
            return new Failure(
                "no steady state was found, though the plant hardly changes",
                null,
                "It may rest on a jump in one of its laws; 'run' shows where.");
        }

        string trend = relaxation.IsRestless ? "changing" : change > 0 ? "rising" : "falling";
        string others = moving.Count > 1 ? $", and with it {Named(moving[1..])}" : "";
        string advice = relaxation.IsRestless ? "'run' shows how." : "Check that what enters it can leave.";
        return new Failure($"there is no steady state: {state.Name} keeps {trend}{others}", state.Origin, advice);
    }

    /// <summary>A vessel's contents are named by amount, since a concentration may stay while its amount grows.</summary>
    private static string Named(List<Variable> states) => Wording.List(states.ConvertAll(state => state.Name), most: 5);
}
