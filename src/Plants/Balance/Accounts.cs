using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units;
using Flowsheet.Units.Building;
using Flowsheet.Units.Media;
using Stream = Flowsheet.Units.Ports.Stream;

namespace Flowsheet.Balance;

/// <summary>A line of the report, as weights on the conserved quantities. The weights are places among <see cref="Accounts.Values"/>.</summary>
internal sealed record ReportedQuantity(string Name, string Unit, (int Quantity, int Weight)[] Parts);

/// <summary>One unit's books, as numbers of the model's totals and places among <see cref="Accounts.Values"/>.</summary>
internal sealed class Books(Unit unit)
{
    public Unit Unit => unit;

    /// <summary>The number of its circuit.</summary>
    public int Circuit { get; init; }

    /// <summary>The place of its first quantity; null if it holds nothing.</summary>
    public int? Inventory { get; init; }

    /// <summary>The place of each quantity's nominal amount per unit of the basis.</summary>
    public required int[] Nominals { get; init; }

    /// <summary>For each stream whose arrow enters, the total of its first quantity.</summary>
    public required int[] Entering { get; init; }

    /// <summary>The same for those that leave.</summary>
    public required int[] Leaving { get; init; }

    /// <summary>All that is not a stream, each with the place of its coefficient.</summary>
    public required (LedgerEntry Entry, int Coefficient)[] Entries { get; init; }
}

/// <summary>What the balance needs from a run: a total for every quantity on every stream, and the inventories at both ends.</summary>
internal sealed class Accounts
{
    private readonly EquationSystem model;
    private readonly Dictionary<Stream, int> firstTotals = [];
    private readonly Dictionary<int, int> placesOfConstants = [];

    public Accounts(PlantContext context)
    {
        model = context.Model;
        Medium = context.Medium;
        foreach (Stream stream in context.Streams)
        {
            firstTotals[stream] = model.Totals.Count;
            model.Totals.AddRange(stream.Flux);
        }

        Dictionary<Unit, int> circuitOf = [];
        foreach (var (number, circuit) in context.Circuits.Index())
        {
            NetworkTurnovers.Add(PlaceOf(circuit.NetworkTurnover));
            foreach (Unit unit in circuit.Units) circuitOf[unit] = number;
        }

        foreach (Unit unit in context.Units.Where(unit => unit.StreamEnds.Count > 0 || unit.Ledger.Inventory is not null))
            Units.Add(BooksOf(unit, circuitOf[unit]));
        IsInexact = Units.Exists(books => books.Unit.Ledger.IsInexact);
        if (Units.Count > 0) Reported.AddRange(Lines());
    }

    public Medium Medium { get; }

    /// <summary>Those through which matter passes.</summary>
    public List<Books> Units { get; } = [];

    public List<ReportedQuantity> Reported { get; } = [];

    /// <summary>What is evaluated at the start and the end: inventories, coefficients and weights.</summary>
    public List<Expr> Values { get; } = [];

    /// <summary>For each circuit, the place of the least amount of the basis that it counts as having turned over.</summary>
    public List<int> NetworkTurnovers { get; } = [];

    /// <summary>Some unit balances only to the tolerance.</summary>
    public bool IsInexact { get; }

    private Books BooksOf(Unit unit, int circuit)
    {
        int[] TotalsOf(bool entering) => [.. unit.StreamEnds.Where(end => end.IsInlet == entering).Select(end => firstTotals[end.Stream])];
        Expr Nominal(int quantity) => unit.Sides.Select(side => side.NominalSpecific(quantity)).Aggregate(Formula.Max);

        return new Books(unit)
        {
            Circuit = circuit,
            Inventory = unit.Ledger.Inventory is { } held ? Add(held) : null,
            Nominals = [.. Enumerable.Range(0, Medium.Count).Select(quantity => PlaceOf(Nominal(quantity)))],
            Entering = TotalsOf(entering: true),
            Leaving = TotalsOf(entering: false),
            Entries = [.. unit.Ledger.Entries.Select(entry => (entry, PlaceOf(entry.Coefficient)))],
        };
    }

    /// <summary>Each conserved quantity as users count it, after the mass of all the components where they are the whole fluid.</summary>
    private IEnumerable<ReportedQuantity> Lines()
    {
        if (Medium.FirstComponent == 0 && Medium.Default.MassPerBasis is not null)
        {
            int MassPerHeld(Component component) => PlaceOf(Medium.CountPerHeld(component) * component.MassOfOne!.Value);
            yield return new("mass", "kg", [.. Medium.Components.Select(component => (component.Quantity, MassPerHeld(component)))]);
        }

        foreach (ConservedQuantity quantity in Medium.Quantities)
            yield return new(quantity.Name, quantity.Dimension.ToString(), [(quantity.Place, PlaceOf(quantity.CountPerHeld))]);
    }

    /// <summary>A large plant has the same few constants again and again.</summary>
    private int PlaceOf(Expr constant)
    {
        int node = constant.In(model.Graph);
        if (!placesOfConstants.TryGetValue(node, out int place)) placesOfConstants[node] = place = Add([constant]);
        return place;
    }

    private int Add(Expr[] values)
    {
        Values.AddRange(values);
        return Values.Count - values.Length;
    }
}
