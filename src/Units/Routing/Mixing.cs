using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units.Routing;

/// <summary>Where streams meet and nothing is held: content = sum(q c) / sum(q) over what enters, or with no flow the plain mean of the inlets.</summary>
internal static class Mixing
{
    /// <summary>A pull toward the default content, at the size of round-off. It settles the content of a closed circuit that holds nothing.</summary>
    private const double Pull = 1e-14;

    /// <summary>The mixed content, as unknowns: a recycle then is a loop of equations, and a long chain of mixers stays sparse.</summary>
    public static Expr[] Of(Unit unit, List<Terminal> terminals, bool eitherWay = false)
    {
        if (terminals.Count == 0) return [.. unit.Fluid.Default];
        if (terminals.Count == 1 && !eitherWay) return [.. terminals[0].Arriving];
        Expr[] mixed = Formula(unit.Site, terminals);
        for (int k = unit.Fluid.FirstComponent; k < mixed.Length; k++)
        {
            Expr content = unit.Unknown("content", unit.Site.NominalContent(k)).Value;
            unit.Equate(content, (1 - Pull) * mixed[k] + Pull * unit.Fluid.Default[k], "mixing");
            mixed[k] = content;
        }

        return mixed;
    }

    /// <summary>The mix of what enters, but <paramref name="otherwise"/> where nothing does or the test fails.</summary>
    public static Expr[] Formula(Site site, List<Terminal> terminals, Expr[]? otherwise = null, Expr? onlyIf = null)
    {
        List<Expr> entering = terminals.ConvertAll(terminal => terminal.Entering);
        List<Terminal> inlets = terminals.Exists(terminal => terminal.IsInlet) ? terminals.FindAll(terminal => terminal.IsInlet) : terminals;
        Expr total = Sum(entering), flowing = And(Less(1e-20 * site.NominalFlow, total), onlyIf ?? 1);
        Expr[] mixed = [.. site.Fluid.Default];
        for (int k = site.Fluid.FirstComponent; k < mixed.Length; k++)
        {
            Expr still = otherwise?[k] ?? Sum(inlets.Select(inlet => inlet.Arriving[k])) / inlets.Count;
            mixed[k] = If(flowing, Sum(terminals.Select((terminal, i) => entering[i] * terminal.Arriving[k])) / total, still);
        }

        return mixed;
    }

    public static Expr FlowOf(List<Terminal> terminals) => Sum(terminals.Select(terminal => terminal.Stream.Flow));

    /// <summary>Writes that what enters leaves, and returns that flow.</summary>
    public static Expr Balance(Unit unit, List<Terminal> inlets, List<Terminal> outlets)
    {
        unit.Equate(FlowOf(inlets), FlowOf(outlets), "flow balance").Gives = outlets.Count > 0 ? outlets[^1].Stream.Variable : null;
        unit.PassesSuction = true;
        return FlowOf(inlets);
    }
}
