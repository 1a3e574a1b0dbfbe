using Flowsheet.Binding;
using Flowsheet.Reading;
using Flowsheet.Units.Matter;

namespace Flowsheet.Assembly;

/// <summary>Refuses a plant that is over the limit of states, before any time or memory is spent on its equations.</summary>
internal static class PlantSize
{
    /// <exception cref="FlowsheetException">It is too large.</exception>
    public static void Check(List<Member> units, Fluid fluid)
    {
        long states = 0, carried = 0;
        foreach (Member unit in units)
        {
            states += StatesOf(unit, fluid);
            carried += fluid.Count;
            if (states <= Limits.States && carried <= Limits.UnitsTimesComponents) continue;
            string limit = states > Limits.States ? $"{Limits.States:N0} states" : $"{Limits.UnitsTimesComponents:N0} units times components";
            unit.Settings!.KeyError($"With {unit.Name} the plant is over the limit of {limit}.", "Use fewer vessels, cells or components.");
            unit.Settings.Scope.Build.Diagnostics.ThrowIfErrors();
        }
    }

    /// <summary>Whether a unit of this built-in type has a state and an output for every component.</summary>
    public static bool IsVessel(string type) => type is "tank" or "cstr" or "pfr";

    /// <summary>No more than the outputs of a file that lists none: a vessel has at least a flow or a level, and its composition.</summary>
    public static long LeastUsualOutputs(List<Member> units, Fluid fluid) =>
        units.Count(unit => IsVessel(unit.Type!.Name)) * (1L + fluid.Components.Count);

    private static long StatesOf(Member unit, Fluid fluid)
    {
        YamlSetting settings = unit.Settings!;
        long Given(string key) => settings.Given(key)?.Count() ?? 0;
        // A full cell of a dilute fluid has no state for its volume.
        long inCell = Math.Max(1, fluid.Count - fluid.FirstComponent);
        return unit.Type!.Name switch
        {
            "tank" or "drum" => fluid.Count,
            "cstr" => inCell,
            "pfr" or "pipe" => inCell * Given("cells"),
            "exchanger" => inCell * Given("cells") * 2,
            "contactor" => inCell * Given("stages"),
            "settler" => inCell * Given("layers"),
            "equations" => settings.Given("variables")?.Entries.Count ?? 0,
            _ => 0,
        };
    }
}
