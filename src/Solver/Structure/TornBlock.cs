using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Solver.Structure;

/// <summary>
/// Chooses the tears of a block. It solves each equation that has one unknown left, and takes another variable as known
/// when there is none. The potentials of a network are taken first.
/// </summary>
internal sealed class TornBlock
{
    private readonly EquationSystem system;
    private readonly List<int[]> incidence;

    /// <summary>For each variable that is not known yet, the equations that it occurs in.</summary>
    private readonly Dictionary<int, List<int>> users = [];
    private readonly Dictionary<int, int> unknownsLeft = [];
    private readonly HashSet<int> spent = [];
    private readonly Queue<int> ready = new();

    public TornBlock(EquationSystem system, List<int[]> incidence, Matching matching, List<int> block)
    {
        this.system = system;
        this.incidence = incidence;
        List<Variable> variables = block.ConvertAll(equation => system.Variables[matching.VariableOf(equation)]);
        CountUnknowns(block, variables);
        List<Variable> candidates = BestTearsFirst(block, variables);

        foreach (int equation in block) TearPotentialOf(equation);
        Potentials = Tears.TakeWhile(tear => tear.Detail is { IsPotential: true }).Count();
        foreach (Variable candidate in candidates)
        {
            SolveWhatIsReady();
            if (users.ContainsKey(candidate.Number)) Tear(candidate);
        }

        PairResiduals(block, matching);
    }

    public List<Variable> Tears { get; } = [];

    /// <summary>How many of the first tears are potentials.</summary>
    public int Potentials { get; }

    /// <summary>One for each tear.</summary>
    public List<Equation> Residuals { get; } = [];

    /// <summary>The other variables, each as a formula in the tears and those before it, with the equation that gave it.</summary>
    public List<(Variable Variable, Expr Value, Equation Equation)> Explicit { get; } = [];

    /// <summary>Solves residual = 0 for a variable in which it is linear.</summary>
    public static (Expr Value, Expr Slope)? Isolate(ExprGraph graph, Expr residual, Expr variable)
    {
        if (Linearity.Split(graph, residual.In(graph), variable.In(graph)) is not var (slope, rest) || slope.Number == 0) return null;
        return (-rest / slope, slope);
    }

    private void CountUnknowns(List<int> block, List<Variable> variables)
    {
        foreach (Variable variable in variables) users[variable.Number] = [];
        foreach (int equation in block)
        {
            unknownsLeft[equation] = 0;
            foreach (int variable in incidence[equation])
            {
                if (!users.TryGetValue(variable, out List<int>? equations)) continue;
                equations.Add(equation);
                unknownsLeft[equation]++;
            }
        }
    }

    /// <summary>
    /// A good tear leaves a flow law explicit, has a guess and bounds, is no rate of change, and frees many equations.
    /// </summary>
    private List<Variable> BestTearsFirst(List<int> block, List<Variable> variables)
    {
        HashSet<int> inFlowLaws = [.. block.SelectMany(ArgumentsIfFlowLaw)];
        return
        [
            .. variables
                .OrderByDescending(variable => inFlowLaws.Contains(variable.Number))
                .ThenByDescending(variable => (variable.Detail is null ? 0 : 1) + (variable.RateOf is null ? 1 : 0))
                .ThenByDescending(variable => users[variable.Number].Count)
                .ThenBy(variable => variable.Number),
        ];
    }

    private IEnumerable<int> ArgumentsIfFlowLaw(int equation) =>
        system.Equations[equation] is { Subject: EquationSubject.FlowLaw, Gives: { } flow }
            ? incidence[equation].Where(variable => variable != flow.Number)
            : [];

    private void TearPotentialOf(int number)
    {
        Equation equation = system.Equations[number];
        if (equation.Balances is not { } potential || !users.ContainsKey(potential.Number)) return;
        Residuals.Add(equation);
        spent.Add(number);
        Tear(potential);
    }

    private void Tear(Variable variable)
    {
        Tears.Add(variable);
        Know(variable);
    }

    private void Know(Variable variable)
    {
        users.Remove(variable.Number, out List<int>? equations);
        foreach (int equation in equations!)
            if (--unknownsLeft[equation] == 1) ready.Enqueue(equation);
    }

    private void SolveWhatIsReady()
    {
        while (ready.TryDequeue(out int number))
        {
            if (spent.Contains(number) || unknownsLeft[number] != 1) continue;
            Equation equation = system.Equations[number];
            Variable last = system.Variables[Array.Find(incidence[number], users.ContainsKey)];

            // Inside a loop only a constant slope will do, since any other might pass through zero.
            if (Isolate(system.Graph, equation.Residual, last.Value) is not (var value, { Number: not null })) continue;
            Explicit.Add((last, value, equation));
            spent.Add(number);
            Know(last);
        }
    }

    /// <summary>A tear's own equation goes in its row where it can, which keeps the diagonal full.</summary>
    private void PairResiduals(List<int> block, Matching matching)
    {
        HashSet<int> left = [.. block.FindAll(equation => !spent.Contains(equation))];
        List<int> own = [];
        foreach (Variable tear in Tears.Skip(Residuals.Count))
        {
            int equation = matching.EquationOf(tear.Number);
            own.Add(left.Remove(equation) ? equation : -1);
        }

        var others = new Queue<int>(block.FindAll(left.Contains));
        foreach (int equation in own) Residuals.Add(system.Equations[equation >= 0 ? equation : others.Dequeue()]);
    }
}
