namespace Flowsheet.Solver.Running;

/// <summary>
/// The states that count as 0 while they are negative, as <see cref="TraceWatch"/> decides. Formulas see them raised.
/// The method and the balance keep their true values.
/// </summary>
internal sealed class Floors(Workspace workspace)
{
    /// <summary>For each such state, its true value if it was raised at the present point, and otherwise 0.</summary>
    private readonly Dictionary<int, double> beneath = [];

    public int Count => beneath.Count;

    public bool Has(int state) => beneath.ContainsKey(state);

    public void Add(int state) => beneath.TryAdd(state, 0);

    public bool Remove(int state) => beneath.Remove(state);

    public void Clear() => beneath.Clear();

    /// <summary>With the true states in the workspace.</summary>
    public void Raise()
    {
        if (beneath.Count == 0) return;
        foreach (int state in beneath.Keys)
        {
            beneath[state] = Math.Min(workspace.State[state], 0);
            workspace.State[state] -= beneath[state];
        }

        workspace.Moved();
    }

    /// <summary>Puts the true states back, but for any that an event has set since.</summary>
    public void Lower()
    {
        if (beneath.Count == 0) return;
        foreach (var (state, value) in beneath)
            if (workspace.State[state] == 0) workspace.State[state] = value;
        workspace.Moved();
    }
}
