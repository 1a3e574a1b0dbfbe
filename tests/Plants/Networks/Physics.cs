using static Flowsheet.Tests.Plants.Networks.PassivePlant;

namespace Flowsheet.Tests.Plants.Networks;

/// <summary>What physics requires of a passive plant. Each check returns the first thing that does not hold, or null.</summary>
internal static class Physics
{
    /// <summary>In Pa: a tenth of a millimetre of water, which is 25 times the tolerance on a level of 4 m.</summary>
    private const double LeastDrive = 1;

    /// <summary>In m^3/s: less than any link here passes under <see cref="LeastDrive"/>.</summary>
    private const double NoFlow = 1e-8;

    /// <summary>In m. A tank with less is taken to be dry, and then says nothing of the density in its line.</summary>
    private const double LeastLevel = 2e-5;

    public static string All(int seed)
    {
        var plant = new PassivePlant(seed);
        RunResult run = Trial.Run(plant.Yaml());
        return Trial.Unsound(run) ?? FlowAgainstDrive(plant, run) ?? NotHydrostatic(plant, run) ?? ChangeWithEffect(seed, plant, run);
    }

    public static bool IsAtRest(PassivePlant plant, RunResult run) => plant.Lines.TrueForAll(line => Math.Abs(run[line.Flow].Final) < NoFlow);

    private static string ChangeWithEffect(int seed, PassivePlant plant, RunResult run)
    {
        foreach (Change change in Enum.GetValues<Change>().Where(change => change != Change.None))
        {
            RunResult changed = Trial.Run(new PassivePlant(seed, change).Yaml());
            if ((Trial.Unsound(changed) ?? Trial.Differs(Determined(plant, run), run, changed)) is { } fault) return $"{change}: {fault}";
        }

        return null;
    }

    /// <summary>A junction that hangs from a dry tank is cut off, and has no pressure in particular.</summary>
    private static Dictionary<string, double> Determined(PassivePlant plant, RunResult run)
    {
        bool runsDry = plant.Places.Exists(place => place.Type == "tank" && run[$"{place.Name}.level"].Min < LeastLevel);
        return plant.Typical.Where(output => !(runsDry && output.Key.StartsWith("junction", StringComparison.Ordinal))).ToDictionary();
    }

    private static string FlowAgainstDrive(PassivePlant plant, RunResult run)
    {
        foreach (Line line in plant.Lines)
        {
            foreach (var (row, flow) in run[line.Flow].Values.Index())
            {
                var (least, greatest) = Drive(plant, run, line, row);
                bool isAgainst = (flow > NoFlow && greatest < -LeastDrive) || (flow < -NoFlow && least > LeastDrive);
                if (isAgainst) return $"{line.Flow} is {flow:g3} at {run.Time[row]} s, under a drive of {least:g3} to {greatest:g3} Pa";
            }
        }

        return null;
    }

    /// <summary>At rest, a line has no drive, unless that points out of a tank that is dry.</summary>
    private static string NotHydrostatic(PassivePlant plant, RunResult run)
    {
        if (!IsAtRest(plant, run)) return null;
        int last = run.Time.Count - 1;
        foreach (Line line in plant.Lines)
        {
            var (least, greatest) = Drive(plant, run, line, last);
            bool wouldFlow = (least > LeastDrive && !IsDry(run, line.From, last)) || (greatest < -LeastDrive && !IsDry(run, line.To, last));
            if (wouldFlow) return $"{line.Flow} rests under a drive of {least:g3} to {greatest:g3} Pa";
        }

        return null;
    }

    /// <summary>p_from - p_to + rho g (z_from - z_to), for the least and the greatest density that the line can hold.</summary>
    private static (double Least, double Greatest) Drive(PassivePlant plant, RunResult run, Line line, int row)
    {
        double difference = Pressure(run, line.From, row) - Pressure(run, line.To, row);
        double[] densities = IsWetTank(run, line.From, row) && IsWetTank(run, line.To, row)
            ? [(Density(run, line.From, row) + Density(run, line.To, row)) / 2]
            : [Water, plant.Other];
        double[] drives = Array.ConvertAll(densities, density => difference + density * Plants.Gravity * (line.From.Height - line.To.Height));
        return (drives.Min(), drives.Max());
    }

    /// <summary>A tank's floor bears the weight of what it holds.</summary>
    private static double Pressure(RunResult run, Place place, int row) => IsWetTank(run, place, row)
        ? Plants.Atmosphere + Density(run, place, row) * Plants.Gravity * run[$"{place.Name}.level"].Values[row]
        : run[$"{place.Name}.pressure"].Values[row];

    private static double Density(RunResult run, Place tank, int row) =>
        run[$"{tank.Name}.mass"].Values[row] / run[$"{tank.Name}.volume"].Values[row];

    private static bool IsDry(RunResult run, Place place, int row) => place.Type == "tank" && run[$"{place.Name}.level"].Values[row] < LeastLevel;

    private static bool IsWetTank(RunResult run, Place place, int row) => place.Type == "tank" && !IsDry(run, place, row);
}
