using System.Diagnostics;
using Flowsheet.Assembly;
using Flowsheet.Graph;
using Flowsheet.Reading;
using Flowsheet.Reading.Text;
using Flowsheet.Reading.Yaml;
using Flowsheet.Running;
using Flowsheet.Solver;
using Flowsheet.Solver.Running;
using Flowsheet.Units;

namespace Flowsheet;

/// <summary>A flowsheet that has been read and checked. It may be run many times, and on several threads at once.</summary>
public sealed partial class Plant
{
    private readonly Mapping tree;
    private readonly Diagnostics diagnostics;
    private readonly UnitType[] addedTypes;
    private readonly TimeSpan setupTime;
    private Runner? idleRunner;
    private PlantLayout? layout;

    private Plant(string? text, string path, LoadOptions? options, Diagnostics diagnostics, long began)
    {
        Node? root = text is null ? null : YamlReader.Read(text, path, diagnostics);
        if (root is not Mapping && !diagnostics.HasErrors)
            diagnostics.Error(root?.At ?? new SourcePosition(path, 1, 1), "This is not a flowsheet: it has no keys such as 'units'.",
                "'flowsheet examples' lists files to start from.");
        if (root is not Mapping) diagnostics.ThrowIfErrors();
        (SourceText, Path, this.diagnostics, addedTypes) = (text!, path, diagnostics, [.. options?.Types ?? []]);
        tree = options is null ? (Mapping)root! : Overrides.Apply((Mapping)root!, options.Set, diagnostics);
        Model = new PlantModel(tree, diagnostics, addedTypes, []);
        setupTime = Stopwatch.GetElapsedTime(began);
    }

    /// <summary>The file's <c>name</c>, or else the name of the file.</summary>
    public string Name => Label(FileFormat.Name) ?? System.IO.Path.GetFileNameWithoutExtension(Path);

    public string? Description => Label(FileFormat.Description);

    internal string Path { get; }

    internal string SourceText { get; }

    internal PlantModel Model { get; }

    internal string TimeUnit => Model.Simulation.TimeUnit.Text;

    internal IReadOnlyList<Column> Columns =>
        field ??= Model.Outputs.ConvertAll(output => new Column(output.Name, output.Unit.Text, output.Unit.Dimension.Kind));

    internal PlantLayout Layout => layout ??= PlantGraph.Layout(Model);

    /// <exception cref="FlowsheetException">The file is missing or wrong.</exception>
    public static Plant Load(string path, LoadOptions? options = null)
    {
        long began = Stopwatch.GetTimestamp();
        var diagnostics = new Diagnostics();
        return new Plant(TextFile.Read(path, diagnostics), path, options, diagnostics, began);
    }

    /// <summary>Reads a flowsheet from text. Messages name <paramref name="path"/>, and tables are found beside it.</summary>
    /// <exception cref="FlowsheetException">The text is wrong.</exception>
    public static Plant Parse(string yaml, LoadOptions? options = null, string path = "flowsheet.yaml")
    {
        var diagnostics = new Diagnostics();
        diagnostics.AddSource(path, yaml);
        return new Plant(yaml, path, options, diagnostics, Stopwatch.GetTimestamp());
    }

    /// <exception cref="FlowsheetException">The flowsheet has no <c>simulation.end</c>, or no consistent start.</exception>
    public RunResult Run(RunOptions? options = null)
    {
        Runner runner = Interlocked.Exchange(ref idleRunner, null) ?? new Runner(Model);
        RunResult result = runner.Run(Model.Settings(), options ?? new RunOptions(), setupTime);
        idleRunner = runner;
        return result;
    }

    /// <summary>The same plant, compiled again with these parameters or fields left as slots.</summary>
    internal PlantModel WithTunables(IEnumerable<string> names) => new(tree, diagnostics, addedTypes, names);

    /// <summary>Also finds the initial values, since they can contradict a constraint.</summary>
    internal Explanation Explain()
    {
        if (new Simulation(Model.System).Begin(Model.Settings() with { Prelude = null }, null) is { BlamesInput: true } failure) throw Model.Fault(failure);
        CheckStudies();
        return new Explainer(Model).Explain();
    }

    private string? Label(Field key) => tree[key.Name] is Scalar { Text.Length: > 0 } label ? label.Text.Trim() : null;
}
