namespace Flowsheet.Solver.Integration;

/// <summary>
/// What a method integrates: states y' = f(t, y), and running totals Q' = F(t, y) on which nothing depends.
/// Between two restarts it is smooth, apart from kinks.
/// </summary>
internal interface IOdeSystem
{
    /// <summary>The number of states, n. It may be 0.</summary>
    int States { get; }

    int Totals { get; }

    /// <summary>Built on first use, which an explicit method should avoid.</summary>
    JacobianPattern Pattern { get; }

    double RelativeTolerance { get; }

    /// <summary>For each state, above 0. It may change between steps.</summary>
    ReadOnlySpan<double> AbsoluteTolerance { get; }

    /// <summary>
    /// For each total, writes 1 over the error that a step may make in it, or leaves 0 if any will do. Only a multistep
    /// method asks, since its order must suit the totals too. The caller checks the totals of the others after each step.
    /// </summary>
    void WeighTotals(Span<double> weights)
    {
    }

    /// <summary>
    /// Writes f, then F. False if the model has no value here; results may also be NaN. Either rejects the step.
    /// </summary>
    bool Rates(double t, ReadOnlySpan<double> y, Span<double> rates);

    /// <summary>Writes the finite entries of the Jacobian, laid out as <see cref="JacobianPattern"/> says.</summary>
    bool Linearize(double t, ReadOnlySpan<double> y, Span<double> entries);

    /// <summary>
    /// The error of the step as the system judges it, where 1 is just acceptable; never less than
    /// <paramref name="stateError"/>. Called for a step whose states passed, with its end and its error estimate.
    /// </summary>
    double StepError(double t, ReadOnlySpan<double> y, ReadOnlySpan<double> error, double stateError);

    /// <summary>
    /// For each state whose rate is identically a constant combination of F, overwrites its change with that combination
    /// of these changes of the totals; leaves the others. False if the system does not offer this.
    /// It lets a method refine away the round-off of its linear solves, which a small vessel beside a large one would show.
    /// </summary>
    bool ImplyChanges(ReadOnlySpan<double> totals, Span<double> changes) => false;
}

/// <summary>
/// Where the Jacobian has entries. To keep it sparse, the system may have auxiliary unknowns z, which it
/// solves by itself from 0 = g(t, y, z) in every evaluation. Rows are f, g, F; columns are y, z, t.
/// The true df/dy is the Schur complement, so a method solves [I - c f_y, -c f_z; g_y, g_z].
/// A diagonal entry may be absent.
/// </summary>
/// <param name="States">The number of rows of f and columns of y.</param>
/// <param name="Auxiliaries">The number of rows of g and columns of z. The column of t is States + Auxiliaries.</param>
/// <param name="RowStarts">Compressed rows: row i has the entries from RowStarts[i] up to RowStarts[i + 1].</param>
/// <param name="Columns">The column of each entry, ascending within a row.</param>
internal sealed record JacobianPattern(int States, int Auxiliaries, int[] RowStarts, int[] Columns);
