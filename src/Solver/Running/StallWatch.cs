using Flowsheet.Solver.Compiling;
using Flowsheet.Solver.Integration;

namespace Flowsheet.Solver.Running;

/// <summary>
/// Notices a run that has stopped advancing: its steps are far too short ever to finish, they are not growing, and the
/// states are going nowhere. In a fast transient the steps are as short, but the states move.
/// </summary>
internal sealed class StallWatch(Workspace workspace, OdeSystem ode, WorkCount work)
{
    /// <summary>Attempts, rejected ones included.</summary>
    private const int Window = 300;

    private const int StalledWindows = 3;

    /// <summary>Steps times states and totals: an hour or more of work.</summary>
    private const double MostWorkLeft = 2e10;

    /// <summary>What a step costs beside that, counted as so many states.</summary>
    private const int Overhead = 10;

    private readonly double[] statesBefore = new double[ode.States];
    private long attemptsBefore;
    private double timeBefore;
    private double lastAdvance;
    private int stalledWindows;

    /// <summary>The time covered by each attempt of the last window.</summary>
    public double Pace => lastAdvance / Window;

    /// <summary>A loop that had no solution at some attempt of the last window.</summary>
    public CompiledLoop? FailingLoop { get; private set; }

    public void Reset(double time, ReadOnlySpan<double> y)
    {
        stalledWindows = 0;
        lastAdvance = 0;
        BeginWindow(time, y);
    }

    /// <param name="time">The end of the last step.</param>
    /// <param name="y">The states there.</param>
    /// <param name="stop">The next time at which the plant is known to change, and with it perhaps the pace.</param>
    public bool HasStalled(double time, ReadOnlySpan<double> y, double stop)
    {
        if (work.Steps + work.Rejected < attemptsBefore + Window) return false;

        double advance = time - timeBefore;
        double workLeft = (stop - time) / advance * Window * (Overhead + ode.States + ode.Totals);
        bool isSpeedingUp = advance > 2 * lastAdvance && stalledWindows > 0;
        bool isStalled = workLeft > MostWorkLeft && !isSpeedingUp && !HasMoved(y);
        stalledWindows = isStalled ? stalledWindows + 1 : 0;
        lastAdvance = advance;
        BeginWindow(time, y);
        return stalledWindows >= StalledWindows;
    }

    /// <summary>By more than one tolerance for each attempt, which error alone could do.</summary>
    private bool HasMoved(ReadOnlySpan<double> y)
    {
        for (int i = 0; i < y.Length; i++)
        {
            double tolerance = ode.AbsoluteTolerance[i] + ode.RelativeTolerance * Math.Abs(y[i]);
            if (Math.Abs(y[i] - statesBefore[i]) > Window * tolerance) return true;
        }

        return false;
    }

    private void BeginWindow(double time, ReadOnlySpan<double> y)
    {
        attemptsBefore = work.Steps + work.Rejected;
        timeBefore = time;
        y.CopyTo(statesBefore);
        FailingLoop = workspace.FailedLoop;
        workspace.FailedLoop = null;
    }
}
