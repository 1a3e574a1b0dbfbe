using System.Numerics;
using Flowsheet.Cli.Writing;

namespace Flowsheet.Cli.Reports;

/// <summary>Eigenvalues and zeros in words, tables and JSON.</summary>
internal static class StabilityText
{
    /// <summary>A few words, such as "stable" or "unstable, oscillating".</summary>
    public static string Describe(StabilityReport stability) => stability switch
    {
        { IsComplete: true, Eigenvalues: [] } => "stable: it has no dynamics",
        { IsStable: true } when stability.Eigenvalues.Contains(Complex.Zero) =>
            "stable, but it keeps any change in what it holds",
        { IsStable: true } => "stable",
        { Eigenvalues: [{ Real: > 0, Imaginary: 0 }, ..] } => "unstable",
        { Eigenvalues: [{ Real: > 0 }, ..] } => "unstable, oscillating",
        _ => "not stable: it oscillates without damping",
    };

    public static string Word(bool isStable) => isStable ? "stable" : "unstable";

    /// <summary>A conjugate pair is written once.</summary>
    public static string Text(Complex value) => value.Imaginary == 0
        ? Figures.Short(value.Real)
        : $"{Figures.Short(value.Real)} ± {Figures.Short(Math.Abs(value.Imaginary))}i";

    /// <summary>NaN where nothing decays or grows; negative where it grows.</summary>
    public static double TimeConstant(Complex eigenvalue) => eigenvalue.Real == 0 ? double.NaN : -1 / eigenvalue.Real;

    public static JsonWriter Complexes(this JsonWriter json, string key, IEnumerable<Complex> values) =>
        json.Matrix(key, values.Select(value => new[] { value.Real, value.Imaginary }));

    /// <summary>If there are too many modes, the slowest and the one fastest.</summary>
    public static TextTable Table(StabilityReport stability, string timeUnit, int maxModes)
    {
        IReadOnlyList<Complex> values = stability.Eigenvalues;
        var table = new TextTable(
            Figures.Titled("eigenvalue", "1/" + timeUnit),
            Figures.Titled("time constant", timeUnit),
            values.Any(value => value.Imaginary != 0) ? Figures.Titled("period", timeUnit) : "",
            stability.DominantUnits.Any(unit => unit.Length > 0) ? "<mostly in" : "");

        void Add(int mode)
        {
            Complex value = values[mode];
            string period = value.Imaginary == 0 ? "" : Figures.Short(2 * Math.PI / value.Imaginary, 4);
            table.Add(Text(value), Figures.Short(TimeConstant(value), 4), period, stability.DominantUnits[mode]);
        }

        List<int> modes = [.. Enumerable.Range(0, values.Count).Where(mode => values[mode].Imaginary >= 0)];
        if (modes.Count <= maxModes)
        {
            modes.ForEach(Add);
            return table;
        }

        modes[..(maxModes - 1)].ForEach(Add);
        table.Add($"{modes.Count - maxModes:N0} more", "", "", "");
        Add(modes[^1]);
        return table;
    }
}
