namespace Flowsheet.Cli.Writing;

/// <summary>The file of <c>--save-state</c>. It is drafted before the run, which proves that it can be written.</summary>
internal sealed class StateDraft : IDisposable
{
    private readonly string path;
    private readonly OutputFolder folder;
    private readonly TextWriter draft;

    public StateDraft(string path)
    {
        this.path = path;
        folder = OutputFolder.Around(path);
        draft = folder.Create(Path.GetFileName(path));
    }

    /// <summary>Puts the run's final state in place, if it has one, and says what was done.</summary>
    public string Save(RunResult result)
    {
        if (result.FinalState is not { } state)
            return $"A run that fails has no state to carry on from, so {path} was not written.";

        draft.Write(state.ToJson());
        folder.Commit();
        return $"Saved the state at {Figures.Short(result.EndTime)} {result.TimeUnit} in {path}";
    }

    public void Dispose() => folder.Dispose();
}
