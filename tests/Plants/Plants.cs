namespace Flowsheet.Tests.Plants;

/// <summary>Runs plants, and compares them with known answers. Each <c>set</c> is NAME=VALUE, as for <c>--set</c>.</summary>
internal static class Plants
{
    public const double Gravity = 9.80665;
    public const double GasConstant = 8.31446261815324;
    public const double Atmosphere = 101325;

    /// <summary>Twenty times the default <c>rtol</c>: what a user may expect of a run at default settings.</summary>
    private const double Accuracy = 2e-5;

    public static string ExampleFolder { get; } = Docs.Repository.PathOf("flowsheets");

    /// <summary>A run that must finish, with its balance closed to round-off.</summary>
    public static RunResult Run(string yaml, params string[] set) => Attempt(yaml, set).Closes();

    /// <summary>A run that may end in any way.</summary>
    public static RunResult Attempt(string yaml, params string[] set) => Plant.Parse(yaml, Options(set)).Attempt();

    public static RunResult Attempt(this Plant plant) => plant.Run(new RunOptions { TimeLimit = TimeSpan.FromSeconds(40) });

    public static Plant Example(string name, params string[] set) => Plant.Load(Path.Join(ExampleFolder, name + ".yaml"), Options(set));

    /// <summary>Runs a plant that has other files beside it.</summary>
    public static RunResult RunBeside(string yaml, params (string Name, string Text)[] files)
    {
        using var folder = new Cli.Workspace();
        foreach (var (name, text) in files) folder.Write(text, name);
        return Plant.Load(folder.Write(yaml)).Attempt().Closes();
    }

    /// <summary>Asserts that the plant is refused as bad input, in these words, and gives the message.</summary>
    public static string Refused(string yaml, params string[] words)
    {
        var errors = Assert.ThrowsExactly<FlowsheetException>(() => Attempt(yaml)).Errors;
        // The quoted lines are left out, since they would contain any name.
        string message = string.Join('\n', errors.Select(error => $"{error.File}:{error.Line}: {error.Message} {error.Fix}"));
        foreach (string word in words) Assert.Contains(word, message);
        return message;
    }

    public static RunResult Closes(this RunResult result, double within = 1e-9)
    {
        result.Ends(RunStatus.Done);
        Assert.IsLessThanOrEqualTo(within, result.Balance.Closure, "closure");
        return result;
    }

    /// <summary>Asserts how the run ended, and that its problem is told in these words.</summary>
    public static RunResult Ends(this RunResult result, RunStatus status, params string[] words)
    {
        Assert.AreEqual(status, result.Status, result.Problem);
        foreach (string word in words) Assert.Contains(word, result.Problem);
        return result;
    }

    /// <summary>Asserts an output's rows, or those <paramref name="at"/> some times; by default to 2e-5 of the greatest.</summary>
    public static RunResult Has(this RunResult result, string output, double[] expected, double? within = null, double[] at = null)
    {
        double RowAt(double time) => result[output].Values.Where((_, i) => Math.Abs(result.Time[i] - time) <= 1e-9 * Math.Abs(time)).Single();
        AreNear(expected, at is null ? result[output].Values : Array.ConvertAll(at, RowAt), within, output);
        return result;
    }

    /// <summary>Asserts every row of an output against a function of time, in the reporting unit.</summary>
    public static RunResult Follows(this RunResult result, string output, Func<double, double> exact, double? within = null) =>
        result.Has(output, [.. result.Time.Select(exact)], within);

    public static RunResult EndsAt(this RunResult result, string output, double expected, double? within = null)
    {
        AreNear([expected], [result[output].Final], within, output);
        return result;
    }

    /// <summary>Asserts all the times at which an event fired.</summary>
    public static RunResult Fired(this RunResult result, string name, double[] times, double? within = null)
    {
        AreNear(times, [.. result.Events.Where(fired => fired.Name == name).Select(fired => fired.Time)], within, name);
        return result;
    }

    public static RunResult TakesAtMost(this RunResult result, int steps)
    {
        Assert.IsLessThanOrEqualTo(steps, result.Solver.Steps, "steps");
        return result;
    }

    public static RunResult Warns(this RunResult result, string words)
    {
        Assert.Contains(words, string.Join('\n', result.Warnings));
        return result;
    }

    public static RunResult HasNoWarning(this RunResult result)
    {
        Assert.AreEqual("", string.Join('\n', result.Warnings));
        return result;
    }

    /// <summary>A line of the plant's balance, or of one unit's.</summary>
    public static BalanceLine Account(this RunResult result, string quantity, string unit = null) =>
        (unit is null ? result.Balance.Plant : result.Balance.Units[unit]).Single(line => line.Quantity == quantity);

    public static void IsNear(double expected, double actual, double? within = null) => AreNear([expected], [actual], within, "the value");

    public static void AreNear(double[] expected, IReadOnlyList<double> actual, double? within = null, string what = "the values")
    {
        double allowed = within ?? Accuracy * expected.Select(Math.Abs).DefaultIfEmpty().Max();
        if (expected.Length == actual.Count && expected.Zip(actual).All(pair => Math.Abs(pair.First - pair.Second) <= allowed)) return;
        Assert.Fail($"Expected {what} to be [{string.Join(", ", expected)}] within {allowed:g3}, but found [{string.Join(", ", actual)}].");
    }

    /// <summary>The zero of a function between two points, by bisection: for known answers that are implicit.</summary>
    public static double Zero(Func<double, double> function, double low, double high)
    {
        bool rises = function(low) < 0;
        Assert.AreNotEqual(rises, function(high) < 0, "The zero is not bracketed.");
        for (int i = 0; i < 100; i++)
        {
            double middle = (low + high) / 2;
            (low, high) = function(middle) < 0 == rises ? (middle, high) : (low, middle);
        }

        return low;
    }

    private static LoadOptions Options(string[] set)
    {
        var options = new LoadOptions();
        foreach (string[] pair in set.Select(text => text.Split('=', 2))) options.Set[pair[0]] = pair[1];
        return options;
    }
}
