namespace Flowsheet.Binding;

/// <summary>A named value, worked out when first used, so that parameters may be written in any order.</summary>
internal sealed class Parameter(string name, YamlSetting setting, Func<Typed> evaluate)
{
    private const int LongestCircleShown = 12;

    private Typed? value;

    public string Name { get; } = name;

    public YamlSetting Setting { get; } = setting;

    public Typed Value
    {
        get
        {
            if (value is not null) return value;
            if (!Open.TryAdd(this, Name)) return ReportCircle();
            value = evaluate();
            Open.RemoveAt(Open.Count - 1);
            return value;
        }
    }

    private OrderedDictionary<Parameter, string> Open => Setting.Scope.Build.OpenParameters;

    private Typed ReportCircle()
    {
        int first = Open.IndexOf(this);
        string circle = string.Join(" -> ", Open.Values.Skip(first).Take(LongestCircleShown));
        if (Open.Count - first > LongestCircleShown) circle += " -> ...";
        Setting.Error($"These parameters depend on each other in a circle: {circle} -> {Name}.",
            "Give one of them a value of its own.");
        return Typed.Faulty;
    }
}
