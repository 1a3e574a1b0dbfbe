using Flowsheet.Assembly;
using Flowsheet.Live;
using Flowsheet.Reading;
using Flowsheet.Reading.Text;
using Flowsheet.Running;
using Flowsheet.Solver;
using Flowsheet.Solver.Running;

namespace Flowsheet;

/// <summary>
/// All that a run remembers at one instant, by name, so that another run can carry on from there.
/// It does not change, and may be used many times and on several threads.
/// </summary>
public sealed class PlantState
{
    private readonly StateFile content;

    /// <summary>What messages call it.</summary>
    private readonly string source;

    private PlantState(StateFile content, string source)
    {
        this.content = content;
        this.source = source;
    }

    /// <summary>The time at which it was saved, in seconds on the run's clock.</summary>
    public double Seconds => content.Time;

    /// <exception cref="FlowsheetException">The file is missing, or is not a state that this version can read.</exception>
    public static PlantState Load(string path)
    {
        var diagnostics = new Diagnostics();
        string? json = TextFile.Read(path, diagnostics);
        diagnostics.ThrowIfErrors();
        return new PlantState(StateFile.Read(json!, path), path);
    }

    /// <summary>Reads what <see cref="ToJson"/> gave.</summary>
    /// <exception cref="FlowsheetException">It is not a state that this version can read.</exception>
    public static PlantState Parse(string json) => new(StateFile.Read(json, "the state"), "the state");

    public string ToJson() => content.ToJson();

    /// <summary>Replaces the file whole, or else leaves it as it was.</summary>
    /// <exception cref="IOException">The file cannot be written.</exception>
    /// <exception cref="UnauthorizedAccessException">Permission is denied.</exception>
    public void Save(string path)
    {
        string unfinished = $"{path}.{Path.GetRandomFileName()}";
        try
        {
            File.WriteAllText(unfinished, ToJson());
            File.Move(unfinished, path, overwrite: true);
        }
        finally
        {
            if (File.Exists(unfinished)) File.Delete(unfinished);
        }
    }

    /// <summary>The state of a run that has begun or finished without a failure.</summary>
    internal static PlantState Of(PlantModel model, Simulation simulation) =>
        new(StateCatalogue.Of(model).Capture(simulation), "the state");

    /// <summary>The rest of a run, from this state to the file's end, with the file's rows.</summary>
    /// <exception cref="FlowsheetException">The state does not fit the plant, or lies outside the run.</exception>
    internal RunSettings CarryOn(PlantModel model, RunSettings run)
    {
        RunSettings rest = Resume(model, run);
        if (Seconds >= run.Start && !Instants.HasReached(Seconds, run.End)) return rest with { Rows = run.Rows.From(Seconds) };

        string message = $"The state was saved at {model.Moment(Seconds)}, but the run";
        throw Seconds < run.Start
            ? model.Fault(model.Simulation.At, $"{message} starts later, at {model.Moment(run.Start)}.", "Leave 'start' as it was.")
            : model.Fault(model.Simulation.At, $"{message} ends at {model.Moment(run.End)}.", "Give 'simulation.end' a later time.");
    }

    /// <summary>Settings that begin at this state. The end and the rows are left as they were.</summary>
    /// <exception cref="FlowsheetException">The state does not fit the plant.</exception>
    internal RunSettings Resume(PlantModel model, RunSettings run)
    {
        var fit = new StateFit(StateCatalogue.Of(model), content, new SourcePosition(source, 0, 0));
        return run with { Start = Seconds, Resume = fit.ResumePoint(), Prelude = (_, workspace) => fit.CheckValues(workspace) };
    }
}
