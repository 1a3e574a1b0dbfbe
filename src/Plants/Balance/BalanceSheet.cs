using Flowsheet.Solver.Running;
using Flowsheet.Units;
using Flowsheet.Units.Building;

namespace Flowsheet.Balance;

/// <summary>The line with the greatest error of some kind.</summary>
/// <param name="Value">That error, relative to turnover.</param>
/// <param name="Unit">Null for the plant.</param>
/// <param name="Line">Its account.</param>
internal readonly record struct WorstLine(double Value, Unit? Unit, BalanceLine Line);

/// <summary>The balance of one run. Inventories come from the states and totals from their own integrals; nothing is a remainder.</summary>
internal sealed class BalanceSheet
{
    // An idle branch or an absent component has next to no turnover, and its round-off would look like a leak. So a
    // unit's turnover of fluid counts as at least these fractions of its own and of its circuit's.
    private const double FloorOfOwnTurnover = 1e-6;
    private const double FloorOfCircuitTurnover = 1e-3;

    /// <summary>A user's own unit is where a leak is likely, so it is held to its own turnover even in a tiny side stream.</summary>
    private const double FloorForUsersOwn = 1e-9;

    private readonly Accounts accounts;
    private readonly double[] values;
    private readonly int quantities;

    // Each unit's quantities, then the plant's.
    private readonly Account[] sheet;
    private readonly double[] circuitTurnovers;
    private readonly double[] plantFloors;
    private readonly HashSet<int> excused = [];

    /// <param name="accounts">The plant's.</param>
    /// <param name="atStart">Their values at the start.</param>
    /// <param name="atEnd">And at the end.</param>
    /// <param name="totals">Of the run.</param>
    public BalanceSheet(Accounts accounts, double[] atStart, ReadOnlySpan<double> atEnd, RunningTotals totals)
    {
        this.accounts = accounts;
        values = atStart;
        quantities = accounts.Medium.Count;
        sheet = new Account[(accounts.Units.Count + 1) * quantities];
        circuitTurnovers = new double[accounts.NetworkTurnovers.Count];
        plantFloors = new double[quantities];

        Span<Account> share = new Account[quantities];
        for (int unit = 0; unit < accounts.Units.Count; unit++)
        {
            share.Clear();
            Enter(unit, share, atEnd, totals);
            for (int k = 0; k < quantities; k++) AccountsOf(PlantIndex)[k].Add(share[k], 1);
            circuitTurnovers[accounts.Units[unit].Circuit] += TurnoverOfFluid(share);
        }

        SettleFloors();
        for (int index = 0; index <= PlantIndex; index++) FindWorst(index);
    }

    public WorstLine Closure { get; private set; }

    public WorstLine Audit { get; private set; }

    /// <summary>The plant's line whose totals the audit agrees with least.</summary>
    public BalanceLine LeastCertain { get; private set; }

    private int PlantIndex => accounts.Units.Count;

    public BalanceReport Report(double closureLimit, double auditLimit) => new()
    {
        Closure = Closure.Value,
        Audit = Audit.Value,
        ClosureLimit = closureLimit,
        AuditLimit = auditLimit,
        Plant = Lines(PlantIndex),
        UnitLines = new(LinesOfEachUnit),
    };

    private OrderedDictionary<string, IReadOnlyList<BalanceLine>> LinesOfEachUnit()
    {
        var lines = new OrderedDictionary<string, IReadOnlyList<BalanceLine>>(accounts.Units.Count);
        for (int unit = 0; unit < accounts.Units.Count; unit++) lines[accounts.Units[unit].Unit.Name] = Lines(unit);
        return lines;
    }

    private Span<Account> AccountsOf(int index) => sheet.AsSpan(index * quantities, quantities);

    private Unit? UnitAt(int index) => index < PlantIndex ? accounts.Units[index].Unit : null;

    /// <summary>Draws up a unit's accounts, and what it adds to the plant's.</summary>
    private void Enter(int unit, Span<Account> plant, ReadOnlySpan<double> atEnd, RunningTotals totals)
    {
        Books books = accounts.Units[unit];
        Span<Account> own = AccountsOf(unit);
        for (int k = 0; k < quantities; k++)
        {
            if (books.Inventory is { } first)
            {
                own[k].AddInventory(values[first + k], atEnd[first + k]);
                plant[k].AddInventory(values[first + k], atEnd[first + k]);
            }

            foreach (int stream in books.Entering) AddStream(books, ref own[k], ref plant[k], totals[stream + k], entering: true);
            foreach (int stream in books.Leaving) AddStream(books, ref own[k], ref plant[k], totals[stream + k], entering: false);
        }

        foreach (var (entry, coefficient) in books.Entries)
        {
            Post(ref own[entry.Quantity], entry, values[coefficient], totals);
            Post(ref plant[entry.Quantity], entry, values[coefficient], totals);
        }

        if (books.Unit.Ledger.Excused.Count > 0) excused.UnionWith(books.Unit.Ledger.Excused);
    }

