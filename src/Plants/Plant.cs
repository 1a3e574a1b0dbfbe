namespace Flowsheet;

/// <summary>A flowsheet that has been read and checked.</summary>
public sealed class Plant
{
    /// <summary>The file's <c>name</c>, or else the name of the file.</summary>
    public string Name => throw new NotImplementedException();

    public string? Description => throw new NotImplementedException();

    internal string SourceText => throw new NotImplementedException();

    internal string TimeUnit => throw new NotImplementedException();

    internal IReadOnlyList<Column> Columns => throw new NotImplementedException();

    internal PlantLayout Layout => throw new NotImplementedException();

    /// <exception cref="FlowsheetException">The file is missing or wrong.</exception>
    public static Plant Load(string path, LoadOptions? options = null) => throw new NotImplementedException();

    /// <summary>Reads a flowsheet from text. Messages name <paramref name="path"/>, and tables are found beside it.</summary>
    public static Plant Parse(string yaml, LoadOptions? options = null, string path = "flowsheet.yaml") => throw new NotImplementedException();

    /// <exception cref="FlowsheetException">The flowsheet has no <c>simulation.end</c>, or no consistent start.</exception>
    public RunResult Run(RunOptions? options = null) => throw new NotImplementedException();

    internal Explanation Explain() => throw new NotImplementedException();
}
