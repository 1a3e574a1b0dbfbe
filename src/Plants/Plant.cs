using System.Collections.Concurrent;
using System.Diagnostics;
using Flowsheet.Analysis;
using Flowsheet.Assembly;
using Flowsheet.Graph;
using Flowsheet.Running;
using Flowsheet.Solver.Running;
using Flowsheet.Studies;
using Flowsheet.Studies.Fits;
using Flowsheet.Studies.Sweeps;

namespace Flowsheet;

/// <summary>
/// A flowsheet that has been read and compiled. It does not change, and may be used many times and on several threads
/// at once.
/// </summary>
public sealed partial class Plant
{
    private readonly CompiledPlant asWritten;

    // For each set of names that a run has given new values, the plant compiled with those left open.
    private ConcurrentDictionary<string, Lazy<CompiledPlant>>? withInputs;

    private Plant(PlantSource source, long began)
    {
        Source = source;
        Model = source.Compile();
        asWritten = new CompiledPlant(Model, Stopwatch.GetElapsedTime(began));
    }

    /// <summary>The file's <c>name</c>, or else the name of the file.</summary>
    public string Name => Source.Label(FileFormat.Name) ?? Path.GetFileNameWithoutExtension(Source.Path);

    public string? Description => Source.Label(FileFormat.Description);

    /// <summary>The flowsheet as it was read.</summary>
    public string SourceText => Source.Text;

    /// <summary>The full paths of the flowsheet and of the tables, types and data that it names.</summary>
    public IReadOnlyList<string> Files => field ??= InputFiles.Of(Source);

    /// <summary>The unit of <c>simulation.end</c>, in which every time is reported.</summary>
    public string TimeUnit => Model.Simulation.TimeUnit.Text;

    /// <summary>The outputs, in the order of a row.</summary>
    public IReadOnlyList<OutputColumn> Columns => field ??= Model.Outputs.ConvertAll(output => new OutputColumn
    {
        Name = output.Name,
        Unit = output.Unit.Text,
        Kind = output.Unit.Dimension.Kind,
    });

    public PlantLayout Layout => field ??= PlantGraph.Layout(Model);

    internal PlantSource Source { get; }

    internal PlantModel Model { get; }

    /// <exception cref="FlowsheetException">The file is missing or wrong.</exception>
    public static Plant Load(string path, LoadOptions? options = null)
    {
        long began = Stopwatch.GetTimestamp();
        return new Plant(PlantSource.FromFile(path, options ?? new()), began);
    }

    /// <summary>
    /// Reads a flowsheet from text. Messages name <paramref name="path"/>, and tables are found beside it.
    /// </summary>
    /// <exception cref="FlowsheetException">The text is wrong.</exception>
    public static Plant Parse(string yaml, LoadOptions? options = null, string path = "flowsheet.yaml")
    {
        long began = Stopwatch.GetTimestamp();
        return new Plant(PlantSource.FromText(yaml, path, options ?? new()), began);
    }

    /// <summary>The JSON Schema with which editors complete and check a flowsheet.</summary>
    public static string JsonSchema() => Reference.Schema.Text();

    /// <summary>Simulates the plant from its start to its end.</summary>
    /// <exception cref="FlowsheetException">
    /// There is no <c>simulation.end</c> or no consistent start, or the state does not fit.
    /// </exception>
    /// <exception cref="OptionException">A name or a value in <see cref="RunOptions.Set"/> is wrong.</exception>
    public RunResult Run(RunOptions? options = null)
    {
        options ??= new();
        CompiledPlant compiled = options.Set.Count == 0 ? asWritten : WithInputs(options.Set.Keys);
        RunSettings settings = compiled.Settings(options.Set);
        if (options.StartFrom is { } state) settings = state.CarryOn(compiled.Model, settings);

        Runner runner = compiled.RentRunner();
        RunResult result = runner.Run(settings, options, compiled.SetupTime);
        if (options.KeepFinalState && result.Status != RunStatus.Failed)
            result.FinalState = PlantState.Of(compiled.Model, runner.Simulation);
        compiled.Return(runner);
        return result;
    }

    /// <summary>
    /// Finds the initial values and reads the file's studies, without running, and tells how the plant was understood.
    /// </summary>
    /// <exception cref="FlowsheetException">
    /// The start is inconsistent, or the <c>sweep</c> or <c>fit</c> is wrong.
    /// </exception>
    public CheckResult Check() => InputCheck.Complete(Explain(), Source, Model);

    /// <summary>Finds steady states, and judges their stability.</summary>
    /// <exception cref="FlowsheetException">
    /// The plant has no consistent start, or the method does not suit it.
    /// </exception>
    /// <exception cref="OptionException">An option is wrong, or two do not go together.</exception>
    public SteadyResult Steady(SteadyOptions? options = null) => SteadyRequest.Answer(Source, Model, options ?? new());

    /// <summary>Gives the linear model, from exact derivatives.</summary>
    /// <exception cref="FlowsheetException">The plant is too large, or has no consistent start.</exception>
    /// <exception cref="OptionException">An input or the time is wrong.</exception>
    public LinearizeResult Linearize(LinearizeOptions? options = null) =>
        new Linearization(Source, Model, options ?? new()).Run();

    /// <summary>Estimates the true error of a run, output by output.</summary>
    /// <exception cref="FlowsheetException">The plant cannot be run.</exception>
    /// <exception cref="OptionException">The accepted error is not above zero.</exception>
    public VerifyResult Verify(VerifyOptions? options = null) => new Verification(Model, options ?? new()).Run();

    /// <summary>Runs the cases of the file's <c>sweep</c>.</summary>
    /// <exception cref="FlowsheetException">
    /// The section is missing or wrong, or another sweep is using its case files.
    /// </exception>
    /// <exception cref="OptionException">
    /// The folder holds the cases of another flowsheet, or options do not go together.
    /// </exception>
    /// <exception cref="IOException">The folder cannot be written.</exception>
    public SweepResult Sweep(SweepOptions? options = null) => SweepRequest.Answer(Source, Model, options ?? new());

    /// <summary>Estimates the parameters that the file's <c>fit</c> names, from its data.</summary>
    /// <exception cref="FlowsheetException">The section is missing or wrong, or its data are.</exception>
    public FitResult Fit(FitOptions? options = null) => new Fitter(new FitPlan(Source, Model), options ?? new()).Run();

    /// <summary>Also finds the initial values, since they can contradict a constraint.</summary>
    internal Explanation Explain()
    {
        RunSettings fromGivenValues = Model.Settings() with { Prelude = null };
        var simulation = new Simulation(Model.System);
        Failure? failure = simulation.Begin(fromGivenValues, null);
        if (failure is { BlamesInput: true }) throw Model.Fault(failure);
        return new Explainer(Model, simulation.Workspace).Explain();
    }

    private CompiledPlant WithInputs(IEnumerable<string> names)
    {
        string[] sorted = [.. names.Order(StringComparer.Ordinal)];
        var known = LazyInitializer.EnsureInitialized(ref withInputs, () => new());
        return known.GetOrAdd(string.Join('\n', sorted), _ => new(() => Compile(sorted))).Value;
    }

    private CompiledPlant Compile(string[] inputs)
    {
        long began = Stopwatch.GetTimestamp();
        PlantModel model = Source.CompileWithInputs(inputs, nameof(RunOptions.Set));
        return new CompiledPlant(model, Stopwatch.GetElapsedTime(began));
    }
}
