using Flowsheet.Solver.Compiling;

namespace Flowsheet.Solver.Running;

/// <summary>
/// One equation in one unknown: Newton's method until it has passed the root, and then kept inside the
/// bracket. Where the slope is no help, it searches outward for a change of sign. A small residual
/// is no root on an asymptote, nor is a short step beside a pole.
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
            if (IsNegligible(step, x)) return IsPole(x, residual, step) ? Search(x, residual) : Finish(x + step);
            if (!double.IsFinite(step)) return Search(x, residual);
            for (int halvings = 0; !(At(x + step) && (Residual * Math.Sign(residual) <= 0 || Math.Abs(Residual) < Math.Abs(residual))); halvings++)
            {
                if (halvings == 40) return Search(x, residual);
                step *= 0.5;
            }

            if (Math.Sign(Residual) == -Math.Sign(residual)) return Narrow(x) || Search(x, residual);
            if (Residual == 0 && IsRoundOff(residual)) return Search(x, residual);
        }

        return Residual == 0 || Search(X, Residual);
    }

    private bool IsNegligible(double step, double x) => Math.Abs(step) <= 1e-13 * Math.Abs(x) + 1e-18 * Loop.TearSizes[0];

    private bool IsRoundOff(double residual) => Math.Abs(residual) <= 1e-14 * Loop.ResidualSizes[0];

    private bool IsPole(double x, double residual, double step) => Math.Abs(residual) > 1e-6 * Loop.ResidualSizes[0] && FadesBeyond(x, residual, step);

    /// <summary>Well past a root the residual has changed sign or grown again. Away from a pole, and along an asymptote, it only fades.</summary>
    private bool FadesBeyond(double x, double residual, double step) =>
        double.IsFinite(step) && At(x + 32 * step + Math.Sign(step) * 8 * RoundOff * Math.Abs(x)) && Residual / residual is >= 0 and < 0.5;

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
        if (IsRoundOff(residual) && !(At(centre) && FadesBeyond(centre, residual, NewtonStep))) return Finish(centre);
        Span<double> known = [centre, centre], residuals = [residual, residual];
        for (double reach = 1e-6 * Loop.TearSizes[0]; reach < 1e14 * Loop.TearSizes[0]; reach *= 2)
        {
            for (int side = 0; side < 2; side++)
            {
                if (!At(side == 0 ? centre + reach : centre - reach)) continue;
                double x = X, found = Residual;
                if (double.IsNaN(residuals[side]))
                {
                    if (found == 0) return true;
                    known.Fill(x);
                    residuals.Fill(found);
                }

                if (residuals[side] != 0 && Math.Sign(found) != Math.Sign(residuals[side]) && Narrow(known[side])) return true;
                (known[side], residuals[side]) = (x, found);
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
            if (IsNegligible(step, x)) return !IsPole(x, residual, step) && Finish(x + step);
            // A bracket that has closed on a large residual holds a pole or a jump, not a root.
            if (IsNegligible(other - x, x)) return Math.Abs(residual) <= 1e-6 * Math.Max(first, Loop.ResidualSizes[0]);
            if (!(step / (other - x) is > 0 and < 1 && Math.Abs(step) <= 0.5 * lastStep)) step = 0.5 * (other - x);
            lastStep = Math.Abs(step);
            if (!At(x + step)) return false;
            if (Math.Sign(Residual) != Math.Sign(residual)) other = x;
        }

        return Residual == 0 && (Math.Abs(Slopes[0]) * Loop.TearSizes[0] > 1e-10 * Loop.ResidualSizes[0] || !HasFaded(other));
    }

    /// <summary>
    /// Whether the zero at the present point is only an asymptote that has underflowed or been rounded away. Where such a stretch
    /// of zeros begins, on the way from <paramref name="outside"/>, Newton's step is still long.
    /// </summary>
    private bool HasFaded(double outside)
    {
        double zero = X, inside = zero;
        for (int halvings = 0; halvings < MostIterations && !IsNegligible(outside - inside, inside); halvings++)
        {
            if (At(0.5 * (inside + outside)) && Residual == 0) inside = X;
            else outside = X;
        }

        bool hasFaded = At(outside) && IsRoundOff(Residual) && !(Math.Abs(NewtonStep) <= 1e-5 * (Math.Abs(outside) + Loop.TearSizes[0]));
        Finish(zero);
        return hasFaded;
    }
}
