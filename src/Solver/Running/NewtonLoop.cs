using Flowsheet.Solver.Compiling;

namespace Flowsheet.Solver.Running;

/// <summary>Newton's method, with the step halved until the scaled residual falls.</summary>
internal sealed class NewtonLoop(CompiledLoop loop, Workspace workspace) : LoopSolver(loop, workspace)
{
    protected override bool Iterate()
    {
        if (!Evaluate()) return false;
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            double norm = Norm();
            if (norm == 0) return true;
            if (!FindDirection()) return false;
            if (IsShort(1, 1e-12, 1e-16) || (Loop.IsLinear && iteration > 0 && norm < 1e-10))
            {
                for (int i = 0; i < Size; i++) Tears[i] += Direction[i];
                return norm < 1e-6;
            }

            if (Loop.IsLinear && iteration < 3 && EvaluateAlong(1)) continue;

            // Half the decrease that the slope promises, so that the flip from x to -x on a square root is refused.
            double length = 1;
            while (!(EvaluateAlong(length) && Norm() <= (1 - (length > 0.1 ? 0.3 : 1e-4) * length) * norm))
            {
                if ((length *= 0.5) > 1e-12 && norm > 1e-14) continue;
                From.CopyTo(Tears);
                return norm < 1e-10 && !IsOnAsymptote();
            }
        }

        return Norm() < 1e-10 && FindDirection() && !IsOnAsymptote();
    }

    /// <summary>Whether Newton's step is still long, and some residual only fades along it: past a root it would change sign or grow again.</summary>
    private bool IsOnAsymptote()
    {
        if (IsShort(1, 1e-5, 1e-9) || !EvaluateAlong(0)) return false;
        double[] here = Residuals.ToArray(), next = EvaluateAlong(1) ? Residuals.ToArray() : here;
        bool hasValue = EvaluateAlong(32), fades = false;
        for (int i = 0; i < Size && hasValue; i++) fades |= next[i] / here[i] is > 0 and < 0.9 && Residuals[i] / next[i] is > 0 and < 0.2;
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
