using Flowsheet.Assembly;
using Flowsheet.Solver.Running;

namespace Flowsheet.Running;

/// <summary>Takes rows, frames, events and warnings from a run, and puts them in reporting units.</summary>
internal sealed class Recorder : IRunObserver
{
    private readonly PlantModel model;
    private readonly RunOptions options;
    private readonly double[] row;

    public Recorder(PlantModel model, RunOptions options)
    {
        (this.model, this.options) = (model, options);
        row = new double[model.Outputs.Count];
        Columns = Array.ConvertAll(options.KeepRows ? row : [], _ => new List<double>());
        Warnings = [.. model.Warnings];
    }

    public List<double> Times { get; } = [];

    public List<double>[] Columns { get; }

    public List<RunEvent> Events { get; } = [];

    public List<Frame> Frames { get; } = [];

    public List<string> Warnings { get; }

    /// <summary>A time in the reporting unit, without the round-off of the conversion: 0.3, not 0.30000000000000004.</summary>
    public double Shown(double seconds)
    {
        double time = model.Simulation.TimeUnit.FromSi(seconds);
        return double.IsInteger(time) || Math.Abs(time) is not (> 1e-12 and < 1e15) ? time : (double)(decimal)time;
    }

    public string Moment(double seconds) => FormattableString.Invariant($"t = {Shown(seconds):g8} {model.Simulation.TimeUnit.Text}");

    public void Row(double time, ReadOnlySpan<double> outputs)
    {
        Convert(outputs, row);
        options.OnRow?.Invoke(Shown(time), row);
        if (!options.KeepRows) return;
        Times.Add(Shown(time));
        for (int i = 0; i < row.Length; i++) Columns[i].Add(row[i]);
    }

    /// <summary>Takes the units' levels, the streams' flows and the outputs.</summary>
    public void Frame(double time, ReadOnlySpan<double> values)
    {
        int units = model.Units.Count, streams = model.Streams.Count;
        var outputs = new double[row.Length];
        Convert(values[(units + streams)..], outputs);
        Frames.Add(new Frame(Shown(time), values[..units].ToArray(), values.Slice(units, streams).ToArray(), outputs));
    }

    public void Event(double time, string name)
    {
        Events.Add(new RunEvent(Shown(time), name));
        options.Log?.Invoke($"{Moment(time)}: {name}");
    }

    public void Warning(double time, string text) => Warnings.Add($"At {Moment(time)}, {text}.");

    private void Convert(ReadOnlySpan<double> outputs, double[] into)
    {
        for (int i = 0; i < into.Length; i++) into[i] = model.Outputs[i].Unit.FromSi(outputs[i]);
    }
}
