using Flowsheet.Assembly;
using Flowsheet.Solver.Running;

namespace Flowsheet.Running;

/// <summary>Takes rows, events and warnings from a run, and puts them in reporting units.</summary>
internal sealed class Recorder : IRunObserver
{
    private readonly PlantModel model;
    private readonly RunOptions options;
    private readonly double[] row;

    public Recorder(PlantModel model, RunOptions options)
    {
        this.model = model;
        this.options = options;
        row = new double[model.Outputs.Count];
        Columns = options.KeepRows ? Array.ConvertAll(row, _ => new List<double>()) : [];
        Warnings = [.. model.Warnings];
    }

    public List<double> Times { get; } = [];

    /// <summary>The rows of each output; none if rows are not kept.</summary>
    public List<double>[] Columns { get; }

    public List<RunEvent> Events { get; } = [];

    public List<DiagramFrame> Frames { get; } = [];

    public List<string> Warnings { get; }

    public void Row(double time, ReadOnlySpan<double> outputs)
    {
        double reportedTime = model.ReportedTime(time);
        model.ToReportingUnits(outputs, row);
        options.OnRow?.Invoke(reportedTime, row);
        if (!options.KeepRows) return;

        Times.Add(reportedTime);
        for (int i = 0; i < row.Length; i++) Columns[i].Add(row[i]);
    }

    public void Event(double time, string name)
    {
        Events.Add(new RunEvent(model.ReportedTime(time), name));
        options.Log?.Invoke($"{model.Moment(time)}: {name}");
    }

    public void Warning(double time, string text) => Warnings.Add(model.Warning(time, text));

    public void MethodChanged(double time, string method) =>
        options.Log?.Invoke($"{model.Moment(time)}: integrating with {method}");
}
