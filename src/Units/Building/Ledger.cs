using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Units.Building;

internal enum Posting
{
    /// <summary>Enters from outside the plant other than by a stream: a gas transfer or a duty.</summary>
    Transfer,

    /// <summary>The same, at an instant. Its number is that of one of the model's jumps.</summary>
    Jump,

    /// <summary>Made inside the unit, as by a reaction; negative for what is destroyed.</summary>
    Generated,

    /// <summary>Leaves the plant by no stream, as an overflow may.</summary>
    Spilled,
}

/// <summary>One of the model's totals, times a fixed coefficient, counts toward a quantity.</summary>
internal readonly record struct LedgerEntry(Posting Posting, int Quantity, int Total, Expr Coefficient);

/// <summary>What the balance report needs of one unit, beside its streams.</summary>
internal sealed class Ledger(EquationSystem model, int quantities)
{
    /// <summary>Null if the unit holds nothing.</summary>
    public Expr[]? Inventory { get; private set; }

    public List<LedgerEntry> Entries { get; } = [];

    /// <summary>A source or sink: its streams cross the plant's boundary.</summary>
    public bool IsBoundary { get; set; }

    /// <summary>Its balances are the user's own equations.</summary>
    public bool IsUsersOwn { get; set; }

    /// <summary>Quantities that the unit's model is known not to conserve.</summary>
    public IReadOnlyList<int> Excused { get; set; } = [];

    /// <summary>It balances only to the tolerance, as under a non-linear constraint.</summary>
    public bool IsInexact { get; set; }

    public void Hold(int quantity, Expr amount) => (Inventory ??= new Expr[quantities])[quantity] += amount;

    /// <summary>Books a rate of one of the medium's quantities. It changes no balance: the unit's own equations must do that.</summary>
    public void Post(Posting posting, int quantity, Expr rate) => Entries.Add(new LedgerEntry(posting, quantity, model.Total(rate), 1));
}
