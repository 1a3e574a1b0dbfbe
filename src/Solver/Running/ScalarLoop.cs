using Flowsheet.Solver.Compiling;

namespace Flowsheet.Solver.Running;

/// <summary>
/// One equation in one unknown: Newton's method until it has passed the root, and then kept inside the
/// bracket. Where the slope is no help, it searches outward for a change of sign. A small residual
/// is no root on an asymptote, nor is a short step beside a pole.
/// </summary>
internal sealed class ScalarLoop(CompiledLoop loop, Workspace workspace) : LoopSolver(loop, workspace)
{
    /// <summary>A step cut to 2^-40 that still does not help shows that the slope is no guide.</summary>
    private const int MostHalvings = 40;

    /// <summary>Enough to bisect the widest bracket down to round-off, with Newton's steps between.</summary>
    private const int MostBracketedSteps = 3 * MostIterations;

    // A step is negligible under this fraction of the unknown, plus this fraction of its nominal value.
    private const double NegligibleOfValue = 1e-13;
    private const double NegligibleOfNominal = 1e-18;

    /// <summary>A residual over this fraction of its nominal value, where the steps have ended, is a pole or a jump.</summary>
    private const double LargeResidual = 1e-6;

    // The outward search doubles its reach between these multiples of the unknown's nominal value.
    private const double NearestSearch = 1e-6;
    private const double FarthestSearch = 1e14;

    private double X => Tears[0];

    private double Residual => Residuals[0];

    private double Slope => Jacobian[0];

    private double NewtonStep => double.IsFinite(Slope) ? -Residual / Slope : double.NaN;

    private double Nominal => Loop.TearSizes[0];

    private double ResidualNominal => Loop.ResidualSizes[0];

    protected override bool Iterate()
    {
        double guess = X;
        if (!EvaluateAt(guess)) return SearchOutward(guess, double.NaN);
        for (int iteration = 0; iteration < MostIterations && Residual != 0; iteration++)
        {
            double x = X;
            double residual = Residual;
            double step = NewtonStep;
            if (IsNegligible(step, x)) return IsPole(x, residual, step) ? SearchOutward(x, residual) : Accept(x + step);
            if (!double.IsFinite(step) || !TakeDampedStep(x, residual, step)) return SearchOutward(x, residual);

            bool hasPassedRoot = Math.Sign(Residual) == -Math.Sign(residual);
            if (hasPassedRoot) return Narrow(x) || SearchOutward(x, residual);

            bool mayHaveUnderflowed = Residual == 0 && Asymptote.IsRoundOff(residual, ResidualNominal);
            if (mayHaveUnderflowed) return SearchOutward(x, residual);
        }

        return Residual == 0 || SearchOutward(X, Residual);
    }

    /// <summary>Halves the step until the residual falls or changes sign.</summary>
    private bool TakeDampedStep(double x, double residual, double step)
    {
        for (int halvings = 0; halvings <= MostHalvings; halvings++, step *= 0.5)
        {
            if (!EvaluateAt(x + step)) continue;
            if (Residual * Math.Sign(residual) <= 0 || Math.Abs(Residual) < Math.Abs(residual)) return true;
        }

        return false;
    }

    private bool IsNegligible(double step, double x) =>
        Math.Abs(step) <= NegligibleOfValue * Math.Abs(x) + NegligibleOfNominal * Nominal;

    private bool IsPole(double x, double residual, double step) =>
        Math.Abs(residual) > LargeResidual * ResidualNominal && OnlyFades(x, residual, step);

    private bool OnlyFades(double x, double residual, double step)
    {
        if (!double.IsFinite(step)) return false;

        // Beside a pole, even many steps may be too short to move x.
        double fewUlps = Math.Sign(step) * 8 * RoundOff * Math.Abs(x);
        return EvaluateAt(x + Asymptote.FarSteps * step + fewUlps) && Asymptote.OnlyFades(residual, Residual);
    }

    private bool EvaluateAt(double x)
    {
        MoveTo(x);
        return Evaluate();
    }

    private bool Accept(double root)
    {
        MoveTo(root);
        return true;
    }

    private void MoveTo(double x) => Tears[0] = Math.Min(Math.Max(x, Least[0]), Greatest[0]);

    /// <summary>Looks ever further to both sides for a change of sign. The residual is NaN if the centre has none.</summary>
    private bool SearchOutward(double centre, double residual)
    {
        // A root that only touches zero, or a residual that is flat at round-off.
        if (Asymptote.IsRoundOff(residual, ResidualNominal))
        {
            bool isAsymptote = EvaluateAt(centre) && OnlyFades(centre, residual, NewtonStep);
            if (!isAsymptote) return Accept(centre);
        }

        // The furthest point with a value so far, above the centre and below it.
        Span<(double X, double Residual)> known = [(centre, residual), (centre, residual)];
        for (double reach = NearestSearch * Nominal; reach < FarthestSearch * Nominal; reach *= 2)
        {
            for (int side = 0; side < 2; side++)
            {
                if (!EvaluateAt(side == 0 ? centre + reach : centre - reach)) continue;
                (double X, double Residual) found = (X, Residual);
                if (double.IsNaN(known[side].Residual))
                {
                    if (found.Residual == 0) return true;
                    known.Fill(found);
                }

                double before = known[side].Residual;
                bool changesSign = before != 0 && Math.Sign(found.Residual) != Math.Sign(before);
                if (changesSign && Narrow(known[side].X)) return true;
                known[side] = found;
            }
        }

        return false;
    }

    /// <summary>The root lies between the present point and <paramref name="other"/>.</summary>
    private bool Narrow(double other)
    {
        double lastStep = Math.Abs(other - X);
        double largeResidual = LargeResidual * Math.Max(Math.Abs(Residual), ResidualNominal);
        for (int iteration = 0; iteration < MostBracketedSteps && Residual != 0; iteration++)
        {
            double x = X;
            double residual = Residual;
            double step = NewtonStep;
            if (IsNegligible(step, x)) return !IsPole(x, residual, step) && Accept(x + step);
            if (IsNegligible(other - x, x)) return Math.Abs(residual) <= largeResidual;

            bool beatsBisection = step / (other - x) is > 0 and < 1 && Math.Abs(step) <= 0.5 * lastStep;
            if (!beatsBisection) step = 0.5 * (other - x);
            lastStep = Math.Abs(step);
            if (!EvaluateAt(x + step)) return false;
            if (Math.Sign(Residual) != Math.Sign(residual)) other = x;
        }

        return Residual == 0 && !HasFadedToZero(other);
    }

    /// <summary>Whether the zero at the present point is an asymptote, as seen from a point outside it.</summary>
    private bool HasFadedToZero(double outside)
    {
        if (!Asymptote.IsFlat(Slope, Nominal, ResidualNominal)) return false;
        double zero = X;
        var line = new Line(this, zero, Math.Sign(outside - zero));
        bool hasFaded = Asymptote.HasFadedToZero(line, Math.Abs(zero) + Nominal, ResidualNominal);
        MoveTo(zero);
        return hasFaded;
    }

    private readonly struct Line(ScalarLoop loop, double from, int direction) : IResidualLine
    {
        public double ResidualAt(double distance) => loop.EvaluateAt(from + direction * distance) ? loop.Residual : double.NaN;

        public double Slope() => loop.Slope;
    }
}
