using Flowsheet.Assembly;
using Flowsheet.Binding;
using Flowsheet.Reading;
using Flowsheet.Running;
using Flowsheet.Solver.Roots;
using Flowsheet.Units.Measures;

namespace Flowsheet.Analysis;

/// <summary>Checks the options of <see cref="Plant.Steady"/>, and makes the search that they ask for.</summary>
internal static class SteadyRequest
{
    public static SteadyResult Answer(PlantSource source, PlantModel model, SteadyOptions options)
    {
        string method = ReadMethod(options.Method);
        CheckCombination(options, method);

        SteadyResult result;
        if (options.Vary is { } name) result = FollowBranch(source, name.Trim(), options);
        else if (options.All) result = new SteadyAnalysis(model, options.Cancellation).FindAll();
        else result = new SteadyAnalysis(model, options.Cancellation).FindOne(method, options.KeepIterates);

        result.Method = method;
        return result;
    }

    private static string ReadMethod(string written)
    {
        string method = written.Trim().ToLowerInvariant().Replace('_', '-');
        if (RootMethods.Names.Contains(method)) return method;

        string fix = Suggest.Closest(method, RootMethods.Names) is { } meant
            ? $"Did you mean '{meant}'?"
            : $"Use one of {string.Join(", ", RootMethods.Names)}.";
        throw new OptionException(
            nameof(SteadyOptions.Method),
            $"cannot take '{written}': steady states have no such method",
            fix);
    }

    private static void CheckCombination(SteadyOptions options, string method)
    {
        bool varies = options.Vary is not null;
        CheckEnd(nameof(options.From), options.From, varies);
        CheckEnd(nameof(options.To), options.To, varies);
        if (options.All && varies)
        {
            throw new OptionException(
                nameof(options.All),
                "does not go together with varying a parameter",
                "That searches for other branches by itself.");
        }

        if (!options.All && !varies) return;
        const string OnlyForOne = "is for finding one steady state";
        const string LeaveOut = "Leave it out to search for several.";
        if (method != RootMethods.Default) throw new OptionException(nameof(options.Method), OnlyForOne, LeaveOut);
        if (options.KeepIterates) throw new OptionException(nameof(options.KeepIterates), OnlyForOne, LeaveOut);
    }

    private static void CheckEnd(string option, string? value, bool varies)
    {
        if (varies == value is not null) return;
        string reason = varies ? "is missing" : "has no parameter to vary";
        throw new OptionException(option, reason, "A parameter and both ends of its range go together.");
    }

    private static SteadyResult FollowBranch(PlantSource source, string name, SteadyOptions options)
    {
        RangeEnd from = ReadEnd(source, name, options.From!);
        RangeEnd to = ReadEnd(source, name, options.To!);
        if (from.Unit.Dimension != to.Unit.Dimension && from.Value != 0 && to.Value != 0)
        {
            throw new OptionException(
                nameof(options.To),
                "and the start of the range differ in dimension",
                "Write both with a unit.");
        }

        if (from.Value == to.Value)
        {
            throw new OptionException(
                nameof(options.To),
                "and the start of the range are the same",
                "Give the two ends of a range.");
        }

        // Either end may be a bare 0, which has no unit and gives no nominal sizes.
        Measure unit = from.Value == 0 && from.Unit.Dimension.IsNone ? to.Unit : from.Unit;
        PlantModel model = Math.Abs(from.Value) > Math.Abs(to.Value) ? from.Model : to.Model;
        return new BranchTracer(model, name, unit, (from.Value, to.Value), options.Cancellation).Trace();
    }

    /// <summary>It is read as a value of the file, so that its dimension and its range are checked.</summary>
    private static RangeEnd ReadEnd(PlantSource source, string name, string text)
    {
        PlantModel model = source.With(name, text).CompileWithInputs([name], nameof(SteadyOptions.Vary));
        Tunable tunable = model.TunableNamed(name)!;
        return new RangeEnd(model, tunable.Variable.Nominal.Number!.Value, tunable.Unit);
    }

    private sealed record RangeEnd(PlantModel Model, double Value, Measure Unit);
}
