using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Solver.Structure;

/// <summary>
/// A model as explicit formulas in its states, time, discrete variables, parameters and the tears of its loops.
/// </summary>
internal sealed class ReducedSystem
{
    private readonly Flattening flattening;
    private readonly Inlining inlining;
    private readonly IndexReduction reduction;
    private readonly Matching matching;
    private readonly Tearing tearing;

    /// <summary>Takes the model over: it must not be written to again.</summary>
    /// <exception cref="StructureException">The equations are too many or too few.</exception>
    public ReducedSystem(EquationSystem model)
    {
        Model = model;
        Magnitudes = new Magnitudes(model);
        flattening = new Flattening(model, Magnitudes);
        inlining = new Inlining(model);

        int flattened = FlattenEquations(0);

        // Those that the equations themselves integrate, before an output or a test asks for other rates.
        HashSet<Variable> naturalStates =
            [.. model.Variables.FindAll(variable => variable is { Rate: not null, Detail.MayBeState: true })];
        FlattenTheRest();
        FlattenEquations(flattened);
        flattening.IsClosed = true;

        reduction = new IndexReduction(model, flattening);
        matching = reduction.Reduce(naturalStates);
        tearing = new Tearing(model, reduction.Incidence, matching);
        BlockOrder.Visit(reduction.Solved, reduction.Incidence, matching, tearing.Solve);
        Dropped = model.Variables.FindAll(variable => naturalStates.Contains(variable) && EquationFor(variable) is not null);
    }

    public EquationSystem Model { get; }

    public ExprGraph Graph => Model.Graph;

    public Magnitudes Magnitudes { get; }

    public List<Variable> States => reduction.States;

    /// <summary>Variables that were written as states, but that a constraint fixes.</summary>
    public List<Variable> Dropped { get; }

    /// <summary>Equations among the states that the rates preserve, but for integration error.</summary>
    public List<Equation> Invariants => reduction.Invariants;

    /// <summary>Each needs only those before it.</summary>
    public List<Loop> Loops => tearing.Loops;

    public List<Origin[]> CoupledBlocks => tearing.Coupled;

    /// <summary>The node of any formula of the model, in the final variables.</summary>
    public int Resolve(Expr formula) => inlining.Rewrite(flattening.Apply(formula).In(Graph));

    public int[] Resolve(IReadOnlyList<Expr> formulas)
    {
        var nodes = new int[formulas.Count];
        for (int i = 0; i < nodes.Length; i++) nodes[i] = Resolve(formulas[i]);
        return nodes;
    }

    /// <summary>Frees the memory of passes over a very large model.</summary>
    public void Tidy() => Graph.Tidy(flattening, inlining);

    /// <summary>The usual size of a node, or 1 if nothing is known of it.</summary>
    public double SizeOrOne(int node) => Magnitudes.SizeOf(node) is > 0 and var size ? size : 1;

    /// <summary>The equation that gives a variable, or null for a state.</summary>
    public Equation? EquationFor(Variable variable) =>
        matching.EquationOf(variable.Number) is >= 0 and var equation ? Model.Equations[equation] : null;

    /// <summary>The other unknowns in the equation that gives a variable.</summary>
    public IEnumerable<Variable> InputsOf(Variable variable)
    {
        int equation = matching.EquationOf(variable.Number);
        if (equation < 0) return [];
        return reduction.Incidence[equation].Where(other => other != variable.Number).Select(other => Model.Variables[other]);
    }

    /// <summary>Returns the number of equations, from which a later call can go on.</summary>
    private int FlattenEquations(int from)
    {
        // Flattening adds an equation for each cycle of aliases.
        for (int i = from; i < Model.Equations.Count; i++)
        {
            Equation equation = Model.Equations[i];
            equation.Residual = Flatten(equation.Residual, equation.Origin);
        }

        return Model.Equations.Count;
    }

    /// <summary>Everything that may hold a rate or a held test must be seen before the structure is settled.</summary>
    private void FlattenTheRest()
    {
        for (int i = 0; i < Model.Modes.Count; i++) Flatten(Model.Modes[i].Guard, Model.Modes[i].Variable.Origin);
        foreach (Rule rule in Model.Rules)
        {
            Flatten(rule.Test, rule.Origin);
            foreach (var (_, value) in rule.Sets) Flatten(value, rule.Origin);
        }

        foreach (Delay delay in Model.Delays) Flatten(delay.Input, delay.Origin);
        foreach (Equation condition in Model.StartConditions) Flatten(condition.Residual, condition.Origin);
        foreach (var (value, origin) in Model.Outputs) Flatten(value, origin);
        flattening.Owner = new Origin("", "plant", default);
        foreach (Watch watch in Model.Watches) flattening.Apply(watch.Difference);
        foreach (List<Expr> list in (ReadOnlySpan<List<Expr>>)[Model.Totals, Model.Jumps, Model.StiffWhile])
            foreach (Expr formula in list) flattening.Apply(formula);
    }

    private Expr Flatten(Expr formula, Origin owner)
    {
        flattening.Owner = owner;
        return flattening.Apply(formula);
    }

    /// <summary>The second pass: each variable that an equation gives explicitly is replaced by its formula.</summary>
    private sealed class Inlining(EquationSystem model) : Rewriter(model.Graph)
    {
        protected override int Meaning(int leaf) =>
            model.Variables[Graph.LeafOf(leaf)] is { Role: Role.Unknown, Definition: { } definition }
                ? definition.In(Graph)
                : -1;

        protected override void BreakCycle(int leaf) =>
            throw new InvalidOperationException("Sorted equations cannot form a cycle.");
    }
}
