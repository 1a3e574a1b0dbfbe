using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Solver.Structure;

/// <summary>
/// Finds constraints that the structure does not show. Two balances that share der(a) - der(b) seem to give both rates,
/// but their sum has neither: the mass matrix is singular. Where the unknowns of a block cancel from a combination of its
/// equations, that combination takes the place of one of them, and index reduction then sees it for what it is.
/// </summary>
internal sealed class HiddenConstraints(
    EquationSystem system,
    Flattening flattening,
    List<int[]> incidence,
    Func<Equation, int[]> unknownsOf)
{
    /// <summary>Elimination may fill a block in. A larger one that is singular is reported when the run meets it.</summary>
    private const int LargestBlock = 500;

    /// <summary>Each round can bare constraints that lay behind those of the round before.</summary>
    private const int MostRounds = 10;

    private readonly ExprGraph graph = system.Graph;
    private readonly GenericPoint point = new(system.Graph);

    // The equations of the present round, in which a constraint among the states stands differentiated.
    private readonly List<Expr> residuals = [];
    private readonly List<int[]> unknownsInRound = [];

    public void Expose()
    {
        if (!MayHaveAny()) return;
        for (int round = 0; round < MostRounds; round++)
        {
            BeginRound();
            int found = 0;
            foreach (var (equations, unknowns) in CoupledBlocks()) found += Eliminate(equations, unknowns);
            if (found == 0) return;
        }
    }

    /// <summary>A built-in unit writes one rate to a balance, so most plants need no search.</summary>
    private bool MayHaveAny() =>
        system.Variables.Exists(variable => variable is { IsOpenEnd: true, Detail.MayBeState: true })
        || incidence.Exists(row => row.Count(variable => system.Variables[variable].RateOf is not null) > 1);

    private bool IsAmongStates(int equation) =>
        incidence[equation].Length > 0 && Array.TrueForAll(incidence[equation], variable => system.Variables[variable].Rate is not null);

    private void BeginRound()
    {
        residuals.Clear();
        unknownsInRound.Clear();
        for (int i = 0; i < incidence.Count; i++)
        {
            Equation equation = system.Equations[i];
            if (IsAmongStates(i)) equation = new Equation(flattening.TimeDerivative(equation.Residual), equation.Origin);
            residuals.Add(equation.Residual);
            unknownsInRound.Add(IsAmongStates(i) ? unknownsOf(equation) : incidence[i]);
        }
    }

    /// <summary>The equations that must be solved together while the states are known, and their unknowns.</summary>
    private List<(int[] Equations, int[] Unknowns)> CoupledBlocks()
    {
        List<int> all = [.. Enumerable.Range(0, incidence.Count)];
        var matching = new Matching(unknownsInRound, variable => system.Variables[variable].Rate is null);
        matching.Peel(all, system.Variables.Count);

        List<(int[], int[])> blocks = [];
        BlockOrder.Visit(all.FindAll(matching.Augment), unknownsInRound, matching, block =>
        {
            bool isNetwork = block.Exists(equation => system.Equations[equation].Balances is not null);
            if (block.Count == 1 || block.Count > LargestBlock || isNetwork) return;

            // Constraints go first, since only what cancels against earlier rows is replaced, and they must stay.
            int[] equations = [.. block.OrderBy(equation => (!IsAmongStates(equation), equation))];
            blocks.Add((equations, [.. block.Select(matching.VariableOf)]));
        });
        return blocks;
    }

    /// <summary>Gaussian elimination on the equations that are linear in the block's unknowns. Counts those replaced.</summary>
    private int Eliminate(int[] equations, int[] unknowns)
    {
        HashSet<int> inBlock = [.. unknowns];
        List<(int Pivot, Row Row)> earlier = [];
        int replaced = 0;
        foreach (int equation in equations)
        {
            if (AsRow(equation, inBlock) is not { } row) continue;
            foreach (var (pivot, other) in earlier)
                if (row.Coefficients.ContainsKey(pivot)) Cancel(pivot, row, other);

            if (row.Coefficients.Count > 0) earlier.Add((ChoosePivot(row), row));
            else if (!IsAmongStates(equation) && Replace(equation, row)) replaced++;
        }

        return replaced;
    }

    private Row? AsRow(int equation, HashSet<int> inBlock)
    {
        Expr rest = residuals[equation];
        if (!Linearity.IsAffine(graph, [rest.In(graph)], inBlock.Contains)) return null;

        var coefficients = new Dictionary<int, Expr>();
        foreach (int unknown in unknownsInRound[equation].Where(inBlock.Contains))
        {
            (Expr slope, rest) = Split(rest, unknown)!.Value;
            if (point.ValueOf(slope) != 0) coefficients[unknown] = slope;
        }

        return new Row(coefficients, [equation]) { Rest = rest };
    }

    private (Expr Slope, Expr Offset)? Split(Expr formula, int variable) =>
        Linearity.Split(graph, formula.In(graph), system.Variables[variable].Value.In(graph));

    /// <summary>A constant if there is one, since any other coefficient might pass through zero in a run.</summary>
    private static int ChoosePivot(Row row) => row.Coefficients.MaxBy(entry => Math.Abs(entry.Value.Number ?? 0)).Key;

    private void Cancel(int pivot, Row row, Row other)
    {
        Expr factor = row.Coefficients[pivot] / other.Coefficients[pivot];
        row.Coefficients.Remove(pivot);
        foreach (var (unknown, coefficient) in other.Coefficients)
        {
            if (unknown == pivot) continue;
            Expr own = row.Coefficients.GetValueOrDefault(unknown);
            Expr taken = factor * coefficient;
            if (GenericPoint.Sum(point.ValueOf(own), -point.ValueOf(taken)) == 0) row.Coefficients.Remove(unknown);
            else row.Coefficients[unknown] = own - taken;
        }

        row.Rest -= factor * other.Rest;
        row.Sources.UnionWith(other.Sources);
    }

    /// <summary>
    /// False if no unknown is left. The equations then repeat or contradict each other, which the run reports.
    /// </summary>
    private bool Replace(int equation, Row row)
    {
        Equation original = system.Equations[equation];
        Origin origin = Together(original.Origin, [.. row.Sources.Select(source => system.Equations[source].Origin)]);
        var combined = new Equation(row.Rest, origin) { Subject = original.Subject };

        // The structure must not promise a variable that has cancelled.
        foreach (int unknown in unknownsOf(combined))
            if (Split(combined.Residual, unknown) is ({ Number: 0 }, var offset)) combined.Residual = offset;

        int[] left = unknownsOf(combined);
        if (left.Length == 0 || point.ValueOf(combined.Residual) == 0) return false;
        system.Equations[equation] = combined;
        incidence[equation] = left;
        return true;
    }

    private static Origin Together(Origin replaced, List<Origin> sources)
    {
        bool isOneUnit = sources.TrueForAll(source => source.Unit == replaced.Unit);
        List<string> names = sources.ConvertAll(source => isOneUnit ? source.What : source.ToString());
        return replaced with { Unit = isOneUnit ? replaced.Unit : "", What = $"combination of {Wording.List(names)}" };
    }

    /// <summary>The sum of each coefficient times its unknown, plus the rest, is 0. It combines the source equations.</summary>
    private sealed record Row(Dictionary<int, Expr> Coefficients, SortedSet<int> Sources)
    {
        public Expr Rest { get; set; }
    }
}
