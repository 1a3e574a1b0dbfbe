using Flowsheet.Solver.Compiling;

namespace Flowsheet.Solver.Running;

/// <summary>Newton's method, with the step halved until the scaled residual falls.</summary>
internal sealed class NewtonLoop(CompiledLoop loop, Workspace workspace) : LoopSolver(loop, workspace)
{
    // A step is negligible under this fraction of each tear, plus this fraction of its nominal value.
    private const double NegligibleOfValue = 1e-12;
    private const double NegligibleOfNominal = 1e-16;

    // Likewise, a step that is still long. At a multiple root it ends near the square root of round-off, which is less.
    private const double LongOfValue = 1e-5;
    private const double LongOfNominal = 1e-9;

    /// <summary>A scaled residual over this, where the step is negligible, is a pole.</summary>
    private const double LargeResidual = 1e-6;

    /// <summary>A scaled residual that counts as met, where the iteration can get no further.</summary>
    private const double SmallResidual = 1e-10;

    /// <summary>A linear loop takes this many full steps: one to solve it, and the rest to refine that.</summary>
    private const int FullLinearSteps = 3;

    private const double ShortestStep = 1e-12;

    // The fraction of the promised decrease that a step must give. A long one must give much, so that the flip
    // from x to -x on a square root is refused. A short one need only meet Armijo's usual condition.
    private const double LongStep = 0.1;
    private const double DecreaseIfLong = 0.3;
    private const double DecreaseIfShort = 1e-4;

    /// <summary>
    /// One step along an asymptote takes the residual to about 1/e or 1/2 of itself. Noise need not fall at all.
    /// </summary>
    private const double FadeInOneStep = 0.9;

    protected override bool Iterate()
    {
        if (!Evaluate()) return false;
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            double norm = Norm();
            if (norm == 0) return true;
            if (!FindDirection()) return false;

            bool isRefined = Loop.IsLinear && iteration > 0 && norm < SmallResidual;
            if (isRefined || IsShort(1, NegligibleOfValue, NegligibleOfNominal))
            {
                for (int i = 0; i < Size; i++) Tears[i] += Direction[i];
                return norm < LargeResidual;
            }

            if (Loop.IsLinear && iteration < FullLinearSteps && EvaluateAlong(1)) continue;
            if (LineSearch(norm)) continue;
            From.CopyTo(Tears);
            return norm < SmallResidual && !IsOnAsymptote();
        }

        return Norm() < SmallResidual && FindDirection() && !IsOnAsymptote();
    }

    private bool LineSearch(double norm)
    {
        for (double length = 1; length > ShortestStep; length *= 0.5)
        {
            double decrease = length > LongStep ? DecreaseIfLong : DecreaseIfShort;
            if (EvaluateAlong(length) && Norm() <= (1 - decrease * length) * norm) return true;
            if (Asymptote.IsRoundOff(norm, 1)) break;
        }

        return false;
    }

    /// <summary>Whether Newton's step is still long, and some residual only fades along it.</summary>
    private bool IsOnAsymptote()
    {
        if (IsShort(1, LongOfValue, LongOfNominal) || !EvaluateAlong(0)) return false;
        double[] here = Residuals.ToArray();
        double[] next = EvaluateAlong(1) ? Residuals.ToArray() : here;
        bool fades = false;
        if (EvaluateAlong(Asymptote.FarSteps))
        {
            for (int i = 0; i < Size; i++)
            {
                bool falls = next[i] / here[i] is > 0 and < FadeInOneStep;
                fades |= falls && Residuals[i] != 0 && Asymptote.OnlyFades(next[i], Residuals[i]);
            }
        }

        From.CopyTo(Tears);
        return fades;
    }

    private double Norm()
    {
        double sum = 0;
        for (int i = 0; i < Size; i++) sum += Math.Pow(Residuals[i] / Loop.ResidualSizes[i], 2);
        return Math.Sqrt(sum);
    }
}
