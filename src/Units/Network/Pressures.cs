using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Ports;

namespace Flowsheet.Units.Network;

/// <summary>Gives every port of every node its pressure.</summary>
internal sealed class Pressures(Weights weights)
{
    private const string Advice =
        "A set flow may be pushing against a shut valve, a regulator or a dead end, or liquid may be swelling between shut valves.";

    private readonly HashSet<FluidPort> done = [];

    /// <summary>Not for a node inside a column, which has its pressure from that.</summary>
    public void Give(PressureNode node) => Spread(node, node.Source switch
    {
        PressureSource.Vessel => node.Root.HeldPressure!,
        PressureSource.Discharge => node.Root.Side.Hydrostatics.At(node.Elevation, node.Root.Backpressure),
        PressureSource.Reference => node.Root.Side.Hydrostatics.InAir(node.Elevation),
        _ => Unknown(node),
    });

    /// <summary>Carries the pressure at a node's root along its streams: p + rho g z is the same throughout.</summary>
    public void Spread(PressureNode node, PortPressure atRoot)
    {
        var reached = new Queue<FluidPort>();
        void Reach(FluidPort port, PortPressure pressure)
        {
            if (port.IsInClosedPassage) port.Passage!.Pressure = pressure;
            foreach (FluidPort sharer in port.IsInClosedPassage ? port.Passage!.Ports : [port])
            {
                sharer.Pressure = pressure;
                done.Add(sharer);
                reached.Enqueue(sharer);
            }
        }

        Reach(node.Root, atRoot);
        while (reached.TryDequeue(out FluidPort? port))
        {
            FluidPort other = port.Other;
            if (done.Contains(other)) continue;
            if (other.HeldPressure is { } held) JoinVessel(node, port, held);
            else if (other.IsInClosedPassage) Reach(Balanced(other), AtHeight(port, other.Passage!.Elevation));
            else Reach(other, port.Pressure);
        }
    }

    /// <summary>The pressure is adjusted until the node's net outflow is zero. Cut off from all else, it sinks to the air's.</summary>
    private static PortPressure Unknown(PressureNode node)
    {
        Hydrostatics hydrostatics = node.Root.Side.Hydrostatics;
        Passage? passage = node.Root.IsInClosedPassage ? node.Root.Passage : null;
        Unit owner = passage?.Unit ?? node.Root.Stream.To.Unit;
        Variable unknown = owner.Unknown(passage is null ? "inlet pressure" : "piezometric pressure", hydrostatics.NominalPressure);
        unknown.Start = hydrostatics.InAir(node.Elevation).Piezometric;
        unknown.Detail = new VariableDetail { IsPotential = true, Advice = Advice };
        node.Unknown = unknown;

        // Between two links, it is the second's inflow that balances.
        if (passage?.Balance is { } balance) balance.Balances = unknown;
        else passage?.ConstantVolume!.RateBalances = unknown;
        return new PortPressure(node.Elevation, 0, unknown.Value);
    }

    /// <summary>A passage's balance gives the flow on its way to the root, since all its other flows are known from beyond.</summary>
    private static FluidPort Balanced(FluidPort towardRoot)
    {
        towardRoot.Passage!.Balance?.Gives = towardRoot.Stream.Variable;
        return towardRoot;
    }

    private PortPressure AtHeight(FluidPort port, Expr elevation)
    {
        PortPressure here = port.Pressure;
        return here with { Elevation = elevation, Datum = here.Datum + weights.Along(port, here.Elevation, elevation) };
    }

    private void JoinVessel(PressureNode node, FluidPort port, PortPressure held)
    {
        if (node.Junction is not { } junction) return;
        Expr difference = held.Over(AtHeight(port, held.Elevation));
        Origin origin = junction.Unit.About($"single head, which joins {port.Other} to another vessel with no link between,");
        port.Unit.Model.Equate(difference, 0, origin, EquationKind.Constraint);
    }
}
