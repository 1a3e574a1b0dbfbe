namespace Flowsheet.Solver.Integration;

internal enum StepOutcome
{
    Taken,

    /// <summary>No step that time can resolve meets the tolerance.</summary>
    TooSmall,

    /// <summary>The model has no value just ahead, or a fixed step has led to numbers that are not finite.</summary>
    Undefined,

    /// <summary>An implicit method with a fixed step found no solution.</summary>
    NotConverged,
}

/// <summary>One method of integration. A step allocates nothing. Time starts again at 0 with each restart.</summary>
internal interface IStepper
{
    /// <summary>The method that took the last step.</summary>
    string Method { get; }

    /// <summary>Whether the last step is short for its accuracy, so that fewer samples describe it.</summary>
    bool IsMultistep { get; }

    /// <summary>The end of the last step.</summary>
    double Time { get; }

    ReadOnlySpan<double> State { get; }

    /// <summary>The state that most limited the last attempt, or -1.</summary>
    int WorstState { get; }

    /// <summary>Forgets all that earlier runs have taught it, so that the next run repeats a fresh one exactly.</summary>
    void Reset();

    /// <summary>Starts at time 0 with totals of 0. It may keep what it has learnt of step size and stiffness.</summary>
    /// <param name="y">The states.</param>
    /// <param name="span">How far the run has yet to go, as a scale for the first step.</param>
    /// <param name="stiff">Whether the system is known to be very stiff now.</param>
    void Restart(ReadOnlySpan<double> y, double span, bool stiff);

    /// <summary>Takes one accepted step. It ends before <paramref name="limit"/>, or with Time exactly equal to it.</summary>
    StepOutcome Step(double limit);

    /// <summary>Goes back to the start of the last step, which then counts as rejected.</summary>
    void Retract();

    /// <summary>Proposes no longer a step than this for the next.</summary>
    void Shorten(double longest);

    /// <summary>The states at a time within the last step.</summary>
    void Interpolate(double t, Span<double> y);

    /// <summary>
    /// Adds the totals from the restart up to a time within the last step. Any linear relation between
    /// f and F holds to round-off between these and <see cref="Interpolate"/>.
    /// </summary>
    void AddTotals(double t, Span<double> totals);

    /// <summary>The same totals, in place of what the span holds.</summary>
    void ReadTotals(double t, Span<double> totals);
}

/// <summary>The work of one run. Steppers add to it.</summary>
internal sealed class WorkCount
{
    public long Steps { get; set; }

    public long Rejected { get; set; }

    public long Evaluations { get; set; }

    public long Jacobians { get; set; }

    public long Factorizations { get; set; }

    public void Reset() => Steps = Rejected = Evaluations = Jacobians = Factorizations = 0;
}
