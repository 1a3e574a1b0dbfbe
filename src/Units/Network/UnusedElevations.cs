using Flowsheet.Units.Building;
using Flowsheet.Units.Ports;

namespace Flowsheet.Units.Network;

/// <summary>Warns of each elevation that no result can depend on.</summary>
internal static class UnusedElevations
{
    public static void Report(PlantContext context)
    {
        foreach (Link link in context.Links)
        {
            if (link.StatedElevation is null) continue;
            Setting written = link.Unit[Link.ElevationField];
            FluidPort next = link.Outlet.Other;
            bool isNextPlaced = next.HeldPressure is not null || (next.IsInClosedPassage && next.Passage!.StatedElevation is not null);
            if (!link.Hydrostatics.HasWeight) written.Warning(Hydrostatics.NoWeight);
            else if (isNextPlaced && !link.ReadsElevation)
                written.Warning(
                    $"This elevation has no effect, since {link.Unit.Name} ends at {next.Unit.Name}, "
                    + "which has a height of its own.");
        }

        foreach (Passage passage in context.Passages)
        {
            if (passage.ElevationSetting is { IsGiven: true } written && !passage.Side.Hydrostatics.HasWeight)
                written.Warning(Hydrostatics.NoWeight);
            if (passage.Ports.Count > 0) continue;
            foreach (Field field in Passage.Fields.Where(passage.Unit.Type.Fields.Contains))
                if (passage.Unit[field].IsGiven)
                    passage.Unit[field].Warning($"'{field.Name}' has no effect, since {passage.Unit.Name} has no streams.");
        }
    }
}
