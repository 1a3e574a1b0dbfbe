using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Media;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units.Ports;

/// <summary>
/// Where streams meet and nothing is held: c = sum(F c) / sum(F) over what enters. With no flow it is the plain mean
/// of the inlets.
/// </summary>
internal static class Mixing
{
    /// <summary>A pull toward the default state, at the size of round-off. It settles the state of a circuit that holds nothing.</summary>
    private const double Pull = 1e-14;

    /// <summary>Any flow at all has a mix, however small: this fraction of the nominal flow only keeps the quotient finite.</summary>
    private const double LeastFlow = 1e-20;

    /// <summary>The mix as unknowns. A recycle then is a loop of equations, and a long chain of mixers stays sparse.</summary>
    public static State Solved(Unit unit, List<FluidPort> ports)
    {
        if (ports.Count == 0) return unit.Medium.Default;
        if (ports.Count == 1) return ports[0].Arriving;

        Side side = ports[0].Side;
        Medium medium = side.Medium;
        Expr[] specific = [.. Of(ports).Specific];
        Expr weight = Sum(ports, port => port.Entering) / side.NominalFlow.Value;
        for (int k = medium.FirstComponent; k < specific.Length; k++)
        {
            Variable mix = unit.Unknown("content", side.NominalSpecific(k));
            mix.Start = medium.Default[k];
            Equation equation = unit.Equate(mix.Value, (1 - Pull) * specific[k] + Pull * medium.Default[k], "mixing");
            equation.Subject = EquationSubject.Mixing;
            equation.Weight = weight;
            specific[k] = mix.Value;
        }

        return new State(medium, specific);
    }

    /// <summary>The mix as a formula; but <paramref name="otherwise"/> where nothing enters or the test fails.</summary>
    public static State Of(List<FluidPort> ports, State? otherwise = null, Expr? onlyIf = null)
    {
        if (ports.Count == 0) return otherwise!;

        Side side = ports[0].Side;
        List<Expr> entering = ports.ConvertAll(port => port.Entering);
        Expr total = Sum(entering);
        Expr isFlowing = And(Less(LeastFlow * side.NominalFlow.Value, total), onlyIf ?? 1);
        State still = otherwise ?? PlainMean(ports.Exists(port => port.IsInlet) ? ports.FindAll(port => port.IsInlet) : ports);

        Expr[] specific = [.. side.Medium.Default.Specific];
        for (int k = side.Medium.FirstComponent; k < specific.Length; k++)
            specific[k] = If(isFlowing, Sum(ports.Select((port, i) => entering[i] * port.Arriving[k])) / total, still[k]);
        return new State(side.Medium, specific);
    }

    /// <summary>What some streams carry, taken together.</summary>
    public static State CarriedBy(List<FluidPort> ports) => ports.Count == 1 ? ports[0].Stream.State : Of(ports);

    public static State PlainMean(List<FluidPort> ports)
    {
        Medium medium = ports[0].Side.Medium;
        Expr[] specific = [.. medium.Default.Specific];
        for (int k = medium.FirstComponent; k < specific.Length; k++) specific[k] = Sum(ports, port => port.Arriving[k]) / ports.Count;
        return new State(medium, specific);
    }
}
