namespace Flowsheet.Solver.Integration;

/// <summary>A method that <see cref="AutoStepper"/> may choose, made on first use, and its record in this run.</summary>
internal sealed class Contender(Func<Stepper> create)
{
    private Stepper? _stepper;
    private int _losses;
    private double _retryAt, _losingPrice;

    public Stepper Stepper => _stepper ??= create();

    public void Reset()
    {
        _stepper?.Reset();
        (_losses, _retryAt, _losingPrice) = (0, 0, 0);
    }

    /// <summary>Whether it has waited long enough since it lost, or the price of a unit of time has since risen far above its own.</summary>
    public bool MayTry(double spent, double price) => spent >= _retryAt || price > 3 * _losingPrice;

    /// <summary>Each loss doubles its wait, so that trials take a dwindling share of a run.</summary>
    public void Lose(double spent, double costOfTrial, double price) =>
        (_retryAt, _losingPrice) = (spent + Math.ScaleB(8 * costOfTrial, _losses++), price);

    public void Win() => _losses = Math.Max(_losses - 1, 0);
}
