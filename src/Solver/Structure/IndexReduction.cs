using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Solver.Structure;

/// <summary>
/// Differentiates equations until each has a highest derivative of its own (Pantelides, SIAM J. Sci. Stat.
/// Comput. 9, 1988), and then chooses the states.
/// </summary>
/// <remarks>
/// A state is dropped only where a constraint fixes it alone. A constraint among several states keeps them
/// all, and stays as an invariant that the run projects on. So no choice of state can turn singular later,
/// and no small amount is ever worked out as the difference of large ones.
/// </remarks>
internal sealed class IndexReduction(EquationSystem system, Flattening flattening)
{
    private readonly List<Equation> equations = system.Equations;
    private readonly List<Variable> variables = system.Variables;
    private readonly StructureException faults = new();
    private readonly List<int> unknowns = [];
    private readonly Dictionary<int, int> derivativeOf = [];

    /// <summary>The unknowns of each equation.</summary>
    public List<int[]> Incidence { get; } = [];

    /// <summary>The equations that give the variables other than the states.</summary>
    public List<int> Solved { get; } = [];

    public List<Equation> Invariants { get; } = [];

    public List<Variable> States { get; } = [];

    /// <summary>The final pairing of <see cref="Solved"/> with variables.</summary>
    public Matching Reduce(HashSet<Variable> naturalStates)
    {
        foreach (Equation equation in equations) Incidence.Add(UnknownsOf(equation));
        new HiddenConstraints(system, flattening, Incidence, UnknownsOf).Expose();
        List<int> active = WithoutConflicts();
        Matching highest = Differentiate(active);
        FindUndetermined(highest, active);
        if (faults.HasFaults) throw faults;

        List<int> differentiated = active.FindAll(equation => equations[equation].Derivative is not null);
        Matching lower = ChooseStates(differentiated, naturalStates);
        var isState = new bool[variables.Count];
        foreach (Variable state in States) isState[state.Number] = true;
        var final = new Matching(Incidence, variable => !isState[variable]);
        foreach (int equation in active)
        {
            int variable = (equations[equation].Derivative is null ? highest : lower).VariableOf(equation);
            if (variable < 0) continue;
            Solved.Add(equation);
            final.Suggest(equation, variable);
        }

        // A derivative can lose a variable that the structure promised, as when it occurs only in a test.
        foreach (int equation in Solved)
            if (!final.Augment(equation)) AddConflict(equation, final, Incidence);
        return faults.HasFaults ? throw faults : final;
    }

    private int[] UnknownsOf(Equation equation)
    {
        ExprGraph graph = system.Graph;
        unknowns.Clear();
        foreach (int node in graph.Visit([equation.Residual.In(graph)]))
        {
            bool isUnknown = graph.OpOf(node) == Op.Leaf && variables[graph.LeafOf(node)].Role == Role.Unknown;
            if (isUnknown) unknowns.Add(graph.LeafOf(node));
        }

        if (equation.Balances is { } head && !unknowns.Contains(head.Number)) unknowns.Add(head.Number);
        return [.. unknowns];
    }

    private Variable Underived(int number)
    {
        Variable variable = variables[number];
        while (variable.RateOf is not null) variable = variable.RateOf;
        return variable;
    }

    private void AddConflict(int equation, Matching matching, List<int[]> incidence)
    {
        if (faults.Conflicts.Count == Diagnosis.MostGroups) return;
        faults.Conflicts.Add(new Diagnosis(equations, incidence, variables).Conflict(equation, matching));
    }

    /// <summary>Differentiating ends only if the equations can be matched when x and der(x) count as one variable.</summary>
    private List<int> WithoutConflicts()
    {
        Converter<int, int> underived = variable => Underived(variable).Number;
        var merged = Incidence.ConvertAll(row => Array.ConvertAll(row, underived));
        var matching = new Matching(merged, _ => true);
        var all = new List<int>(equations.Count);
        for (int equation = 0; equation < equations.Count; equation++) all.Add(equation);
        matching.Peel(all, variables.Count);
        foreach (int equation in all)
            if (UsualVariable(equation) is >= 0 and var usual) matching.Suggest(equation, underived(usual));

        var matched = new List<int>(all.Count);
        foreach (int equation in all)
        {
            if (matching.Augment(equation)) matched.Add(equation);
            else AddConflict(equation, matching, merged);
            if (faults.Conflicts.Count == Diagnosis.MostGroups) throw faults;
        }

        return matched;
    }

