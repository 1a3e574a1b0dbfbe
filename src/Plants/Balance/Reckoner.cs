using Flowsheet.Solver.Running;
using Flowsheet.Units;
using Flowsheet.Units.Building;
using Flowsheet.Units.Matter;

namespace Flowsheet.Balance;

/// <summary>Draws up the balance of one run. Inventories come from the states and totals from their own integrals; nothing is a remainder.</summary>
internal sealed class Reckoner
{
    private readonly Accounts accounts;
    private readonly double[] values;
    private readonly int quantities;

    // Each unit's quantities, then the plant's.
    private readonly Account[] sheet;
    private readonly HashSet<int> excused = [];

    public Reckoner(Accounts accounts, double[] atStart, ReadOnlySpan<double> atEnd, RunningTotals totals)
    {
        (this.accounts, values, quantities) = (accounts, atStart, accounts.Fluid.Count);
        sheet = new Account[(accounts.Units.Count + 1) * quantities];
        Span<Account> plant = Of(accounts.Units.Count);
        for (int i = 0; i < accounts.Units.Count; i++)
        {
            Books books = accounts.Units[i];
            Span<Account> own = Of(i);
            bool isBoundary = books.Unit.Ledger.IsBoundary;
            for (int k = 0; k < quantities; k++)
            {
                if (books.Inventory >= 0)
                {
                    own[k].Hold(atStart[books.Inventory + k], atEnd[books.Inventory + k]);
                    plant[k].Hold(own[k].Initial, own[k].Final);
                }

                foreach (int first in books.Entering) Cross(ref own[k], ref plant[k], totals[first + k], entering: true, isBoundary);
                foreach (int first in books.Leaving) Cross(ref own[k], ref plant[k], totals[first + k], entering: false, isBoundary);
            }

            foreach (var (entry, coefficient) in books.Entries)
            {
                var total = entry.Posting == Posting.Jump ? (totals.Jumps[entry.Total], totals.Jumps[entry.Total], Math.Abs(totals.Jumps[entry.Total])) : totals[entry.Total];
                own[entry.Quantity].Post(entry.Posting, total, values[coefficient]);
                plant[entry.Quantity].Post(entry.Posting, total, values[coefficient]);
            }

            if (books.Unit.Ledger.Excused.Count > 0) excused.UnionWith(books.Unit.Ledger.Excused);
        }

        for (int i = 0; i <= accounts.Units.Count; i++) Judge(i);
    }

    /// <summary>The worst closure, and the unit (null for the plant) and quantity that have it.</summary>
    public (double Value, Unit? Unit, BalanceLine Line) Closure { get; private set; }

    public (double Value, Unit? Unit, BalanceLine Line) Audit { get; private set; }

    /// <summary>The plant's line whose totals the audit agrees with least.</summary>
    public BalanceLine LeastCertain { get; private set; }

    public BalanceReport Report(double closureLimit, double auditLimit) => new()
    {
        Closure = Closure.Value,
        Audit = Audit.Value,
        ClosureLimit = closureLimit,
        AuditLimit = auditLimit,
        Plant = Lines(accounts.Units.Count),
        UnitLines = new(() =>
        {
            var lines = new OrderedDictionary<string, IReadOnlyList<BalanceLine>>(accounts.Units.Count);
            for (int i = 0; i < accounts.Units.Count; i++) lines[accounts.Units[i].Unit.Name] = Lines(i);
            return lines;
        }),
    };

    /// <summary>What enters a sink leaves the plant, and what leaves a source has entered it.</summary>
    private static void Cross(ref Account unit, ref Account plant, (double Stepped, double Audited, double Gross) total, bool entering, bool isBoundary)
    {
        unit.Pass(total, entering);
        if (!isBoundary) return;
        unit.Pass(total, !entering);
        plant.Pass(total, !entering);
    }

    private Span<Account> Of(int unit) => sheet.AsSpan(unit * quantities, quantities);

    private Unit? UnitAt(int index) => index < accounts.Units.Count ? accounts.Units[index].Unit : null;

    private void Judge(int index)
    {
        double carrier = Carrier(index);
        foreach (ReportedQuantity quantity in accounts.Reported)
        {
            BalanceLine line = Line(index, quantity, carrier);
            if (line.Excused) continue;
            // A unit is named before the plant, whose error is only the sum of theirs.
            if (!(line.Closure <= Closure.Value)) Closure = (line.Closure, UnitAt(index) ?? Closure.Unit, UnitAt(index) is null && Closure.Unit is not null ? Closure.Line : line);
            if (UnitAt(index) is null && line.Discrepancy > LeastCertain.Discrepancy) LeastCertain = line;
            if (!(line.Audit <= Audit.Value)) Audit = (line.Audit, UnitAt(index), line);
        }
    }

