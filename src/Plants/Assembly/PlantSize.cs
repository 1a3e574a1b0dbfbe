using Flowsheet.Binding;
using Flowsheet.Reading;
using Flowsheet.Units.Media;

namespace Flowsheet.Assembly;

/// <summary>Refuses a plant that is over the limit of states, before any time or memory is spent on its equations.</summary>
internal static class PlantSize
{
    /// <exception cref="FlowsheetException">It is too large.</exception>
    public static void Check(List<Member> units, Medium medium)
    {
        long states = 0;
        long carried = 0;
        foreach (Member unit in units)
        {
            states += unit.Type!.StatesOf(unit.Settings!, medium);
            carried += medium.Count;
            if (states <= Limits.States && carried <= Limits.UnitsTimesComponents) continue;

            string limit = states > Limits.States
                ? $"{Limits.States:N0} states"
                : $"{Limits.UnitsTimesComponents:N0} units times components";
            unit.Settings!.KeyError($"With {unit.Name} the plant is over the limit of {limit}.", "Use fewer vessels, cells or components.");
            unit.Settings.Scope.Build.Diagnostics.ThrowIfErrors();
        }
    }

    /// <summary>No more than the outputs of a file that lists none: a vessel has at least a flow or a level, and its composition.</summary>
    public static long LeastUsualOutputs(List<Member> units, Medium medium) =>
        units.Count(unit => unit.Type!.HoldsEveryComponent) * (1L + medium.Components.Count);
}
