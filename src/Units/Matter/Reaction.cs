using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units.Matter;

/// <summary>A reaction, as a pattern that each vessel fills in with its own composition.</summary>
/// <param name="Name">As in the file.</param>
/// <param name="Rate">Per volume, in the placeholders of <paramref name="Locals"/>.</param>
/// <param name="Locals">Each local variable that the rate uses, such as "concentration.A".</param>
/// <param name="Yields">What one unit of the rate adds to each conserved quantity.</param>
/// <param name="ForwardLimits">Reactants without which the rate, as written, would go on.</param>
/// <param name="BackwardLimits">Products without which it would go on backwards.</param>
internal sealed record Reaction(
    string Name,
    Expr Rate,
    IReadOnlyDictionary<string, Expr> Locals,
    IReadOnlyList<(int Quantity, Expr Yield)> Yields,
    IReadOnlyList<Component> ForwardLimits,
    IReadOnlyList<Component> BackwardLimits)
{
    public static readonly Field Choice = Field.List("reactions", "The reactions that run here; all of them if not given, none if empty.");

    /// <summary>Under this fraction of its typical content, a reactant throttles a rate that does not vanish by itself.</summary>
    private const double LastTrace = 1e-9;

    private Substitution? local;

    public static List<Reaction> RunningIn(Unit unit)
    {
        if (!unit[Choice].IsGiven) return unit.Site.Reactions;
        List<Reaction> chosen = [];
        foreach (Setting name in unit[Choice].Entries)
        {
            if (unit.Site.Reactions.Find(reaction => reaction.Name == name.Key) is { } found) chosen.Add(found);
            else name.Unknown("reaction", unit.Site.Reactions.Select(reaction => reaction.Name));
        }

        return chosen;
    }

    public Expr RateIn(Unit unit, Sample sample)
    {
        local = local?.Clear() ?? new Substitution(unit.Model.Graph);
        foreach (var (name, placeholder) in Locals)
        {
            Readout? readout = unit.Fluid.Read(sample, name);
            const string Fix = "Give the vessel a 'temperature', or the fluid a 'heat_capacity'.";
            if (readout is null) unit.Settings.Error($"The reaction {Name} needs the {name} in {unit.Name}, which has none.", Fix);
            local.Put(placeholder, readout?.Value ?? 1);
        }

        Expr rate = local.Apply(Rate), forward = Throttle(unit, sample, ForwardLimits);
        return rate * (BackwardLimits.Count == 0 && ForwardLimits.Count == 0 ? 1 : If(Less(rate, 0), Throttle(unit, sample, BackwardLimits), forward));
    }

    private static Expr Throttle(Unit unit, Sample sample, IReadOnlyList<Component> limits)
    {
        Expr? least = null;
        foreach (Component component in limits)
        {
            Expr share = ShareLeft(unit, sample.Content[component.Quantity], LastTrace * unit.Site.NominalContent(component.Quantity));
            least = least is { } other ? Min(other, share) : share;
        }

        return least ?? 1;
    }

    private static Expr ShareLeft(Unit unit, Expr content, Expr trace)
    {
        int node = content.In(unit.Model.Graph);
        if (unit.Site.Throttles.TryGetValue(node, out Expr known)) return known;
        Expr plenty = unit.Model.Hysteresis(content, trace, 2 * trace, unit.About("has_reactant"));
        unit.Model.StiffWhile.Add(Not(plenty));
        unit.Model.Watches.Add(new Watch(content, 0.05 * trace));
        return unit.Site.Throttles[node] = If(plenty, 1, Min(1, content / trace));
    }
}
