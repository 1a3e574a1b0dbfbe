using Flowsheet.Assembly;
using Flowsheet.Solver.Compiling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units;

namespace Flowsheet.Running;

/// <summary>Makes the frames of a model: each unit's level, each stream's flow, and the outputs.</summary>
internal sealed class FrameReader
{
    private readonly PlantModel model;

    public FrameReader(PlantModel model)
    {
        this.model = model;
        lock (model.Build.Model.Graph)
        {
            Formulas = model.System.Layout.Compile([
                .. model.Units.Select(LevelOf),
                .. model.Streams.Select(stream => stream.ShownFlow),
                .. model.System.Model.Outputs.Select(output => output.Value)]);
        }
    }

    public Formulas Formulas { get; }

    /// <param name="seconds">The time.</param>
    /// <param name="values">Of <see cref="Formulas"/>.</param>
    /// <param name="undefined">The outputs that have no value here.</param>
    public DiagramFrame Read(double seconds, ReadOnlySpan<double> values, IEnumerable<int>? undefined = null)
    {
        int units = model.Units.Count;
        int streams = model.Streams.Count;
        var outputs = new double[model.Outputs.Count];
        model.ToReportingUnits(values[(units + streams)..], outputs);
        foreach (int output in undefined ?? []) outputs[output] = double.NaN;

        return new DiagramFrame
        {
            Time = model.ReportedTime(seconds),
            Levels = values[..units].ToArray(),
            Flows = values.Slice(units, streams).ToArray(),
            Outputs = outputs,
        };
    }

    private static Expr LevelOf(Unit unit) => unit.Level ?? 0;
}
