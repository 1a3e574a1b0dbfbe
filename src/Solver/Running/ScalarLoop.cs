using Flowsheet.Solver.Compiling;

namespace Flowsheet.Solver.Running;

/// <summary>
/// One equation in one unknown: Newton's method until it has passed the root, and then kept inside the
/// bracket. Where the slope is no help, it searches outward for a change of sign.
/// </summary>
internal sealed class ScalarLoop(CompiledLoop loop, Workspace workspace) : LoopSolver(loop, workspace)
{
    private double X => Tears[0];

    private double Residual => Residuals[0];

    private double NewtonStep => double.IsFinite(Slopes[0]) ? -Residual / Slopes[0] : double.NaN;

    protected override bool Iterate()
    {
        double guess = X;
        if (!At(guess)) return Search(guess, double.NaN);
        for (int iteration = 0; iteration < MostIterations && Residual != 0; iteration++)
        {
            double x = X, residual = Residual, step = NewtonStep;
            if (IsNegligible(step, x)) return Finish(x + step);
            if (!double.IsFinite(step)) return Search(x, residual);
            for (int halvings = 0; !(At(x + step) && (Residual * Math.Sign(residual) <= 0 || Math.Abs(Residual) < Math.Abs(residual))); halvings++)
            {
                if (halvings == 40) return Search(x, residual);
                step *= 0.5;
            }

            if (Math.Sign(Residual) == -Math.Sign(residual)) return Narrow(x);
        }

        return Residual == 0 || Search(X, Residual);
    }

    private bool IsNegligible(double step, double x) => Math.Abs(step) <= 1e-13 * Math.Abs(x) + 1e-18 * Loop.TearSizes[0];

    private bool At(double x)
    {
        Finish(x);
        return Evaluate();
    }

    private bool Finish(double x)
    {
        Tears[0] = Math.Min(Math.Max(x, Least[0]), Greatest[0]);
        return true;
    }

    private bool Search(double centre, double residual)
    {
        // A root that only touches zero, or a residual that is flat at round-off.
        if (Math.Abs(residual) <= 1e-14 * Loop.ResidualSizes[0]) return Finish(centre);
        double known = centre;
        for (double reach = 1e-6 * Loop.TearSizes[0]; reach < 1e14 * Loop.TearSizes[0]; reach *= 2)
        {
            for (int side = 1; side >= -1; side -= 2)
            {
                if (!At(centre + side * reach)) continue;
                if (double.IsNaN(residual)) (known, residual) = (X, Residual);
                if (Residual * Math.Sign(residual) <= 0) return Narrow(known);
            }
        }

        return false;
    }

    /// <summary>The root lies between the present point and <paramref name="other"/>.</summary>
    private bool Narrow(double other)
    {
        double lastStep = Math.Abs(other - X), first = Math.Abs(Residual);
        for (int iteration = 0; iteration < 3 * MostIterations && Residual != 0; iteration++)
        {
            double x = X, residual = Residual, step = NewtonStep;
            if (IsNegligible(step, x)) return Finish(x + step);
            // A bracket that has closed on a large residual holds a pole or a jump, not a root.
            if (IsNegligible(other - x, x)) return Math.Abs(residual) <= 1e-6 * Math.Max(first, Loop.ResidualSizes[0]);
            if (!(step / (other - x) is > 0 and < 1 && Math.Abs(step) <= 0.5 * lastStep)) step = 0.5 * (other - x);
            lastStep = Math.Abs(step);
            if (!At(x + step)) return false;
            if (Math.Sign(Residual) != Math.Sign(residual)) other = x;
        }

        return Residual == 0;
    }
}
