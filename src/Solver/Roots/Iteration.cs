namespace Flowsheet.Solver.Roots;

/// <summary>The points that a method went through, and how it ended.</summary>
internal sealed class Iteration(double[] guess, bool keepsTrace = false)
{
    public const string NoValue = "the equations have no value at the point that it reached";
    public const string Singular = "the Jacobian is singular at the point that it reached";
    public const string Stalled = "no step in its direction brings it nearer to a root";

    /// <summary>The last point.</summary>
    public double[] X { get; private set; } = guess;

    /// <summary>The guess, and then each iterate if they are kept.</summary>
    public List<double[]> Trace { get; } = [guess];

    public int Count { get; private set; }

    /// <summary>A clause that says why it failed; null if it found a root.</summary>
    public string? Fault { get; private set; }

    public void MoveTo(double[] next)
    {
        X = next;
        Count++;
        if (keepsTrace) Trace.Add(next);
    }

    /// <summary>
    /// Ends at a root. A last step that is within the tolerance is taken, but is not worth a row of the trace.
    /// </summary>
    public Iteration Finish(RootProblem problem, double[]? step = null)
    {
        if (step is not null && problem.Length(step, X) <= RootProblem.Tolerance) X = problem.LastStep(X, step);
        Fault = null;
        return this;
    }

    public Iteration Fail(string why)
    {
        Fault = why;
        return this;
    }

    public Iteration GiveUp() => Fail(FormattableString.Invariant($"it has not converged after {Count:N0} iterations"));
}
