using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Structure;

namespace Flowsheet.Solver.Compiling;

/// <summary>Equations to be met by changing some slots as little as possible.</summary>
/// <param name="Residuals">One for each equation.</param>
/// <param name="Sizes">The usual size of each residual.</param>
/// <param name="Rows">The unknowns that each depends on, as places in <paramref name="Unknowns"/>.</param>
/// <param name="Unknowns">States or open variables.</param>
/// <param name="UnknownSizes">Their usual sizes.</param>
internal sealed record Conditions(Formulas Residuals, double[] Sizes, int[][] Rows, Variable[] Unknowns, double[] UnknownSizes)
{
    /// <summary>Compiles conditions, given the unknowns through which each variable can be changed.</summary>
    public static Conditions Of(Layout layout, int[] nodes, Func<Variable, IEnumerable<Variable>> unknownsOf)
    {
        ReducedSystem reduced = layout.Reduced;
        var places = new Dictionary<Variable, int>();
        int Place(Variable unknown) => places.TryAdd(unknown, places.Count) ? places.Count - 1 : places[unknown];
        int[][] rows = Array.ConvertAll(nodes, node =>
            layout.InputsOf(node).ConvertAll(input => reduced.Model.Variables[input]).SelectMany(unknownsOf).Distinct().Select(Place).Order().ToArray());
        Variable[] unknowns = [.. places.Keys];
        double[] unknownSizes = Array.ConvertAll(unknowns, unknown => reduced.SizeOrOne(unknown.Value.In(reduced.Graph)));
        return new Conditions(layout.Compile(nodes), Array.ConvertAll(nodes, reduced.SizeOrOne), rows, unknowns, unknownSizes);
    }
}

/// <summary>What a run needs to find its initial values.</summary>
internal sealed class CompiledStart
{
    private readonly Layout layout;
    private readonly List<int> nodes = [];

    public CompiledStart(Layout layout, List<Variable> states)
    {
        this.layout = layout;
        ReducedSystem reduced = layout.Reduced;
        EquationSystem model = reduced.Model;
        Held = model.Variables.FindAll(variable => variable.Role is Role.Discrete or Role.Open);
        HeldValues = layout.Compile(Held.ConvertAll(variable => variable.Start));
        StateValues = layout.Compile(states.ConvertAll(state => state.Start));

        foreach (Equation equation in reduced.Invariants) Add(equation.Residual, equation, null);
        int firstDefault = nodes.Count;
        foreach (Equation equation in model.StartConditions) Add(equation.Residual, equation, null);
        Defaults = firstDefault..nodes.Count;
        foreach (Variable state in reduced.Dropped)
            if (state.Detail is { StartIsDefault: false }) Add(state.Value - state.Start, reduced.EquationFor(state)!, state);

        var isState = new HashSet<Variable>(nodes.Count > 0 ? states : []);
        if (nodes.Count > 0) Conditions = Conditions.Of(layout, [.. nodes], variable => isState.Contains(variable) ? WaysToChange(variable) : OpenOnly(variable));
        Unsettled = FindUnsettled(states);
    }

    /// <summary>The discrete and open variables.</summary>
    public List<Variable> Held { get; }

    public Formulas HeldValues { get; }

    public Formulas StateValues { get; }

    public Conditions? Conditions { get; }

    /// <summary>The conditions that only supply a value which the user left out.</summary>
    public Range Defaults { get; }

    /// <summary>For each condition, its equation, and the dropped state whose initial value it checks.</summary>
    public List<(Equation Equation, Variable? Dropped)> Sources { get; } = [];

    /// <summary>States with no initial value, and no constraint to settle one.</summary>
    public List<Variable> Unsettled { get; }

    /// <summary>The given initial values that a condition involves.</summary>
    public List<Variable> GivenIn(int condition)
    {
        lock (layout.Reduced.Graph)
        {
            List<Variable> involved = layout.InputsOf(nodes[condition]).ConvertAll(input => layout.Reduced.Model.Variables[input]);
            if (Sources[condition].Dropped is { } dropped) involved.Insert(0, dropped);
            return involved.FindAll(variable => variable.Detail is { MayBeState: true, StartIsDefault: false });
        }
    }

    private static bool HasNoStart(Variable state) => state.Detail is null or { MayBeState: false } or { StartIsDefault: true };

    private static IEnumerable<Variable> OpenOnly(Variable variable) => variable.Role == Role.Open ? [variable] : [];

    private IEnumerable<Variable> WaysToChange(Variable state)
    {
        ReducedSystem reduced = layout.Reduced;
        var open = reduced.Graph.LeavesOf(reduced.Resolve(state.Start)).ConvertAll(leaf => reduced.Model.Variables[leaf]).SelectMany(OpenOnly);
        return HasNoStart(state) ? open.Append(state) : open;
    }

    private void Add(Symbolic.Expr residual, Equation equation, Variable? dropped)
    {
        int node = layout.Reduced.Resolve(residual);
        if (node == Symbolic.ExprGraph.Zero) return;
        nodes.Add(node);
        Sources.Add((equation, dropped));
    }

    /// <summary>Each missing initial value needs a condition of its own.</summary>
    private List<Variable> FindUnsettled(List<Variable> states)
    {
        List<Variable> missing = states.FindAll(state => state.Detail is null or { MayBeState: false } or { MissingStart: not null });
        if (missing.Count == 0 || Conditions is not { } conditions) return missing;
        var rowsOf = missing.ToDictionary(state => state, _ => new List<int>());
        for (int row = 0; row < conditions.Rows.Length; row++)
            foreach (int unknown in conditions.Rows[row]) rowsOf.GetValueOrDefault(conditions.Unknowns[unknown])?.Add(row);
        var matching = new Matching(missing.ConvertAll(state => rowsOf[state].ToArray()), _ => true);
        return [.. missing.Where((_, index) => !matching.Augment(index))];
    }
}
