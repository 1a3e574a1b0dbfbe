namespace Flowsheet.Solver.Integration;

/// <summary>
/// Where a square-root law meets zero, steps without iteration hop about it for ever, as far as the tolerance lets them.
/// The hops shrink with the step, so a run of ever shorter steps lands on the smoothed part, where long ones are stable.
/// Each time that this does not help, the next try waits longer.
/// </summary>
internal sealed class ChatterWatch
{
    /// <summary>The steps between two looks, until a try has failed.</summary>
    private const int FirstWait = 3;
    private const int WaitGrowth = 4;
    private const int LongestWait = 1 << 20;

    /// <summary>One rough step may be a kink that has been passed. Two running are chatter.</summary>
    private const int SignsOfChatter = 2;

    // Fourteen cuts to 0.6 take the step down about a thousandfold.
    private const int ShortSteps = 14;
    private const double Cut = 0.6;

    /// <summary>The steps that error control needs to grow back.</summary>
    private const int RecoverySteps = 8;

    /// <summary>A step this many times the one that chattered shows that the try has helped.</summary>
    private const double Cured = 10;

    private int sinceLook;
    private int wait = FirstWait;
    private int signs;
    private int busySteps;
    private double stepWhenFound;

    public bool WantsLook => signs > 0 || sinceLook >= wait;

    /// <summary>Whether it is about to cut the steps, is doing so, or has only just let them grow again.</summary>
    public bool IsBusy => signs > 0 || busySteps > 0;

    public void Reset()
    {
        sinceLook = 0;
        wait = FirstWait;
        signs = 0;
        busySteps = 0;
        stepWhenFound = 0;
    }

    public void Report(bool isRough, double h)
    {
        sinceLook = 0;
        signs = isRough ? signs + 1 : 0;
        if (signs < SignsOfChatter) return;

        signs = 0;
        busySteps = ShortSteps + RecoverySteps;
        stepWhenFound = h;
        wait = Math.Min(WaitGrowth * wait, LongestWait);
    }

    /// <summary>The step to take after an accepted one of h, given what error control proposes.</summary>
    public double Limit(double proposed, double h)
    {
        if (h > Cured * stepWhenFound) wait = FirstWait;
        bool isCutting = busySteps > RecoverySteps;
        if (busySteps > 0) busySteps--;
        else sinceLook++;
        return isCutting ? Math.Min(proposed, Cut * h) : proposed;
    }
}
