namespace Flowsheet.Units.Numerics;

/// <summary>Where the equations leave the textbook to stay solvable. A threshold that only one file needs is named there.</summary>
internal static class Thresholds
{
    /// <summary>
    /// What is drawn through a port is throttled over this last depth of liquid above it, in m. It is thinner than any
    /// level that matters, and thick enough to resolve under a tank 100 m up.
    /// </summary>
    public const double Film = 1e-7;

    /// <summary>A law whose slope would be infinite at zero is straight within this head, in m: as thin as the film.</summary>
    public const double SmoothingHead = 1e-7;

    /// <summary>A step resolves a driving pressure down to this fraction of the smoothing, or a flow would chatter about zero.</summary>
    public const double ResolvedOfSmoothing = 0.01;

    /// <summary>This fraction of a stream's nominal flow is what round-off can leave where nothing flows.</summary>
    public const double NoFlow = 1e-9;

    /// <summary>Keeps a quotient finite where both its parts are zero.</summary>
    public const double LeastDivisor = 1e-300;

    /// <summary>A bound that nothing reaches.</summary>
    public const double Unbounded = 1e300;

    /// <summary>Two values that the user wrote as equal may differ by this fraction, from the conversion of their units.</summary>
    public const double SameAsWritten = 1e-9;
}
