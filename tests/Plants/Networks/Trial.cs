namespace Flowsheet.Tests.Plants.Networks;

/// <summary>What must hold of every random plant. Each check returns the first thing that does not, or null.</summary>
internal static class Trial
{
    /// <summary>Errors of each step add up, so two runs may differ by this many times the default tolerance.</summary>
    private const double Agreement = 100 * 1e-6;

    public static RunResult Run(string yaml, string rtol = "1e-6") =>
        Plant.Parse(yaml, new LoadOptions { Set = { ["simulation.rtol"] = rtol } }).Run(new RunOptions { TimeLimit = TimeSpan.FromSeconds(120) });

    public static string Wet(WetPlant plant)
    {
        RunResult run = Run(plant.Yaml());
        RunResult shuffled = Run(plant.Yaml(shuffle: 1));
        return Unsound(run, 1e-10) ?? Negative(plant.Typical, run)
            ?? Unsound(shuffled, 1e-10) ?? Negative(plant.Typical, shuffled)
            ?? Differs(plant.Typical, run, shuffled, 1e-6);
    }

    public static string Harsh(HarshPlant plant) => Harsh(plant.Yaml(), plant.Typical);

    /// <param name="yaml">The plant.</param>
    /// <param name="typical">The size that each output is measured against, at least.</param>
    public static string Harsh(string yaml, IReadOnlyDictionary<string, double> typical)
    {
        RunResult run = Run(yaml);
        if ((Unsound(run) ?? Negative(typical, run)) is { } fault) return fault;
        RunResult tight = Run(yaml, "1e-9");
        return (Unsound(tight) ?? Negative(typical, tight)) is { } tightFault ? $"at rtol 1e-9: {tightFault}" : Differs(typical, run, tight);
    }

    public static string Unsound(RunResult run, double closure = 1e-9)
    {
        if (run.Status != RunStatus.Done) return run.Problem;
        if (!(run.Balance.Closure < closure)) return $"closure {run.Balance.Closure:g2} after {run.Solver.Steps} steps";
        if (run.Balance.Plant.Any(line => line.Spilled < -1e-6 * (line.Initial + Math.Abs(line.In)) - 1e-12)) return "less than nothing spilled";
        return run.Outputs.FirstOrDefault(output => !output.Values.All(double.IsFinite)) is { } broken ? $"{broken.Name} is not finite" : null;
    }

    public static string Differs(IReadOnlyDictionary<string, double> typical, RunResult run, RunResult other, double allowed = Agreement)
    {
        foreach (Output output in typical.Keys.Select(name => run[name]))
        {
            double gap = output.Values.Zip(other[output.Name].Values, (a, b) => Math.Abs(a - b)).Max() / Size(typical, output);
            if (gap > allowed) return $"{output.Name} differs by {gap:g2}";
        }

        return null;
    }

    private static string Negative(IReadOnlyDictionary<string, double> typical, RunResult run) =>
        run.Outputs.FirstOrDefault(output => output.Min < -1e-9 * Size(typical, output)) is { } low ? $"{low.Name} falls to {low.Min:g3}" : null;

    private static double Size(IReadOnlyDictionary<string, double> typical, Output output) => Math.Max(typical[output.Name], output.Max);
}
