using Flowsheet.Binding;
using Flowsheet.Reading;
using Flowsheet.Reading.Yaml;
using Flowsheet.Units;
using MathNet.Numerics.Distributions;
using static Flowsheet.Assembly.SweepFields;

namespace Flowsheet.Studies.Sweeps;

/// <summary>
/// The values, in SI, that one entry of <c>vary</c> takes: a side of the grid, or a column of the Latin hypercube.
/// </summary>
internal sealed record Axis(StudyParameter Parameter, double[] Values, bool IsSampled)
{
    /// <summary>Bounds that leave less of a distribution than this are taken for a mistake.</summary>
    private const double MinProbabilityKept = 1e-6;

    // The normal quantile is infinite at 0 and at 1.
    private const double MinProbability = 1e-300;
    private const double MaxProbability = 1 - 1e-16;

    /// <param name="entry">Of <c>vary</c>.</param>
    /// <param name="parameter">What it names.</param>
    /// <param name="draw">Gives its column of probabilities, if it is a distribution.</param>
    public static Axis Read(YamlSetting entry, StudyParameter parameter, Func<double[]> draw)
    {
        if (entry.Node is not Mapping) return new Axis(parameter, ReadList(entry, parameter), IsSampled: false);

        Field? kind = entry.OneOf(needed: true, From, Uniform, Gaussian, Lognormal);
        if (kind is null) return new Axis(parameter, [], IsSampled: false);
        if (kind == From) return new Axis(parameter, ReadRange(entry, parameter), IsSampled: false);

        double[] probabilities = draw();
        Func<double, double> quantile = kind == Uniform
            ? UniformQuantile(entry[kind], parameter)
            : NormalQuantile(entry[kind], parameter, isLog: kind == Lognormal);
        return new Axis(parameter, [.. probabilities.Select(quantile)], IsSampled: true);
    }

    public static long WholeNumber(YamlSetting setting, long min, long max)
    {
        double number = StudyParameter.ReadNumber(setting);
        if (double.IsInteger(number) && number >= min && number <= max) return (long)number;
        setting.Error(
            FormattableString.Invariant($"'{setting.FullName}' must be a whole number from {min} to {max:N0}."));
        return min;
    }

    private static double[] ReadList(YamlSetting entry, StudyParameter parameter)
    {
        if (entry.Entries.Count == 0)
            entry.Missing("at least one value", "Write a list such as [1 L, 2 L], a range or a distribution.");
        return [.. entry.Entries.Select(item => parameter.Read(item))];
    }

    private static double[] ReadRange(YamlSetting entry, StudyParameter parameter)
    {
        int count = (int)WholeNumber(entry[Count], 1, Limits.Cases);
        double first = parameter.Read(entry[From]);
        double last = parameter.Read(entry[To]);
        if (count == 1 && first != last && entry[Count].IsGiven && !entry.Scope.Build.Diagnostics.HasErrors)
            entry[Count].Error("A range needs a 'count' of at least 2, to reach both its ends.");

        Func<double, double> along = Interpolation(first, last, entry[Spacing]);
        return [.. Enumerable.Range(0, count).Select(i => i == count - 1 ? last : along(i / (count - 1.0)))];
    }

    private static Func<double, double> Interpolation(double first, double last, YamlSetting spacing)
    {
        if (spacing.Word() == "linear") return fraction => first + fraction * (last - first);
        if (Math.Sign(first) * Math.Sign(last) <= 0)
            spacing.Error("With 'spacing: log' both ends must have the same sign, and neither can be 0.");
        return fraction => first * Math.Pow(last / first, fraction);
    }

    private static Func<double, double> UniformQuantile(YamlSetting group, StudyParameter parameter)
    {
        double min = parameter.Read(group[Min]);
        double max = parameter.Read(group[Max]);
        if (min > max && !group.Scope.Build.Diagnostics.HasErrors)
            group[Max].Error("'max' is under 'min'.", "Swap them.");
        return Interpolation(min, max, group[Spacing]);
    }

    /// <summary>Of a normal or lognormal distribution, cut off at any bounds.</summary>
    private static Func<double, double> NormalQuantile(YamlSetting group, StudyParameter parameter, bool isLog)
    {
        if (ReadMuAndSigma(group, parameter, isLog) is not var (mu, sigma)) return _ => 1;

        double ProbabilityBelow(double value) => Normal.CDF(mu, sigma, isLog ? Math.Log(Math.Max(value, 0)) : value);
        double low = group[Min].IsGiven ? ProbabilityBelow(parameter.Read(group[Min])) : 0;
        double high = group[Max].IsGiven ? ProbabilityBelow(parameter.Read(group[Max])) : 1;
        if (!(high - low > MinProbabilityKept))
        {
            group.Error(
                "Next to none of this distribution lies between 'min' and 'max'.",
                "Check their order and their units.");
        }

        return fraction =>
        {
            double probability = Math.Clamp(low + fraction * (high - low), MinProbability, MaxProbability);
            double value = Normal.InvCDF(mu, sigma, probability);
            return isLog ? Math.Exp(value) : value;
        };
    }

    /// <summary>The mean and standard deviation of the value, or of its logarithm; null after an error.</summary>
    private static (double Mu, double Sigma)? ReadMuAndSigma(YamlSetting group, StudyParameter parameter, bool isLog)
    {
        int errorsBefore = group.Scope.Build.Diagnostics.ErrorCount;
        bool byMedian = isLog && group[Median].IsGiven;
        YamlSetting centreSetting = group[byMedian ? Median : Mean];
        YamlSetting spreadSetting = group[byMedian ? Sigma : Deviation];
        double centre = parameter.Read(centreSetting);
        double spread = byMedian
            ? StudyParameter.ReadNumber(spreadSetting)
            : parameter.Read(spreadSetting, isDifference: true);
        if (!(spread > 0)) spreadSetting.Error($"'{spreadSetting.FullName}' must be above 0.");
        if (isLog && !(centre > 0)) centreSetting.Error($"'{centreSetting.FullName}' must be above 0.");
        if (group.Scope.Build.Diagnostics.ErrorCount > errorsBefore) return null;

        if (!isLog) return (centre, spread);
        if (byMedian) return (Math.Log(centre), spread);
        double sigma = Math.Sqrt(Math.Log(1 + Math.Pow(spread / centre, 2)));
        return (Math.Log(centre) - sigma * sigma / 2, sigma);
    }
}
