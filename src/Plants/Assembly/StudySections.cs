using Flowsheet.Binding;
using Flowsheet.Reading.Yaml;
using Flowsheet.Units;

namespace Flowsheet.Assembly;

/// <summary>The keys of <c>sweep</c> and <c>fit</c> are part of the format. Their values are read only by the study itself.</summary>
internal static class StudySections
{
    /// <summary>Reports unknown keys in a study's section, whatever the plant is loaded for.</summary>
    public static void CheckKeys(YamlSetting setting)
    {
        if (setting.Node is not Mapping) return;
        foreach (Field member in setting.Field.Members) CheckKeys(setting[member]);

        bool isMapOfNames = setting.Field is { Item: not null, Members.Count: 0 };
        if (!isMapOfNames) return;
        foreach (YamlSetting entry in setting.Entries) CheckKeys(entry);
    }
}

internal static class SweepFields
{
    public static readonly Field From = Value("from", "The first value of a range.");
    public static readonly Field To = Value("to", "The last value of a range.");
    public static readonly Field Count = new("count", FieldKind.Count, "How many values the range has.");
    public static readonly Field Spacing = Field.Choice("spacing", "Equal differences, or equal ratios.", "linear", "log");

    public static readonly Field Min = Value("min", "The least value.");
    public static readonly Field Max = Value("max", "The greatest value.");
    public static readonly Field Mean = Value("mean", "The mean of the value.");
    public static readonly Field Deviation = Value("sd", "The standard deviation of the value.");
    public static readonly Field Median = Value("median", "The median, with 'sigma' in place of 'mean' and 'sd'.");
    public static readonly Field Sigma =
        new("sigma", "", "The standard deviation of the value's natural logarithm.") { Range = FieldRange.Positive };

    public static readonly Field Uniform = Field.Group("uniform", "Samples spread evenly.", Min, Max, Spacing);
    public static readonly Field Gaussian = Field.Group(
        "normal", "Samples of a normal distribution, cut off at any 'min' and 'max'.", Mean, Deviation, Min, Max);
    public static readonly Field Lognormal = Field.Group(
        "lognormal", "Samples whose logarithm is normal, cut off at any 'min' and 'max'.", Mean, Deviation, Median, Sigma, Min, Max);

    public static readonly Field Vary = Field.Map(
        "vary",
        "Parameters, or fields as UNIT.field, with the values to try. Lists and ranges make a grid.",
        new Field("", FieldKind.Free, "A list of values, a range, or a distribution.")
        {
            Members = [From, To, Count, Spacing, Uniform, Gaussian, Lognormal],
            Item = Value("", ""),
        });

    public static readonly Field Samples =
        new("samples", FieldKind.Count, "How many Latin-hypercube samples of the distributions to draw.") { Default = "100" };
    public static readonly Field Seed = new("seed", FieldKind.Count, "The same seed gives the same samples.") { Default = "0" };

    public static readonly Field Section = Field.Group("sweep", "The cases that the 'sweep' command runs.", Vary, Samples, Seed);

    private static Field Value(string name, string help) => new(name, FieldKind.Number, help);
}

internal static class FitFields
{
    public static readonly Field Min = new("min", FieldKind.Number, "The least value allowed.");
    public static readonly Field Max = new("max", FieldKind.Number, "The greatest value allowed.");
    public static readonly Field Estimate = new(
        "estimate",
        FieldKind.Free,
        "Parameters, or fields as UNIT.field: a list, or a map to their bounds. The file's values are the starting point.")
    {
        Item = Field.Group("", "Its bounds, or {} for none.", Min, Max),
    };

    public static readonly Field Data = new(
        "data", FieldKind.Text, "A CSV or Excel file, relative to this one: times, and columns named as outputs. Gaps are allowed.");

    public static readonly Field Weights = Field.Map(
        "weights",
        "What each output's squared residuals are multiplied by; 1 by default.",
        new Field("", "", "") { Range = FieldRange.NonNegative });

    public static readonly Field DeviationColumn = new("column", FieldKind.Text, "The column of the data that gives it row by row.");
    public static readonly Field Deviations = Field.Map(
        "sd",
        "The standard deviation of each output's measurements, which its residuals are divided by.",
        new Field("", FieldKind.Number, "") { Range = FieldRange.Positive, Members = [DeviationColumn] });

    public static readonly Field Section = Field.Group(
        "fit", "The data and parameters of the 'fit' command.", [Estimate, Data, Weights, Deviations, .. TableColumns.Reading]);
}
