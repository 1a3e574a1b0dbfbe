using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Media;
using Flowsheet.Units.Ports;
using Stream = Flowsheet.Units.Ports.Stream;

namespace Flowsheet.Units.Network;

/// <summary>A nominal size, with its value for the file's own parameters, by which it is ranked.</summary>
internal sealed record Nominal(Expr Size, double Rank)
{
    /// <summary>One that a study's parameters can change stays a formula in them.</summary>
    public static Nominal Of(Expr formula, EquationSystem model, Magnitudes magnitudes)
    {
        double rank = formula.Number is { } number ? Math.Abs(number) : magnitudes.SizeOf(formula.In(model.Graph));
        return new Nominal(model.IsFixed(formula) ? Formula.Abs(formula) : rank, rank);
    }
}

/// <summary>
/// The usual concentrations in each side of each unit: the greatest that the file gives there, or anywhere that matter
/// can come from. So a trace keeps its own scale, beside a strong stream that it only drains into.
/// </summary>
internal sealed class NominalStates(PlantContext context, Forcing forcing)
{
    public void Settle()
    {
        Medium medium = context.Medium;
        List<Side> sides = [.. context.Units.SelectMany(unit => unit.Sides)];
        Dictionary<Side, Nominal>[] found = Spread(sides);
        Dictionary<Side, Nominal> leastAround = LeastOfJoined(sides, found);
        foreach (Side side in sides)
        {
            // A component that nothing gives here can only be made here, from those that are.
            Expr otherwise = (LeastHere(side, found) ?? leastAround.GetValueOrDefault(side))?.Size ?? 1;
            var specific = new Expr[medium.Count];
            for (int k = 0; k < specific.Length; k++)
                specific[k] = found[k].GetValueOrDefault(side)?.Size ?? (k == medium.Energy ? medium.Default[k] : otherwise);
            side.SettleNominals(specific);
        }
    }

    private static Nominal? LeastHere(Side side, Dictionary<Side, Nominal>[] found)
    {
        Nominal? least = null;
        foreach (Component component in side.Medium.Components)
            if (found[component.Quantity].TryGetValue(side, out Nominal? own) && !(least?.Rank <= own.Rank)) least = own;
        return least;
    }

    /// <summary>For sides that nothing is given to at all: the least of any side that streams join them to.</summary>
    private static Dictionary<Side, Nominal> LeastOfJoined(List<Side> sides, Dictionary<Side, Nominal>[] found)
    {
        Dictionary<Side, Nominal> least = [];
        List<Side> known = sides.FindAll(side => LeastHere(side, found) is not null);
        if (known.Count == sides.Count) return least;
        var seeds = known.Select(side => Flood.Seed(side, LeastHere(side, found)!)).OrderBy(seed => seed.Value.Rank);
        Flood.FirstToReach(seeds, side => side.Ports.Select(port => port.Other.Side), least);
        return least;
    }

    /// <summary>For each quantity, the greatest that is given in each side or can reach it.</summary>
    private Dictionary<Side, Nominal>[] Spread(List<Side> sides)
    {
        var magnitudes = new Magnitudes(context.Model);
        var seeds = new List<Seed<Side, Nominal>>[context.Medium.Count];
        for (int k = 0; k < seeds.Length; k++) seeds[k] = [];
        foreach (Side side in sides)
        {
            foreach (var (quantity, specific) in side.Given)
                if (Nominal.Of(specific, context.Model, magnitudes) is { Rank: > 0 } nominal)
                    seeds[quantity].Add(Flood.Seed(side, nominal));
        }

        Dictionary<Side, List<Side>> reachable = [];
        List<Side> Next(Side side) =>
            reachable.TryGetValue(side, out List<Side>? known)
                ? known
                : reachable[side] = side.Ports.FindAll(CanLeave).ConvertAll(port => port.Other.Side);

        var found = new Dictionary<Side, Nominal>[seeds.Length];
        for (int k = 0; k < seeds.Length; k++) Flood.FirstToReach(seeds[k].OrderBy(seed => -seed.Value.Rank), Next, found[k] = []);
        return found;
    }

    private bool CanLeave(FluidPort port) => !port.IsInlet || CanReverse(port.Stream);

    private bool CanReverse(Stream stream)
    {
        bool isOneWay = stream.From.Link?.IsOneWay == true || stream.To.Link?.IsOneWay == true;
        bool takesBack = stream.From.Link is not null || stream.From.HeldPressure is not null || stream.From.IsInClosedPassage;
        return takesBack && !isOneWay && !stream.To.IsFreeDischarge && !forcing.IsForced(stream);
    }
}
