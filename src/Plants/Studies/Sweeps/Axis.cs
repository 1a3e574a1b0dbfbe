using Flowsheet.Binding;
using Flowsheet.Reading;
using Flowsheet.Reading.Yaml;
using Flowsheet.Units;
using MathNet.Numerics.Distributions;

namespace Flowsheet.Studies.Sweeps;

/// <summary>The values, in SI, that one entry of <c>vary</c> takes: a side of the grid, or a column of the Latin hypercube.</summary>
internal sealed record Axis(Knob Knob, double[] Values, bool IsSampled)
{
    private static readonly Field From = Value("from", "The first value of a range.");
    private static readonly Field To = Value("to", "The last value of a range.");
    private static readonly Field Count = new("count", FieldKind.Count, "How many values the range has.");
    private static readonly Field Spacing = Field.Choice("spacing", "Equal differences, or equal ratios.", "linear", "log");
    private static readonly Field Min = Value("min", "The least value.");
    private static readonly Field Max = Value("max", "The greatest value.");
    private static readonly Field Mean = Value("mean", "The mean of the value.");
    private static readonly Field Deviation = Value("sd", "The standard deviation of the value.");
    private static readonly Field Median = Value("median", "The median, with 'sigma' in place of 'mean' and 'sd'.");
    private static readonly Field Sigma = new("sigma", "", "The standard deviation of the value's natural logarithm.") { Range = FieldRange.Positive };
    private static readonly Field Uniform = Field.Group("uniform", "Samples spread evenly.", Min, Max, Spacing);
    private static readonly Field Gaussian = Field.Group("normal", "Samples of a normal distribution, cut off at any 'min' and 'max'.", Mean, Deviation, Min, Max);
    private static readonly Field Lognormal = Field.Group("lognormal", "Samples whose logarithm is normal, cut off at any 'min' and 'max'.", Mean,
        Deviation, Median, Sigma, Min, Max);

    public static Field Entry { get; } = new("", FieldKind.Free, "A list of values, a range, or a distribution.")
    {
        Members = [From, To, Count, Spacing, Uniform, Gaussian, Lognormal],
        Item = Value("", ""),
    };

    /// <param name="entry">Of <c>vary</c>.</param>
    /// <param name="knob">What it names.</param>
    /// <param name="draw">Gives its column of probabilities, if it is a distribution.</param>
    public static Axis Read(YamlSetting entry, Knob knob, Func<double[]> draw)
    {
        if (entry.Node is not Mapping)
        {
            if (entry.Entries.Count == 0) entry.Missing("at least one value", "Write a list such as [1 L, 2 L], a range or a distribution.");
            return new Axis(knob, [.. entry.Entries.Select(item => knob.Read(item))], false);
        }

        Field? kind = entry.OneOf(needed: true, From, Uniform, Gaussian, Lognormal);
        if (kind is null) return new Axis(knob, [], false);
        if (kind != From) return new Axis(knob, [.. draw().Select(kind == Uniform ? Even(entry[kind], knob) : Bell(entry[kind], knob, kind == Lognormal))], true);

        int count = (int)WholeNumber(entry[Count], 1, Limits.Cases);
        var (first, last) = (knob.Read(entry[From]), knob.Read(entry[To]));
        if (count == 1 && first != last && entry[Count].IsGiven && !entry.Scope.Build.Diagnostics.HasErrors)
            entry[Count].Error("A range needs a 'count' of at least 2, to reach both its ends.");
        var along = Between(first, last, entry[Spacing]);
        return new Axis(knob, [.. Enumerable.Range(0, count).Select(i => i == count - 1 ? last : along(i / (count - 1.0)))], false);
    }

    public static long WholeNumber(YamlSetting setting, long least, long most)
    {
        double number = Knob.Number(setting);
        if (double.IsInteger(number) && number >= least && number <= most) return (long)number;
        setting.Error(FormattableString.Invariant($"'{setting.FullName}' must be a whole number from {least} to {most:N0}."));
        return least;
    }

    private static Field Value(string name, string help) => new(name, FieldKind.Number, help);

    private static Func<double, double> Between(double first, double last, YamlSetting spacing)
    {
        if (spacing.Word() == "linear") return fraction => first + fraction * (last - first);
        if (Math.Sign(first) * Math.Sign(last) <= 0) spacing.Error("With 'spacing: log' both ends must have the same sign, and neither can be 0.");
        return fraction => first * Math.Pow(last / first, fraction);
    }

    private static Func<double, double> Even(YamlSetting group, Knob knob)
    {
        var (least, greatest) = (knob.Read(group[Min]), knob.Read(group[Max]));
        if (least > greatest && !group.Scope.Build.Diagnostics.HasErrors) group[Max].Error("'max' is under 'min'.", "Swap them.");
        return Between(least, greatest, group[Spacing]);
    }

    private static Func<double, double> Bell(YamlSetting group, Knob knob, bool isLog)
    {
        int errors = group.Scope.Build.Diagnostics.ErrorCount;
        bool byMedian = isLog && group[Median].IsGiven;
        YamlSetting middle = group[byMedian ? Median : Mean], width = group[byMedian ? Sigma : Deviation];
        double centre = knob.Read(middle), spread = byMedian ? Knob.Number(width) : knob.Read(width, isDifference: true);
        if (!(spread > 0)) width.Error($"'{width.FullName}' must be above 0.");
        if (isLog && !(centre > 0)) middle.Error($"'{middle.FullName}' must be above 0.");
        if (group.Scope.Build.Diagnostics.ErrorCount > errors) return _ => 1;
        if (isLog && !byMedian) spread = Math.Sqrt(Math.Log(1 + Math.Pow(spread / centre, 2)));
        if (isLog) centre = Math.Log(centre) - (byMedian ? 0 : spread * spread / 2);

        double Below(double value) => Normal.CDF(centre, spread, isLog ? Math.Log(Math.Max(value, 0)) : value);
        double low = group[Min].IsGiven ? Below(knob.Read(group[Min])) : 0, high = group[Max].IsGiven ? Below(knob.Read(group[Max])) : 1;
        if (!(high - low > 1e-6)) group.Error("Next to none of this distribution lies between 'min' and 'max'.", "Check their order and their units.");
        return fraction =>
        {
            double value = Normal.InvCDF(centre, spread, Math.Clamp(low + fraction * (high - low), 1e-300, 1 - 1e-16));
            return isLog ? Math.Exp(value) : value;
        };
    }
}
