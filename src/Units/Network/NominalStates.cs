using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Media;
using Flowsheet.Units.Ports;
using Stream = Flowsheet.Units.Ports.Stream;

namespace Flowsheet.Units.Network;

/// <summary>A nominal size, with its value for the file's own parameters, by which it is ranked.</summary>
internal readonly record struct Nominal(Expr Size, double Rank)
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
        Dictionary<Side, List<Side>> reachable = sides.ToDictionary(side => side, side => side.Ports.Where(CanLeave).Select(port => port.Other.Side).ToList());
        var magnitudes = new Magnitudes(context.Model);
        ILookup<int, (Side Side, Nominal Nominal)> given = sides
            .SelectMany(side => side.Given.Select(one => (one.Quantity, Seed: (Side: side, Nominal: Nominal.Of(one.Specific, context.Model, magnitudes)))))
            .Where(one => one.Seed.Nominal.Rank > 0)
            .ToLookup(one => one.Quantity, one => one.Seed);

        var found = new Dictionary<Side, Nominal>[medium.Count];
        for (int k = 0; k < medium.Count; k++)
            Flood.FirstToReach(given[k].OrderByDescending(seed => seed.Nominal.Rank), side => reachable[side], found[k] = []);

        Dictionary<Side, Nominal> leastAround = LeastOfJoined(sides, found);
        foreach (Side side in sides)
        {
            // A component that nothing gives here can only be made here, from those that are.
            Expr otherwise = LeastHere(side, found)?.Size ?? (leastAround.TryGetValue(side, out Nominal around) ? around.Size : 1);
            var specific = new Expr[medium.Count];
            for (int k = 0; k < specific.Length; k++)
                specific[k] = found[k].TryGetValue(side, out Nominal own) ? own.Size : k == medium.Energy ? medium.Default[k] : otherwise;
            side.SettleNominals(specific);
        }
    }

    private static Nominal? LeastHere(Side side, Dictionary<Side, Nominal>[] found)
    {
        Nominal? least = null;
        foreach (Component component in side.Medium.Components)
            if (found[component.Quantity].TryGetValue(side, out Nominal own) && !(least?.Rank <= own.Rank)) least = own;
        return least;
    }

    /// <summary>For sides that nothing is given to at all: the least of any side that streams join them to.</summary>
    private static Dictionary<Side, Nominal> LeastOfJoined(List<Side> sides, Dictionary<Side, Nominal>[] found)
    {
        Dictionary<Side, Nominal> least = [];
        if (sides.TrueForAll(side => LeastHere(side, found) is not null)) return least;
        var seeds = sides.Where(side => LeastHere(side, found) is not null).Select(side => (side, Nominal: LeastHere(side, found)!.Value));
        Flood.FirstToReach(seeds.OrderBy(seed => seed.Nominal.Rank), side => side.Ports.Select(port => port.Other.Side), least);
        return least;
    }

    private bool CanLeave(FluidPort port) => !port.IsInlet || CanReverse(port.Stream);

    private bool CanReverse(Stream stream)
    {
        bool isOneWay = stream.From.Link?.IsOneWay == true || stream.To.Link?.IsOneWay == true;
        bool takesBack = stream.From.Link is not null || stream.From.HeldPressure is not null || stream.From.IsInClosedPassage;
        return takesBack && !isOneWay && !stream.To.IsFreeDischarge && !forcing.IsForced(stream);
    }
}
