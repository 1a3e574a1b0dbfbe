using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Solver.Functions;

/// <summary>The argument lists of this folder's functions: one of the function's own, then those of its body.</summary>
internal static class Arguments
{
    public static Expr[] Join(Expr first, Expr[] rest, int skip = 0)
    {
        var all = new Expr[1 + rest.Length - skip];
        all[0] = first;
        Array.Copy(rest, skip, all, 1, rest.Length - skip);
        return all;
    }

    public static double SizeOr(double fallback, double value) => double.IsNormal(value) ? Math.Abs(value) : fallback;
}
