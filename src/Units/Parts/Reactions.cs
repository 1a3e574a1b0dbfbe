using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;
using Flowsheet.Units.Media;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units.Parts;

/// <summary>dn/dt += V sum(nu r), over the reactions that run in a unit.</summary>
internal static class Reactions
{
    public static readonly Field Choice = Field.List("reactions", "The reactions that run here; all of them if not given, none if empty.");

    /// <summary>Under this fraction of its nominal concentration, a reactant throttles a rate that does not vanish by itself.</summary>
    private const double LastTrace = 1e-9;

    /// <summary>A step resolves such a reactant down to this fraction of its last trace.</summary>
    private const double ResolvedOfTrace = 0.05;

    public static void RunIn(Unit unit, params ReadOnlySpan<Volume> volumes)
    {
        foreach (Reaction reaction in Chosen(unit))
        {
            Expr inAll = 0;
            foreach (Volume volume in volumes)
            {
                Expr turnover = RateIn(unit, volume, reaction) * volume.ActiveSize;
                foreach (var (quantity, yield) in reaction.Yields) volume.Add(quantity, yield * turnover);
                inAll += turnover;
            }

            int total = unit.Model.Total(inAll);
            foreach (var (quantity, yield) in reaction.Yields)
            {
                unit.Ledger.Entries.Add(new LedgerEntry(Posting.Generated, quantity, total, yield));
                if (quantity == unit.Medium.Energy && !(yield.Number > 0)) HeatTransfer.WatchAbsoluteZero(unit, volumes);
            }
        }
    }

    private static List<Reaction> Chosen(Unit unit)
    {
        List<Reaction> all = unit.Context.Reactions;
        if (!unit[Choice].IsGiven) return all;

        List<Reaction> chosen = [];
        foreach (Setting name in unit[Choice].Entries)
        {
            if (all.Find(reaction => reaction.Name == name.Key) is { } found) chosen.Add(found);
            else name.Unknown("reaction", all.Select(reaction => reaction.Name));
        }

        return chosen;
    }

    private static Expr RateIn(Unit unit, Volume volume, Reaction reaction)
    {
        Expr Local(string name)
        {
            if (StateVariables.Read(volume.State, name) is { } readout) return readout.Value;
            unit.Settings.Error(
                $"The reaction {reaction.Name} needs the {name} in {unit.Name}, which has none.",
                "Give the vessel a 'temperature', or the fluid a 'heat_capacity'.");
            return 1;
        }

        Expr rate = reaction.RateWith(unit.Model.Graph, Local);
        if (reaction.ForwardLimits.Count + reaction.BackwardLimits.Count == 0) return rate;
        Expr forward = LeastSupply(unit, volume, reaction.ForwardLimits);
        Expr backward = LeastSupply(unit, volume, reaction.BackwardLimits);
        return rate * If(Less(rate, 0), backward, forward);
    }

    private static Expr LeastSupply(Unit unit, Volume volume, IReadOnlyList<Component> reactants) =>
        reactants.Count == 0 ? 1 : reactants.Select(reactant => Supply(unit, volume, reactant)).Aggregate(Min);

    /// <summary>1 while there is plenty of a reactant, falling to 0 with its last trace.</summary>
    private static Expr Supply(Unit unit, Volume volume, Component reactant)
    {
        Expr left = volume.State[reactant.Quantity];
        int node = left.In(unit.Model.Graph);
        if (unit.Context.ReactantSupplies.TryGetValue(node, out Expr known)) return known;

        Expr trace = LastTrace * volume.Side.NominalSpecific(reactant.Quantity);
        Expr hasPlenty = unit.Model.Hysteresis(left, trace, 2 * trace, unit.About("has_reactant"));
        unit.Model.StiffWhile.Add(Not(hasPlenty));
        unit.Model.Watches.Add(new Watch(left, ResolvedOfTrace * trace));
        return unit.Context.ReactantSupplies[node] = If(hasPlenty, 1, Min(1, left / trace));
    }
}
