using Flowsheet.Assembly;
using Flowsheet.Binding;
using Flowsheet.Solver.Running;
using Flowsheet.Units.Measures;

namespace Flowsheet.Running;

/// <summary>A model that is run many times. It keeps the last runner, so that runs in turn reuse its memory.</summary>
internal sealed class CompiledPlant(PlantModel model, TimeSpan setupTime)
{
    private Runner? idle;

    public PlantModel Model => model;

    public TimeSpan SetupTime => setupTime;

    public Runner RentRunner() => Interlocked.Exchange(ref idle, null) ?? new Runner(model);

    public void Return(Runner runner) => idle = runner;

    /// <param name="values">A number with its unit for each of the model's tunables.</param>
    /// <exception cref="OptionException">One is not that, or is of the wrong dimension.</exception>
    public RunSettings Settings(IDictionary<string, string> values)
    {
        if (values.Count == 0) return model.Settings();

        var parameters = new double[model.System.Parameters.Count];
        foreach (var (name, text) in values)
        {
            Tunable tunable = model.TunableNamed(name)!;
            parameters[model.System.Parameters.IndexOf(tunable.Variable)] = ReadInSi(tunable, text);
        }

        return model.Settings(parameters);
    }

    private double ReadInSi(Tunable tunable, string text)
    {
        Measure written = tunable.Unit;
        if (!QuantityText.TryRead(text, out double number, out Measure? unit))
            throw Refusal("it is not a number with its unit", $"Write it as in \"{$"1.5 {written.Text}".TrimEnd()}\".");

        bool isBareZero = number == 0 && unit.Dimension.IsNone;
        if (unit.Dimension == written.Dimension || isBareZero || !model.Build.ChecksDimensions) return unit.ToSi(number);

        throw Refusal(
            $"it is {Typed.Described(unit.Dimension)}, but the file's value is {Typed.Described(written.Dimension)}",
            written.Dimension.IsNone
                ? "Leave the unit out, or give the file's value one, even if it is 0."
                : $"Give it in {written.Text}.");

        OptionException Refusal(string why, string fix) =>
            new(nameof(RunOptions.Set), $"cannot take '{text}' for '{tunable.Name}': {why}", fix);
    }
}
