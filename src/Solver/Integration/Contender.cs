namespace Flowsheet.Solver.Integration;

/// <summary>A method that <see cref="AutoStepper"/> may choose, made on first use, and its record in this run.</summary>
internal sealed class Contender(Func<Stepper> create)
{
    /// <summary>After a first loss it waits until the run has spent this many times the cost of that trial.</summary>
    private const double FirstWait = 8;

    /// <summary>It need not wait once the run's price is this many times the price at which it lost.</summary>
    private const double ChangedPrice = 3;

    private Stepper? stepper;
    private int losses;
    private double retryAt;
    private double losingPrice;

    public Stepper Stepper => stepper ??= create();

    public void Reset()
    {
        stepper?.Reset();
        losses = 0;
        retryAt = 0;
        losingPrice = 0;
    }

    public bool MayTry(double spent, double price) => spent >= retryAt || price > ChangedPrice * losingPrice;

    /// <summary>Each loss doubles its wait, so that trials take a dwindling share of a run.</summary>
    public void Lose(double spent, double costOfTrial, double price)
    {
        retryAt = spent + Math.ScaleB(FirstWait * costOfTrial, losses);
        losingPrice = price;
        losses++;
    }

    public void Win() => losses = Math.Max(losses - 1, 0);
}
