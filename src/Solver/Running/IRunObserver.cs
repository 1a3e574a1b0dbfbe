namespace Flowsheet.Solver.Running;

/// <summary>Told what a run finds, as it goes. Times are in seconds and values in SI.</summary>
internal interface IRunObserver
{
    void Row(double time, ReadOnlySpan<double> outputs);

    void Event(double time, string name);

    void Warning(double time, string text);
}
