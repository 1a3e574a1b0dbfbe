using MathNet.Numerics.RootFinding;

namespace Flowsheet.Solver.Roots;

/// <summary>Methods for one equation in one unknown. The bracket is the unknown's bounds.</summary>
internal sealed class OneUnknown(RootProblem problem, Iteration iteration)
{
    private const int MostIterations = 10_000;
    private const int MostBisections = 200;
    private const int MostBrentSteps = 500;

    /// <summary>
    /// Near a pole or a jump f changes by as much as it is, so it must also be under this fraction of its nominal
    /// value.
    /// </summary>
    private const double SmallResidual = 1e-3;

    private readonly double[] f = new double[1];
    private readonly double low = problem.Least[0];
    private readonly double high = problem.Greatest[0];

    public Iteration ByBisection() => Bracketed(() =>
        Bisection.TryFindRoot(Recorded, low, high, Accuracy, MostBisections, out double root) ? root : iteration.X[0]);

    public Iteration ByBrent() => Bracketed(() =>
        Brent.TryFindRoot(Recorded, low, high, Accuracy, MostBrentSteps, out double root) ? root : iteration.X[0]);

    /// <summary>The plain method of the textbooks, in which one end may never move.</summary>
    public Iteration ByFalsePosition() => Bracketed(() =>
    {
        double a = low;
        double b = high;
        double atA = At(a);
        double atB = At(b);
        while (iteration.Count < MostIterations)
        {
            double x = (a * atB - b * atA) / (atB - atA);
            double atX = At(x);
            iteration.MoveTo([x]);
            if (!double.IsFinite(atX) || IsRoot(x, RootProblem.Tolerance)) break;
            if (Math.Sign(atX) == Math.Sign(atA))
            {
                a = x;
                atA = atX;
            }
            else
            {
                b = x;
                atB = atX;
            }
        }

        return iteration.X[0];
    });

    /// <summary>x becomes g(x), where the residual is sign * (x - g(x)).</summary>
    public Iteration BySubstitution(int sign)
    {
        while (iteration.Count < MostIterations)
        {
            double x = iteration.X[0];
            double next = x - sign * At(x);
            if (!double.IsFinite(next)) return iteration.Fail(Iteration.NoValue);
            if (IsRoot(x, RootProblem.Tolerance)) return iteration.Finish(problem);
            iteration.MoveTo(problem.Clamped([next]));
        }

        return iteration.GiveUp();
    }

    private double Accuracy => 1e-16 * problem.Nominals[0];

    private Iteration Bracketed(Func<double> search)
    {
        double atLow = At(low);
        double atHigh = At(high);
        if (!double.IsFinite(atLow + atHigh)) return iteration.Fail("the equation has no value at 'min' or at 'max'");
        if (Math.Sign(atLow) * Math.Sign(atHigh) > 0)
            return iteration.Fail("the residual has the same sign at 'min' and at 'max', so they bracket no root or an even number");
        double root;
        try
        {
            root = atLow == 0 ? low : atHigh == 0 ? high : search();
        }
        catch (ArithmeticException)
        {
            return iteration.Fail(Iteration.NoValue);
        }

        if (root != iteration.X[0]) iteration.MoveTo([root]);
        if (iteration.Count >= MostIterations) return iteration.GiveUp();
        return IsRoot(root, 10 * RootProblem.Tolerance)
            ? iteration.Finish(problem)
            : iteration.Fail("the bracket has closed on a jump or a pole, not on a root");
    }

    /// <summary>MathNet's iterates are the points at which it asks for a value. Giving it 0 ends its search.</summary>
    private double Recorded(double x)
    {
        if (x != low && x != high && x != iteration.X[0]) iteration.MoveTo([x]);
        return IsRoot(x, 0.1 * RootProblem.Tolerance) ? 0 : At(x) * problem.Nominals[0] / problem.ResidualNominals[0];
    }

    private double At(double x) => problem.Evaluate([x], f) ? f[0] : double.NaN;

    private bool IsRoot(double x, double relative) =>
        Math.Abs(At(x)) <= SmallResidual * problem.ResidualNominals[0] && problem.IsRoot([x], f, relative);
}