    /// <summary>The variable that an equation was written for, or -1.</summary>
    private int UsualVariable(int equation) => (equations[equation].Balances ?? equations[equation].Gives)?.Number ?? -1;

    /// <summary>Pairs the last derivative of each equation with the highest derivative of a variable.</summary>
    private Matching Differentiate(List<int> active)
    {
        var matching = new Matching(Incidence, variable => variables[variable].Rate is null);
        foreach (int equation in active) matching.Suggest(equation, UsualVariable(equation));
        matching.Peel(active, variables.Count);
        foreach (int original in active.ToArray())
        {
            int equation = original;
            while (derivativeOf.TryGetValue(equation, out int derivative)) equation = derivative;
            while (!matching.Augment(equation))
            {
                bool isEndless = Order(equations[equation]) > variables.Count;
                if (!isEndless) equation = DifferentiateWithCompetitors(equation, matching, active);

                // With no unknown left, differentiating again cannot help.
                if (isEndless || Incidence[equation].Length == 0)
                {
                    AddConflict(equation, matching, Incidence);
                    throw faults;
                }
            }
        }

        return matching;
    }

    /// <summary>
    /// The equations that compete with it keep their partners, one derivative up. Returns its own derivative.
    /// </summary>
    private int DifferentiateWithCompetitors(int equation, Matching matching, List<int> active)
    {
        foreach (int variable in matching.Reached) flattening.RateOf(variables[variable]);
        foreach (int variable in matching.Reached)
        {
            int competitor = matching.EquationOf(variable);
            matching.Release(variable);
            matching.Pair(AddDerivative(competitor, active), variables[variable].Rate!.Number);
        }

        return AddDerivative(equation, active);
    }

    private static int Order(Equation equation)
    {
        int order = 0;
        for (; equation.DerivativeOf is not null; equation = equation.DerivativeOf) order++;
        return order;
    }

    private int AddDerivative(int number, List<int> active)
    {
        Equation equation = equations[number];
        equation.Derivative = new Equation(flattening.TimeDerivative(equation.Residual), equation.Origin, equation.Kind)
        {
            DerivativeOf = equation,
            Gives = equation.Gives?.Rate,
            Balances = equation.Balances is { } head ? flattening.RateOf(head) : null,
        };
        equations.Add(equation.Derivative);
        Incidence.Add(UnknownsOf(equation.Derivative));
        int added = equations.Count - 1;
        active.Add(added);
        derivativeOf[number] = added;
        return added;
    }

    private void FindUndetermined(Matching matching, List<int> active)
    {
        List<Variable> unmatched = variables.FindAll(variable =>
            variable is { Role: Role.Unknown, Rate: null } && matching.EquationOf(variable.Number) < 0);
        if (unmatched.Count == 0) return;
        faults.Undetermined.AddRange(new Diagnosis(equations, Incidence, variables).Undetermined(unmatched, matching, active));
    }

    /// <summary>Lets the equations that were differentiated give variables that would otherwise be integrated.</summary>
    private Matching ChooseStates(List<int> differentiated, HashSet<Variable> naturalStates)
    {
        // An equation with one variable left fixes it alone, even if that was written as a state.
        var alone = new Matching(Incidence, _ => true);
        alone.Peel(differentiated, variables.Count);
        List<int> rest = differentiated.FindAll(equation => alone.VariableOf(equation) < 0);

        // The others may give only what was not written as a state. Laws choose before constraints do.
        bool MayBeGiven(int variable) =>
            variables[variable].Rate is not null
            && alone.EquationOf(variable) < 0
            && !naturalStates.Contains(variables[variable]);

        var matching = new Matching(Incidence, MayBeGiven);
        List<int> laws = rest.FindAll(equation => equations[equation].Kind != EquationKind.Constraint);
        List<int> constraints = rest.FindAll(equation => equations[equation].Kind == EquationKind.Constraint);
        foreach (int equation in laws) matching.Suggest(equation, UsualVariable(equation));
        foreach (int equation in laws.Concat(constraints))
            if (!matching.Augment(equation)) Invariants.Add(equations[equation]);

        foreach (int equation in differentiated)
            if (alone.VariableOf(equation) is >= 0 and var variable) matching.Pair(equation, variable);
        States.AddRange(variables.FindAll(variable =>
            variable is { Role: Role.Unknown, Rate: not null } && matching.EquationOf(variable.Number) < 0));
        return matching;
    }
}
