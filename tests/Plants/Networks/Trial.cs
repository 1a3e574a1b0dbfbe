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
        RunResult run = Run(plant.Yaml()), shuffled = Run(plant.Yaml(shuffle: 1));
        return Unsound(plant, run, 1e-10) ?? Unsound(plant, shuffled, 1e-10) ?? Differs(plant, run, shuffled, 1e-6);
    }

    public static string Harsh(HarshPlant plant)
    {
        RunResult run = Run(plant.Yaml());
        if (Unsound(plant, run, 1e-9) is { } fault) return fault;
        RunResult tight = Run(plant.Yaml(), "1e-9");
        return Unsound(plant, tight, 1e-9) is { } tightFault ? $"at rtol 1e-9: {tightFault}" : Differs(plant, run, tight, Agreement);
    }

    private static string Unsound(RandomPlant plant, RunResult run, double closure)
    {
        if (run.Status != RunStatus.Done) return run.Problem;
        if (!(run.Balance.Closure < closure)) return $"closure {run.Balance.Closure:g2} after {run.Solver.Steps} steps";
        if (run.Balance.Plant.Any(line => line.Spilled < -1e-6 * (line.Initial + Math.Abs(line.In)) - 1e-12)) return "less than nothing spilled";
        foreach (Output output in run.Outputs)
        {
            if (!output.Values.All(double.IsFinite)) return $"{output.Name} is not finite";
            if (output.Min < -1e-9 * Size(plant, output)) return $"{output.Name} falls to {output.Min:g3}";
        }

        return null;
    }

    private static string Differs(RandomPlant plant, RunResult run, RunResult other, double allowed)
    {
        foreach (Output output in run.Outputs)
        {
            double gap = output.Values.Zip(other[output.Name].Values, (a, b) => Math.Abs(a - b)).Max() / Size(plant, output);
            if (gap > allowed) return $"{output.Name} differs by {gap:g2}";
        }

        return null;
    }

    private static double Size(RandomPlant plant, Output output) => Math.Max(plant.Typical[output.Name], output.Max);
}