    private BalanceLine[] Lines(int index) => [.. accounts.Reported.ConvertAll(quantity => Line(index, quantity, Carrier(index)))];

    /// <summary>
    /// The carrier against which an error is measured where a quantity has next to no turnover, so that round-off
    /// in an idle branch or an absent component does not count as a leak.
    /// </summary>
    private double Carrier(int index)
    {
        double Turnover(int of)
        {
            double sum = 0;
            for (int k = 0; k < (accounts.Fluid.Model == FluidModel.Dilute ? 1 : accounts.Fluid.Components.Count); k++) sum += Of(of)[k].Turnover;
            return sum;
        }

        // A user's own unit is where a leak is likely, so it is held to its own turnover even if it is tiny.
        double share = UnitAt(index)?.Ledger.IsUsersOwn == true ? 1e-9 : 1e-3;
        return Math.Max(1e-6 * Turnover(index), share * Math.Max(Turnover(accounts.Units.Count), values[accounts.LeastTurnover]));
    }

    private BalanceLine Line(int index, ReportedQuantity quantity, double carrier)
    {
        Account sum = default;
        double floor = 0;
        foreach (var (k, weight) in quantity.Parts)
        {
            sum.Add(Of(index)[k], values[weight]);
            floor += values[weight] * carrier * values[accounts.NominalContent + k];
        }

        double turnover = Math.Max(sum.Turnover, floor), change = sum.Initial - sum.Final;
        if (turnover == 0) turnover = Math.Abs(sum.Final) + Math.Abs(sum.Out);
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
            Closure = turnover == 0 ? 0 : Math.Abs(sum.Initial + sum.In + sum.Generated - sum.Out - sum.Spilled - sum.Final) / turnover,
            Audit = turnover == 0 ? 0 : Math.Abs(change + sum.AuditedGain) / turnover,
            Discrepancy = turnover == 0 ? 0 : sum.Discrepancy / turnover,
            Excused = excused.Count > 0 && (UnitAt(index) is { } unit ? unit.Ledger.Excused.Contains(first) : excused.Contains(first)),
        };
    }

    private struct Account
    {
        public double Initial, Final, In, Out, Spilled, Generated, AuditedGain, Turnover;

        // How far the two integrals of its flows differ, each taken as positive.
        public double Discrepancy;

        public void Hold(double initial, double final) => (Initial, Final, Turnover) = (Initial + initial, Final + final, Turnover + Math.Abs(initial));

        /// <summary>Only what really flowed inward counts as turnover, whichever way the arrow points.</summary>
        public void Pass((double Stepped, double Audited, double Gross) total, bool entering)
        {
            Discrepancy += Math.Abs(total.Stepped - total.Audited);
            double gain = entering ? total.Audited : -total.Audited;
            (In, Out) = entering ? (In + total.Stepped, Out) : (In, Out + total.Stepped);
            (AuditedGain, Turnover) = (AuditedGain + gain, Turnover + (total.Gross + gain) / 2);
        }

        public void Post(Posting posting, (double Stepped, double Audited, double Gross) total, double coefficient)
        {
            if (posting == Posting.Generated)
                (Generated, AuditedGain, Turnover) = (Generated + coefficient * total.Stepped, AuditedGain + coefficient * total.Audited, Turnover + Math.Abs(coefficient) * total.Gross);
            else if (posting == Posting.Spilled)
                (Spilled, AuditedGain, Discrepancy) = (Spilled + total.Stepped, AuditedGain - total.Audited, Discrepancy + Math.Abs(total.Stepped - total.Audited));
            else Pass(total, entering: true);
        }

        public void Add(in Account other, double weight)
        {
            (Initial, Final, In, Out) = (Initial + weight * other.Initial, Final + weight * other.Final, In + weight * other.In, Out + weight * other.Out);
            (Spilled, Generated, Discrepancy) = (Spilled + weight * other.Spilled, Generated + weight * other.Generated, Discrepancy + weight * other.Discrepancy);
            (AuditedGain, Turnover) = (AuditedGain + weight * other.AuditedGain, Turnover + weight * other.Turnover);
        }
    }
}
