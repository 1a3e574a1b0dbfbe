using Flowsheet.Assembly;
using Flowsheet.Binding;
using Flowsheet.Reading;
using Flowsheet.Reading.Text;
using Flowsheet.Reading.Yaml;
using Flowsheet.Solver;
using Flowsheet.Solver.Modeling;
using Flowsheet.Units;

namespace Flowsheet.Running;

/// <summary>
/// A flowsheet as it was read, from which any number of models can be compiled, on any thread.
/// Each gets its own diagnostics, so that a fault found for one is not held against the next.
/// </summary>
internal sealed class PlantSource
{
    private readonly Diagnostics fromReading;

    private PlantSource(
        string path,
        string text,
        Mapping tree,
        Diagnostics fromReading,
        UnitType[] types,
        string setLabel)
    {
        Path = path;
        Text = text;
        Tree = tree;
        Types = types;
        SetLabel = setLabel;
        this.fromReading = fromReading;
    }

    public string Path { get; }

    public string Text { get; }

    /// <summary>With the values of <see cref="LoadOptions.Set"/> in place.</summary>
    public Mapping Tree { get; }

    /// <summary>The unit types written in C#.</summary>
    public UnitType[] Types { get; }

    public string SetLabel { get; }

    /// <exception cref="FlowsheetException">It is missing, or is not YAML.</exception>
    public static PlantSource FromFile(string path, LoadOptions options)
    {
        var diagnostics = new Diagnostics();
        string? text = TextFile.Read(path, diagnostics);
        if (text is null) diagnostics.ThrowIfErrors();
        return Read(text ?? "", path, options, diagnostics);
    }

    /// <exception cref="FlowsheetException">It is not YAML.</exception>
    public static PlantSource FromText(string text, string path, LoadOptions options)
    {
        var diagnostics = new Diagnostics();
        diagnostics.AddSource(path, text);
        return Read(text, path, options, diagnostics);
    }

    /// <param name="tunables">Parameters, or fields as <c>UNIT.field</c>, that runs may differ in.</param>
    /// <param name="extend">Adds to the equations before they are reduced.</param>
    /// <exception cref="FlowsheetException">The file is wrong.</exception>
    public PlantModel Compile(IEnumerable<string>? tunables = null, Action<EquationSystem>? extend = null) =>
        PlantModel.From(Tree, fromReading.Copy(), Types, tunables ?? [], extend);

    /// <summary>Compiles with tunables that a caller named, in the option called <paramref name="option"/>.</summary>
    /// <exception cref="OptionException">One of them is not a constant of the file.</exception>
    public PlantModel CompileWithInputs(IReadOnlyList<string> names, string option)
    {
        PlantModel model = Compile(names);
        if (names.FirstOrDefault(name => model.TunableNamed(name) is null) is not { } unknown) return model;

        string? meant = Suggest.Closest(unknown, model.Build.Top.Parameters.Keys);
        string fix = meant is null
            ? "Name a parameter, or a UNIT.field that the file gives a constant value."
            : $"Did you mean '{meant}'?";
        throw new OptionException(option, $"cannot take '{unknown}': the file has no such constant", fix);
    }

    /// <summary>The same flowsheet with one more value set.</summary>
    public PlantSource With(string name, string value)
    {
        Diagnostics diagnostics = fromReading.Copy();
        Mapping tree = Overrides.Apply(Tree, new Dictionary<string, string> { [name] = value }, SetLabel, diagnostics);
        return new PlantSource(Path, Text, tree, diagnostics, Types, SetLabel);
    }

    /// <summary>A section whose keys can be read before there is a model to read its values in.</summary>
    public YamlSetting Section(Field section)
    {
        var build = new Build(fromReading.Copy(), []);
        return new YamlSetting(FileFormat.Flowsheet, "", Tree.At, Tree, build.Top)[section];
    }

    /// <summary>Whether what stands at this position came from <see cref="LoadOptions.Set"/>.</summary>
    public bool WasSet(SourcePosition at) =>
        at.File != Path && at.File.StartsWith(SetLabel + " ", StringComparison.Ordinal);

    /// <summary>The text of a top-level key; null if it has none.</summary>
    public string? Label(Field key) => Tree[key.Name] is Scalar { Text.Length: > 0 } label ? label.Text.Trim() : null;

    private static PlantSource Read(string text, string path, LoadOptions options, Diagnostics diagnostics)
    {
        Node? root = YamlReader.Read(text, path, diagnostics);
        if (root is not Mapping tree)
        {
            diagnostics.ThrowIfErrors();
            throw diagnostics.Alone(
                root?.At ?? new SourcePosition(path, 1, 1),
                "This is not a flowsheet: it has no keys such as 'units'.",
                "'flowsheet examples' lists files to start from.");
        }

        tree = Overrides.Apply(tree, options.Set, options.SetLabel, diagnostics);
        return new PlantSource(path, text, tree, diagnostics, [.. options.Types], options.SetLabel);
    }
}
