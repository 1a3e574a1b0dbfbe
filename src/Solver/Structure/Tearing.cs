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
        if (block.Count == 1 && TrySolveAlone(block[0])) return;

        List<int> mixing = block.FindAll(IsMixing);
        bool hasFlowLaw = block.Exists(equation => system.Equations[equation].Subject == EquationSubject.FlowLaw);
        if (mixing.Count > 0 && hasFlowLaw) SolveInTurn(block, mixing);
        else SolveTogether(block);
    }

    private bool TrySolveAlone(int equation)
    {
        Variable variable = VariableOf(equation);
        if (TornBlock.Isolate(graph, system.Equations[equation].Residual, variable.Value) is not var (value, _)) return false;
        variable.Definition = value;
        return true;
    }

    private bool IsMixing(int number)
    {
        Equation equation = system.Equations[number];
        return equation is { Subject: EquationSubject.Mixing, DerivativeOf: null } && equation.Gives == VariableOf(number);
    }

    /// <summary>
    /// Flows that depend on what they mix to. A mix jumps where its flows reverse, which Newton's method on the whole
    /// could not pass. So the rest is solved with the mixes held, inside a loop over the mixes.
    /// </summary>
    private void SolveInTurn(List<int> block, List<int> mixing)
    {
        int firstInner = Loops.Count;
        Origin[] origins = OriginsOf(block);
        BlockOrder.Visit([.. block.Except(mixing)], incidence, matching, Solve);

        Equation[] equations = [.. mixing.ConvertAll(equation => system.Equations[equation])];
        Expr[] residuals = Array.ConvertAll(equations, equation => equation.Residual);
        Loops.Add(new Loop([.. mixing.ConvertAll(VariableOf)], equations, residuals, origins) { InnerLoops = Loops.Count - firstInner });
    }

    private void SolveTogether(List<int> block)
    {
        var torn = new TornBlock(system, incidence, matching, block);
        var inTears = new Substitution(graph);
        foreach (var (variable, value, _) in torn.Explicit)
        {
            variable.Definition = value;
            inTears.Put(variable.Value, inTears.Apply(value));
        }

        Origin[] origins = OriginsOf(block);
        if (block.Count > 1) Coupled.Add(origins);
        if (torn.Tears.Count == 0) return;

        Equation[] equations = [.. torn.Residuals];
        Expr[] residuals = Array.ConvertAll(equations, equation => inTears.Apply(equation.Residual));
        if (torn is { Potentials: 0, Tears: [var only] } && TornBlock.Isolate(graph, residuals[0], only.Value) is var (closedForm, _))
        {
            only.Definition = closedForm;
            return;
        }

        Loops.Add(new Loop([.. torn.Tears], equations, residuals, origins)
        {
            Potentials = torn.Potentials,
            Flows = torn.Potentials > 0 ? CorrectedFlows(torn, inTears) : [],
        });
    }

    /// <summary>Redefines each flow that a law gives as that law, while it is live, plus a correction.</summary>
    private List<NetworkFlow> CorrectedFlows(TornBlock torn, Substitution inTears)
    {
        List<NetworkFlow> flows = [];
        foreach (var (flow, value, equation) in torn.Explicit)
        {
            if (equation.Subject != EquationSubject.FlowLaw || equation.Gives != flow) continue;
            var corrected = new NetworkFlow(inTears.Apply(value), Scratch(flow, "is_live"), Scratch(flow, "correction"));
            corrected.Correction.Nominal = 0;
            flow.Definition = Formula.If(corrected.IsLive.Value, corrected.Law, 0) + corrected.Correction.Value;
            flows.Add(corrected);
        }

        return flows;
    }

    private Variable Scratch(Variable owner, string what) => system.Add(Role.Work, owner.Origin with { What = $"{owner.Origin.What}.{what}" });

    private Origin[] OriginsOf(List<int> block) => [.. block.ConvertAll(equation => system.Equations[equation].Origin)];

    private Variable VariableOf(int equation) => system.Variables[matching.VariableOf(equation)];
}
