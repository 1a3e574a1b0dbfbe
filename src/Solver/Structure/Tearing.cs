using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Solver.Structure;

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

        List<int> relaxed = block.FindAll(equation => system.Equations[equation] is { Kind: EquationKind.Relaxed, DerivativeOf: null } copy && copy.Gives == VariableOf(equation));
        if (relaxed.Count > 0 && block.Exists(equation => system.Equations[equation].Balances is not null))
        {
            Relax(block, relaxed);
            return;
        }

        var (tears, residuals, inner) = Tear(block);
        var local = new Substitution(graph);
        foreach (var (variable, formula) in inner)
        {
            variable.Definition = formula;
            local.Put(variable.Value, local.Apply(formula));
        }

        Equation[] torn = [.. residuals.ConvertAll(equation => system.Equations[equation])];
        Expr[] remaining = Array.ConvertAll(torn, equation => local.Apply(equation.Residual));
        Origin[] origins = [.. block.ConvertAll(equation => system.Equations[equation].Origin)];
        bool isNetwork = tears.Count > 0;
        for (int i = 0; i < tears.Count; i++) isNetwork &= torn[i].Balances == tears[i] && tears[i].Detail is { IsPotential: true };
        if (block.Count > 1) Coupled.Add(origins);

        if (!isNetwork && tears.Count == 1 && Isolate(remaining[0], tears[0], anySlope: true) is { } direct)
        {
            tears[0].Definition = direct;
        }
        else if (tears.Count > 0)
        {
            Loops.Add(new Loop([.. tears], torn, remaining, origins, isNetwork ? Corrected(tears, inner, local) : null));
        }
    }

    private void Relax(List<int> block, List<int> relaxed)
    {
        int before = Loops.Count;
        Origin[] origins = [.. block.ConvertAll(equation => system.Equations[equation].Origin)];
        Equation[] copies = [.. relaxed.ConvertAll(equation => system.Equations[equation])];
        BlockOrder.Visit([.. block.Except(relaxed)], incidence, matching, Solve);
        Loops.Add(new Loop([.. relaxed.ConvertAll(VariableOf)], copies, Array.ConvertAll(copies, copy => copy.Residual), origins, null) { InnerLoops = Loops.Count - before });
    }

    /// <summary>Redefines each flow that a head gives as its law, while that counts, plus a correction.</summary>
    private NetworkParts Corrected(List<Variable> heads, List<(Variable Variable, Expr Value)> inner, Substitution local)
    {
        Variable Work(Variable owner, string what) => system.Add(Role.Work, owner.Origin with { What = $"{owner.Origin.What}.{what}" });
        var parts = new NetworkParts([.. heads.ConvertAll(head => Work(head, "step"))], [.. heads.ConvertAll(head => Work(head, "is_tied"))], []);
        var ties = new Dictionary<int, Expr>();
        for (int i = 0; i < heads.Count; i++) ties[heads[i].Number] = parts.Ties[i].Value;
        foreach (var (flow, formula) in inner)
        {
            Expr isTied = 1, law = local.Apply(formula);
            foreach (int leaf in graph.LeavesOf(formula.In(graph))) isTied *= ties.GetValueOrDefault(leaf, 1);
            if (isTied.Number is not null) continue;
            Variable isLive = Work(flow, "is_live"), correction = Work(flow, "correction");
            correction.Nominal = 0;
            parts.Flows.Add(new NetworkFlow(law, isTied, isLive, correction));
            flow.Definition = Formula.If(isLive.Value, law, 0) + correction.Value;
        }

        return parts;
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
