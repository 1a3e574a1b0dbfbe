using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Units.Numerics;

/// <summary>A formula that is known only once the whole plant is written. It costs nothing unless something reads it.</summary>
internal sealed class Late(EquationSystem model, Origin origin)
{
    private Variable? alias;
    private Func<Expr>? definition;

    public Expr Value
    {
        get
        {
            if (definition is not null) return definition();
            // Until it is defined it counts as 0 in any estimate of size.
            alias ??= model.Add(Role.Alias, origin);
            alias.Definition ??= 0;
            return alias.Value;
        }
    }

    public void Define(Expr value) => Define(() => value);

    public void Define(Func<Expr> value)
    {
        definition = value;
        alias?.Definition = value();
    }
}
