using Flowsheet.Solver.Symbolic;
using Flowsheet.Units;
using Flowsheet.Units.Building;
using Flowsheet.Units.Matter;
using Stream = Flowsheet.Units.Building.Stream;

namespace Flowsheet.Balance;

/// <summary>A line of the report, as weights on the conserved quantities. The weights are places among <see cref="Accounts.Values"/>.</summary>
internal sealed record ReportedQuantity(string Name, string Unit, (int Quantity, int Weight)[] Parts);

/// <summary>One unit's books, as numbers of the model's totals and places among <see cref="Accounts.Values"/>.</summary>
/// <param name="Unit">The unit.</param>
/// <param name="Inventory">The place of its first quantity, or -1 if it holds nothing.</param>
/// <param name="Entering">For each stream whose arrow enters, the total of its first quantity.</param>
/// <param name="Leaving">The same for those that leave.</param>
/// <param name="Entries">All that is not a stream, each with the place of its coefficient.</param>
internal sealed record Books(Unit Unit, int Inventory, int[] Entering, int[] Leaving, (LedgerEntry Entry, int Coefficient)[] Entries);

/// <summary>What the balance needs from a run: a total for every quantity on every stream, and the inventories at both ends.</summary>
internal sealed class Accounts
{
    public Accounts(Site site, List<Unit> units, List<Stream> streams)
    {
        Fluid fluid = Fluid = site.Fluid;
        var firstTotal = new Dictionary<Stream, int>(streams.Count);
        foreach (Stream stream in streams)
        {
            firstTotal[stream] = site.Model.Totals.Count;
            site.Model.Totals.AddRange(stream.Flux);
        }

        var places = new Dictionary<int, int>();
        int Place(Expr constant) => places.TryGetValue(constant.In(site.Model.Graph), out int place) ? place : places[constant.In(site.Model.Graph)] = Add([constant]);
        int[] TotalsOf(Unit unit, bool entering) => [.. unit.Terminals.FindAll(terminal => terminal.IsInlet == entering).ConvertAll(terminal => firstTotal[terminal.Stream])];

        foreach (Unit unit in units.FindAll(unit => unit.Terminals.Count > 0 || unit.Ledger.Inventory is not null))
        {
            var entries = new (LedgerEntry, int)[unit.Ledger.Entries.Count];
            for (int i = 0; i < entries.Length; i++) entries[i] = (unit.Ledger.Entries[i], Place(unit.Ledger.Entries[i].Coefficient));
            Units.Add(new Books(unit, unit.Ledger.Inventory is { } held ? Add(held) : -1, TotalsOf(unit, true), TotalsOf(unit, false), entries));
            IsInexact |= unit.Ledger.IsInexact;
        }

        NominalContent = Values.Count;
        for (int k = 0; k < fluid.Count; k++) Values.Add(site.NominalContent(k));
        LeastTurnover = Place(site.NetworkTurnover);
        if (Units.Count == 0) return;
        if (fluid.Model == FluidModel.Dilute) Reported.Add(new("volume", "m^3", [(0, Place(1))]));
        else if (fluid.HasMass) Reported.Add(new("mass", "kg", [.. fluid.Components.Select(each => (each.Quantity, Place(fluid.PerHeld(each) * each.MassOfOne!.Value)))]));
        foreach (Component each in fluid.Components) Reported.Add(new(each.Name, each.IsByMass ? "kg" : "mol", [(each.Quantity, Place(fluid.PerHeld(each)))]));
        if (fluid.HasEnergy) Reported.Add(new("energy", "J", [(fluid.Energy, Place(1))]));
    }

    public Fluid Fluid { get; }

    /// <summary>Those through which matter passes.</summary>
    public List<Books> Units { get; } = [];

    public List<ReportedQuantity> Reported { get; } = [];

    /// <summary>What is evaluated at the start and the end: inventories, coefficients and weights.</summary>
    public List<Expr> Values { get; } = [];

    /// <summary>The place of the first quantity's typical content.</summary>
    public int NominalContent { get; }

    /// <summary>The place of the least amount of carrier that the plant counts as having turned over.</summary>
    public int LeastTurnover { get; }

    public bool IsInexact { get; }

    private int Add(Expr[] values)
    {
        Values.AddRange(values);
        return Values.Count - values.Length;
    }
}
