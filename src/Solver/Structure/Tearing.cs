using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Solver.Structure;

/// <summary>Equations that are solved together, by iterating on a few of their variables.</summary>
/// <param name="Tears">The variables iterated on.</param>
/// <param name="Residuals">One for each tear.</param>
/// <param name="Origins">Of all the block's equations.</param>
/// <param name="IsNetwork">Each tear is a head, and its residual the net outflow there.</param>
/// <param name="Steps">In a network, the last Newton step of each head.</param>
/// <param name="Corrections">
/// In a network, each flow and what is added to it. The last Newton step is applied to the flows, not to the
/// heads, whose round-off would otherwise show as a leak wherever a wide link carries a small flow.
/// </param>
internal sealed record Loop(
    Variable[] Tears, Expr[] Residuals, Origin[] Origins, bool IsNetwork, Variable[] Steps, List<(Expr Flow, Variable Correction)> Corrections);

/// <summary>Turns one block into definitions of its variables, and a <see cref="Loop"/> if they cannot all be explicit.</summary>
internal sealed class Tearing(EquationSystem system, List<int[]> incidence, Matching matching)
{
    private readonly ExprGraph graph = system.Graph;

    public List<Loop> Loops { get; } = [];

    /// <summary>The origins of each block of several equations, whether or not it needs iteration.</summary>
    public List<Origin[]> Coupled { get; } = [];

    public void Solve(List<int> block)
    {
        if (block.Count == 1 && Isolate(system.Equations[block[0]].Residual, VariableOf(block[0]), anySlope: true) is { } value)
        {
            VariableOf(block[0]).Definition = value;
            return;
        }

        var (tears, residuals, inner) = Tear(block);
        var local = new Substitution(graph);
        for (int i = 0; i < inner.Count; i++)
        {
            inner[i] = (inner[i].Variable, local.Apply(inner[i].Value));
            local.Put(inner[i].Variable.Value, inner[i].Value);
        }

        Expr[] remaining = [.. residuals.ConvertAll(equation => local.Apply(system.Equations[equation].Residual))];
        Origin[] origins = [.. block.ConvertAll(equation => system.Equations[equation].Origin)];
        bool isNetwork = tears.Count > 0;
        for (int i = 0; i < tears.Count; i++) isNetwork &= system.Equations[residuals[i]].Balances == tears[i] && tears[i].Detail is { IsPotential: true };
        if (block.Count > 1) Coupled.Add(origins);

        Variable[] steps = isNetwork ? [.. tears.ConvertAll(tear => system.Add(Role.Work, tear.Origin))] : [];
        var loop = new Loop([.. tears], remaining, origins, isNetwork, steps, []);
        if (!isNetwork && tears.Count == 1 && Isolate(remaining[0], tears[0], anySlope: true) is { } direct) tears[0].Definition = direct;
        else if (tears.Count > 0) Loops.Add(loop);

        var corrected = new Dictionary<int, Expr>();
        foreach (var (variable, formula) in inner)
        {
            if (isNetwork && !corrected.ContainsKey(formula.In(graph)))
            {
                Variable correction = system.Add(Role.Work, variable.Origin with { What = "correction" });
                correction.Typical = 0;
                loop.Corrections.Add((formula, correction));
                corrected[formula.In(graph)] = formula + correction.Value;
            }

            variable.Definition = isNetwork ? corrected[formula.In(graph)] : formula;
        }
    }

    private Variable VariableOf(int equation) => system.Variables[matching.VariableOf(equation)];

    /// <summary>Inside a loop only a constant slope will do, since any other might pass through zero.</summary>
    private Expr? Isolate(Expr residual, Variable variable, bool anySlope) =>
        Linearity.Split(graph, residual.In(graph), variable.Value.In(graph)) is var (slope, rest) && slope.Number != 0 && (anySlope || slope.Number is not null)
            ? -rest / slope
            : (Expr?)null;

    /// <summary>Solves each equation that has one unknown left, and takes another variable as known when there is none.</summary>
    private (List<Variable> Tears, List<int> Residuals, List<(Variable Variable, Expr Value)> Inner) Tear(List<int> block)
    {
        var users = new Dictionary<int, List<int>>();
        var unknowns = new Dictionary<int, int>();
        foreach (int equation in block) users[matching.VariableOf(equation)] = [];
        foreach (int equation in block)
        {
            unknowns[equation] = 0;
            foreach (int variable in incidence[equation])
            {
                if (!users.TryGetValue(variable, out var list)) continue;
                list.Add(equation);
                unknowns[equation]++;
            }
        }

        List<Variable> tears = [], candidates = block.ConvertAll(VariableOf);
        List<int> residuals = [];
        List<(Variable, Expr)> inner = [];
        HashSet<int> spent = [];
        var ready = new Queue<int>();
        candidates.Sort((a, b) => Merit(a) != Merit(b) ? Merit(b) - Merit(a) : a.Number - b.Number);

        int Merit(Variable variable) => users[variable.Number].Count + (variable.RateOf is null ? 1000 : 0) + (variable.Detail is null ? 0 : 1000);

        void Know(Variable variable)
        {
            users.Remove(variable.Number, out var list);
            foreach (int user in list!)
                if (--unknowns[user] == 1) ready.Enqueue(user);
        }

        foreach (int equation in block)
        {
            if (system.Equations[equation].Balances is not { } head || !users.ContainsKey(head.Number)) continue;
            tears.Add(head);
            residuals.Add(equation);
            spent.Add(equation);
            Know(head);
        }

        foreach (Variable candidate in candidates)
        {
            while (ready.TryDequeue(out int equation))
            {
                if (spent.Contains(equation) || unknowns[equation] != 1) continue;
                Variable last = system.Variables[Array.Find(incidence[equation], users.ContainsKey)];
                if (Isolate(system.Equations[equation].Residual, last, anySlope: false) is not { } value) continue;
                inner.Add((last, value));
                spent.Add(equation);
                Know(last);
            }

            if (!users.ContainsKey(candidate.Number)) continue;
            tears.Add(candidate);
            Know(candidate);
        }

        // A tear's own equation goes in its row where it can, which keeps the diagonal full.
        HashSet<int> left = [.. block.FindAll(equation => !spent.Contains(equation))];
        for (int i = residuals.Count; i < tears.Count; i++)
            residuals.Add(left.Remove(matching.EquationOf(tears[i].Number)) ? matching.EquationOf(tears[i].Number) : -1);
        var others = new Queue<int>(block.FindAll(left.Contains));
        return (tears, residuals.ConvertAll(equation => equation >= 0 ? equation : others.Dequeue()), inner);
    }
}
