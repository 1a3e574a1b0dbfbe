using System.Numerics;
using Flowsheet.Cli.Writing;
using Flowsheet.Solver.Stability;

namespace Flowsheet.Cli.Reports;

/// <summary>Eigenvalues and zeros, per the plant's reporting time unit.</summary>
internal sealed class SpectrumText(Plant plant)
{
    public string RateUnit => "1/" + plant.TimeUnit;

    /// <summary>A few words, such as "stable" or "unstable, oscillating".</summary>
    public static string Verdict(Spectrum spectrum) => spectrum switch
    {
        { IsComplete: true, Values: [] } => "stable: it has no dynamics",
        { IsStable: true, Neutral: 0 } => "stable",
        { IsStable: true } => "stable, but it keeps any change in what it holds",
        { Growing: 0 } => "not stable: it oscillates without damping",
        _ => spectrum.Values[0].Value.Imaginary != 0 ? "unstable, oscillating" : "unstable",
    };

    public Complex Shown(Complex perSecond) => perSecond * plant.Model.Simulation.TimeUnit.Factor;

    /// <summary>A conjugate pair is written once.</summary>
    public string Text(Complex perSecond) =>
        Shown(perSecond) is var value && value.Imaginary == 0 ? Figures.Short(value.Real) : $"{Figures.Short(value.Real)} ± {Figures.Short(Math.Abs(value.Imaginary))}i";

    /// <summary>NaN where nothing decays or grows; negative where it grows.</summary>
    public double TimeConstant(Complex perSecond) => perSecond.Real == 0 ? double.NaN : -1 / Shown(perSecond).Real;

    public void WriteJson(JsonWriter json, string key, IEnumerable<Complex> values)
    {
        json.Array(key);
        foreach (Complex value in values) json.Numbers(null, [Shown(value).Real, Shown(value).Imaginary]);
        json.End();
    }

    /// <summary>If there are too many, the slowest and the one fastest.</summary>
    public TextTable Table(Spectrum spectrum, int most)
    {
        bool hasUnits = spectrum.Values.Exists(each => each.Unit.Length > 0), oscillates = spectrum.Values.Exists(each => each.Value.Imaginary != 0);
        var table = new TextTable(Figures.Titled("eigenvalue", RateUnit), Figures.Titled("time constant", plant.TimeUnit),
            oscillates ? Figures.Titled("period", plant.TimeUnit) : "", hasUnits ? "<mostly in" : "");
        List<Eigenvalue> values = spectrum.Values.FindAll(each => each.Value.Imaginary >= 0);
        for (int i = 0; i < values.Count; i++)
        {
            Complex value = values[i].Value;
            if (i < most - 1 || i == values.Count - 1)
                table.Add(Text(value), Figures.Short(TimeConstant(value), 4), value.Imaginary == 0 ? "" : Figures.Short(2 * Math.PI / Shown(value).Imaginary, 4), values[i].Unit);
            else if (i == most - 1) table.Add($"{values.Count - most:N0} more", "", "", "");
        }

        return table;
    }
}
