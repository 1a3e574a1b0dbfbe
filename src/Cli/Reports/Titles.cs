using Flowsheet.Cli.Writing;

namespace Flowsheet.Cli.Reports;

/// <summary>The headings of a plant's columns, with their units.</summary>
internal static class Titles
{
    public static string TimeTitle(this Plant plant) => Figures.Titled("time", plant.TimeUnit);

    public static IEnumerable<string> OutputTitles(this Plant plant) =>
        plant.Columns.Select(column => Figures.Titled(column.Name, column.Unit));
}