    /// <summary>What enters a sink leaves the plant, and what leaves a source has entered it.</summary>
    private static void AddStream(Books books, ref Account own, ref Account plant, Total flow, bool entering)
    {
        own.AddFlow(flow, entering);
        if (!books.Unit.Ledger.IsBoundary) return;
        own.AddFlow(flow, !entering);
        plant.AddFlow(flow, !entering);
    }

    private static void Post(ref Account account, LedgerEntry entry, double coefficient, RunningTotals totals)
    {
        switch (entry.Posting)
        {
            case Posting.Generated:
                account.AddReaction(totals[entry.Total], coefficient);
                break;
            case Posting.Spilled:
                account.AddSpill(totals[entry.Total]);
                break;
            case Posting.Jump:
                double jump = totals.Jumps[entry.Total];
                account.AddFlow(new Total(jump, jump, Math.Abs(jump)), entering: true);
                break;
            default:
                account.AddFlow(totals[entry.Total], entering: true);
                break;
        }
    }

    private double TurnoverOfFluid(ReadOnlySpan<Account> ofEachQuantity)
    {
        double sum = 0;
        for (int k = 0; k < quantities; k++) sum += accounts.Medium.BasisIn(k) * ofEachQuantity[k].Turnover;
        return sum;
    }

    private void SettleFloors()
    {
        for (int circuit = 0; circuit < circuitTurnovers.Length; circuit++)
            circuitTurnovers[circuit] = Math.Max(circuitTurnovers[circuit], values[accounts.NetworkTurnovers[circuit]]);
        foreach (Books books in accounts.Units)
        {
            double fluid = FloorOfCircuitTurnover * circuitTurnovers[books.Circuit];
            for (int k = 0; k < quantities; k++) plantFloors[k] = Math.Max(plantFloors[k], fluid * values[books.Nominals[k]]);
        }
    }

    /// <summary>The least that the turnover of a quantity is taken to be.</summary>
    private double Floor(int index, int quantity, double ownFluid)
    {
        if (index == PlantIndex) return plantFloors[quantity];
        Books books = accounts.Units[index];
        double share = books.Unit.Ledger.IsUsersOwn ? FloorForUsersOwn : FloorOfCircuitTurnover;
        double fluid = Math.Max(FloorOfOwnTurnover * ownFluid, share * circuitTurnovers[books.Circuit]);
        return fluid * values[books.Nominals[quantity]];
    }

    private void FindWorst(int index)
    {
        Unit? unit = UnitAt(index);
        double ownFluid = TurnoverOfFluid(AccountsOf(index));
        foreach (ReportedQuantity quantity in accounts.Reported)
        {
            BalanceLine line = Line(index, quantity, ownFluid);
            if (line.Excused) continue;
            if (!(line.Audit <= Audit.Value)) Audit = new WorstLine(line.Audit, unit, line);
            if (unit is null && line.Discrepancy > LeastCertain.Discrepancy) LeastCertain = line;
            if (line.Closure <= Closure.Value) continue;

            // A unit is named before the plant, whose error is only the sum of theirs.
            bool keepsName = unit is null && Closure.Unit is not null;
            Closure = keepsName ? Closure with { Value = line.Closure } : new WorstLine(line.Closure, unit, line);
        }
    }

    private BalanceLine[] Lines(int index)
    {
        double ownFluid = TurnoverOfFluid(AccountsOf(index));
        return [.. accounts.Reported.Select(quantity => Line(index, quantity, ownFluid))];
    }

    private BalanceLine Line(int index, ReportedQuantity quantity, double ownFluid)
    {
        Account sum = default;
        double floor = 0;
        foreach (var (k, weight) in quantity.Parts)
        {
            sum.Add(AccountsOf(index)[k], values[weight]);
            floor += values[weight] * Floor(index, k, ownFluid);
        }

        // Where nothing was there and nothing came, the error is measured against what appeared.
        double turnover = Math.Max(sum.Turnover, floor);
        if (turnover == 0) turnover = Math.Abs(sum.Final) + Math.Abs(sum.Out);
        double Relative(double error) => turnover == 0 ? 0 : Math.Abs(error) / turnover;

        int first = quantity.Parts[0].Quantity;
        return new BalanceLine
        {
            Quantity = quantity.Name,
            Unit = quantity.Unit,
            Initial = sum.Initial,
            In = sum.In,
            Out = sum.Out,
            Spilled = sum.Spilled,
            Generated = sum.Generated,
            Final = sum.Final,
            Closure = Relative(sum.Error),
            Audit = Relative(sum.AuditedError),
            Discrepancy = Relative(sum.Discrepancy),
            Excused = UnitAt(index)?.Ledger.Excused.Contains(first) ?? excused.Contains(first),
        };
    }
}
