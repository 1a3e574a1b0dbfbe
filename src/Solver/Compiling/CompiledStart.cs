using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Structure;
using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Solver.Compiling;

/// <summary>What a run needs to find its initial values.</summary>
internal sealed class CompiledStart
{
    private readonly Layout layout;
    private readonly List<int> residuals = [];

    public CompiledStart(Layout layout, List<Variable> states)
    {
        this.layout = layout;
        ReducedSystem reduced = layout.Reduced;
        EquationSystem model = reduced.Model;
        Held = model.Variables.FindAll(variable => variable.Role is Role.Discrete or Role.Open);
        HeldValues = layout.Compile(Held.ConvertAll(variable => variable.Start));
        StateValues = layout.Compile(states.ConvertAll(state => state.Start));

        foreach (Equation invariant in reduced.Invariants) AddCondition(invariant.Residual, invariant);

        int firstDefault = residuals.Count;
        foreach (Equation condition in model.StartConditions) AddCondition(condition.Residual, condition);
        Defaults = firstDefault..residuals.Count;

        foreach (Variable state in reduced.Dropped.FindAll(HasGivenStart))
            AddCondition(state.Value - state.Start, reduced.EquationFor(state)!, state);

        Overruled = AddExplicitStarts(states);
        OverruledValues = layout.Compile(Overruled.ConvertAll(variable => variable.Value));
        OverruledStarts = layout.Compile(Overruled.ConvertAll(variable => variable.Start));

        if (residuals.Count > 0)
        {
            HashSet<Variable> isState = [.. states];
            Conditions = Conditions.Of(
                layout,
                [.. residuals],
                variable => isState.Contains(variable) ? WaysToChange(variable) : ItselfIfOpen(variable));
        }

        Unsettled = FindUnsettled(states);
    }

    /// <summary>The discrete and open variables.</summary>
    public List<Variable> Held { get; }

    public Formulas HeldValues { get; }

    public Formulas StateValues { get; }

    /// <summary>Null if the initial values are simply as written.</summary>
    public Conditions? Conditions { get; }

    /// <summary>The conditions that only supply a value which the user left out.</summary>
    public Range Defaults { get; }

    /// <summary>For each condition, its equation, and the variable whose given initial value it checks.</summary>
    public List<(Equation Equation, Variable? Given)> Sources { get; } = [];

    /// <summary>States with no initial value, and no constraint to settle one.</summary>
    public List<Variable> Unsettled { get; }

    /// <summary>Variables with an explicit initial value that the other initial values leave no room for.</summary>
    public List<Variable> Overruled { get; }

    public Formulas OverruledValues { get; }

    public Formulas OverruledStarts { get; }

    /// <summary>The given initial values that a condition involves.</summary>
    public List<Variable> GivenIn(int condition)
    {
        lock (layout.Reduced.Graph)
        {
            List<Variable> involved = layout.InputsOf(residuals[condition]).ConvertAll(VariableNumbered);
            if (Sources[condition].Given is { } given) involved.Insert(0, given);
            return involved.FindAll(HasGivenStart);
        }
    }

    private static bool HasGivenStart(Variable state) => state.Detail is { MayBeState: true, StartIsDefault: false };

    /// <summary>It has neither a given start nor a default that will do.</summary>
    private static bool LacksStart(Variable state) => state.Detail is not { MayBeState: true, MissingStart: null };

    private static IEnumerable<Variable> ItselfIfOpen(Variable variable) => variable.Role == Role.Open ? [variable] : [];

    private Variable VariableNumbered(int number) => layout.Reduced.Model.Variables[number];

    /// <summary>A state's start can be moved through the open variables in it, and directly if it was not given.</summary>
    private IEnumerable<Variable> WaysToChange(Variable state)
    {
        ReducedSystem reduced = layout.Reduced;
        List<Variable> inStart = reduced.Graph.LeavesOf(reduced.Resolve(state.Start)).ConvertAll(VariableNumbered);
        IEnumerable<Variable> open = inStart.SelectMany(ItselfIfOpen);
        return HasGivenStart(state) ? open : open.Append(state);
    }

    private void AddCondition(Expr residual, Equation equation, Variable? given = null)
    {
        int node = layout.Reduced.Resolve(residual);
        if (node == ExprGraph.Zero) return;
        residuals.Add(node);
        Sources.Add((equation, given));
    }

    /// <summary>
    /// The initial value of a variable that is not integrated settles a state that lacks one, if it depends on such a
    /// state and no constraint needs it. Returns the variables for which there is none.
    /// </summary>
    private List<Variable> AddExplicitStarts(List<Variable> states)
    {
        ReducedSystem reduced = layout.Reduced;
        List<Variable> explicitStarts = reduced.Model.Variables.FindAll(variable => variable.Detail is { StartIsExplicit: true });
        List<Variable> algebraic = [.. explicitStarts.Except(states).Except(reduced.Dropped)];
        if (algebraic.Count == 0) return [];

        var (firstDefault, defaults) = Defaults.GetOffsetAndLength(residuals.Count);
        List<int> constraints = [.. residuals[..firstDefault], .. residuals[(firstDefault + defaults)..]];
        List<int> rows = [.. constraints, .. algebraic.Select(variable => reduced.Resolve(variable.Value))];
        HashSet<int> missing = [.. states.Where(LacksStart).Select(state => state.Number)];
        var matching = new Matching(rows.ConvertAll(row => layout.InputsOf(row).ToArray()), missing.Contains);
        for (int row = 0; row < constraints.Count; row++) matching.Augment(row);

        List<Variable> overruled = [];
        for (int i = 0; i < algebraic.Count; i++)
        {
            Variable variable = algebraic[i];
            bool settlesState = matching.Augment(constraints.Count + i);
            if (settlesState) AddCondition(variable.Value - variable.Start, reduced.EquationFor(variable)!, variable);
            else overruled.Add(variable);
        }

        return overruled;
    }

    /// <summary>Each missing initial value needs a condition of its own.</summary>
    private List<Variable> FindUnsettled(List<Variable> states)
    {
        List<Variable> missing = states.FindAll(LacksStart);
        if (missing.Count == 0 || Conditions is not { } conditions) return missing;

        var rowsOf = missing.ToDictionary(state => state, _ => new List<int>());
        for (int row = 0; row < conditions.Rows.Length; row++)
            foreach (int unknown in conditions.Rows[row]) rowsOf.GetValueOrDefault(conditions.Unknowns[unknown])?.Add(row);
        var matching = new Matching(missing.ConvertAll(state => rowsOf[state].ToArray()), _ => true);
        return [.. missing.Where((_, index) => !matching.Augment(index))];
    }
}
