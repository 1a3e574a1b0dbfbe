using Flowsheet.Solver.Kernels;
using Flowsheet.Solver.Symbolic;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Solver.Functions;

/// <summary>The zero of an increasing formula. Its arguments are a scale, then those of the body.</summary>
internal sealed class Root : Function
{
    private readonly Body body;
    private readonly Body slope;
    private Kernel? kernel;

    private Root(Body body)
        : base("root") => (this.body, slope) = (body, body.Partial(0));

    /// <summary>The x &gt;= 0 at which the body is zero; 0 if body(0) &gt;= 0, and NaN if there is none.</summary>
    /// <param name="body">Increases with the variable, on the whole.</param>
    /// <param name="variable">The leaf that stands for x in the body.</param>
    /// <param name="scale">A rough size of x, where the search starts.</param>
    public static Expr Of(Expr body, Expr variable, Expr scale)
    {
        var root = new Root(Body.Bind(body, variable, out Expr[] arguments));
        return variable.Graph!.Call(root, Arguments.Join(scale, arguments));
    }

    public override IFunctionInstance Start(FunctionInstances others) =>
        new Search(new BodyEvaluator(kernel ??= body.Compile(slope), body.ArgumentCount, others));

    // The implicit function theorem: dx/dp = -f_p / f_x.
    public override Expr Partial(Expr call, Expr[] arguments, int index)
    {
        if (index == 0) return 0;
        Expr At(Body part) => part.At(call.Graph!, call, new ReadOnlySpan<Expr>(arguments, 1, body.ArgumentCount));
        return If(Less(0, call), -At(body.Partial(index)) / At(slope), 0);
    }

    public override double Nominal(ReadOnlySpan<double> arguments) => Arguments.SizeOr(1, arguments[0]);

    /// <summary>Newton's method inside a bracket. It keeps nothing between calls, so equal arguments give equal bits.</summary>
    private sealed class Search(BodyEvaluator probe) : IFunctionInstance
    {
        private const double RoundOff = 4.5e-16;
        private const int PatientSteps = 12, MostSteps = 400;

        public double Evaluate(ReadOnlySpan<double> arguments)
        {
            probe.Load(arguments[1..]);
            double atZero = probe.At(0);
            double scale = Arguments.SizeOr(1, arguments[0]);
            if (atZero >= 0) return 0;
            double root = Solve(scale, atZero < 0);
            if (!double.IsNaN(root)) return root;

            // The search may have stepped over a hump or a pole, such as van der Waals' at the covolume. Creep up from below.
            for (double x = scale / 1024; x < 1024 * scale; x *= 1.0625)
                if (probe.At(x) >= 0) return Solve(x, atZero < 0);
            return double.NaN;
        }

        // The body is negative at low, and positive or undefined at high.
        private double Solve(double x, bool lowIsNegative)
        {
            double low = 0;
            double high = double.PositiveInfinity;
            double lastStep = high;
            double stepBefore = high;
            bool highIsPositive = false;
            for (int i = 0; i < MostSteps && x < 1e300; i++)
            {
                double value = probe.At(x);
                double slope = probe.Second;
                if (value == 0) return x;
                if (value < 0)
                {
                    low = x;
                    lowIsNegative = true;
                }
                else
                {
                    high = x;
                    highIsPositive = value > 0;
                }

                double step = slope > 0 && double.IsFinite(slope) ? value / slope : double.NaN;
                double next = x - step;
                if (Math.Abs(step) <= RoundOff * x) return next;
                bool impatient = i >= PatientSteps && i % 2 == 0;
                if (double.IsInfinity(high))
                {
                    if (impatient || !(next < 4 * x)) next = 4 * x;
                }
                else if (Math.BitIncrement(low) >= high)
                {
                    return lowIsNegative && highIsPositive ? high : double.NaN;
                }
                else if (impatient)
                {
                    next = Doubles.Halfway(low, high);
                }
                else if (!(next > low && next < high && Math.Abs(step) < 0.5 * stepBefore))
                {
                    next = low + 0.5 * (high - low);
                }

                stepBefore = lastStep;
                lastStep = Math.Abs(next - x);
                x = next;
            }

            return double.NaN;
        }
    }
}
