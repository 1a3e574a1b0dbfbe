using System.Text.RegularExpressions;
using Flowsheet.Assembly;
using Flowsheet.Units;
using Flowsheet.Units.Parts;
using Flowsheet.Units.Ports;

namespace Flowsheet.Reference;

/// <summary>
/// The manual's tables of fields. A page asks for one with a pair of comments that name a unit type, a set of shared
/// fields, or a section of the file.
/// </summary>
internal static class FieldTables
{
    private const string Head = "| field | takes | default | means |\n|---|---|---|---|\n";

    /// <summary>Each has one table, under a heading of its name, to which the types that have it link.</summary>
    private static readonly SharedSet[] Shared =
    [
        new("composition", Composition.Varying) { AlsoAs = Composition.Fixed },
        new("reacting", [Reactions.Choice]),
        new("aeration", [GasTransfer.Field]),
        new("heating", HeatTransfer.Fields),
        new("placing", Passage.Fields),
        new("discharge", [Link.ElevationField]),
    ];

    /// <summary>The page with every table made anew.</summary>
    public static string Refresh(string page) => Regex.Replace(
        page,
        @"(?s)(<!-- fields: (\w+) -->\n).*?(<!-- end -->)",
        found => found.Groups[1].Value + For(found.Groups[2].Value) + found.Groups[3].Value);

    private static string For(string name)
    {
        if (BuiltInTypes.All.FirstOrDefault(type => type.Name == name) is { } unit) return OfType(unit);
        if (Array.Find(Shared, set => set.Name == name) is { } shared) return Table(Flatten(shared.Fields));
        Field section = FileFormat.Flowsheet.Members.Single(key => key.Name == name);
        return Table(Flatten((section.Item ?? section).Members));
    }

    private static string OfType(UnitType type)
    {
        List<Row> rows = [.. Flatten(type.Fields, stopsAt: field => SetOf(field) is not null)];
        string[] links = [.. rows.Where(row => SetOf(row.Field) is not null).Select(LinkToSet).Distinct()];
        string also = links.Length == 0 ? "" : $" Shared fields: {string.Join(", ", links)}.";
        return $"{type.Summary}{also}\n{Table(rows.Where(row => SetOf(row.Field) is null))}";
    }

    private static SharedSet? SetOf(Field field) => Array.Find(Shared, set => set.Fields.Contains(field) || set.AlsoAs.Contains(field));

    private static string LinkToSet(Row row)
    {
        string name = SetOf(row.Field)!.Name;
        return row.Parent.Length == 0 ? $"[{name}](#{name})" : $"[{name}](#{name}) under `{row.Parent}`";
    }

    /// <summary>Each field, followed by its members.</summary>
    private static IEnumerable<Row> Flatten(IEnumerable<Field> fields, string parent = "", Func<Field, bool>? stopsAt = null)
    {
        foreach (Field field in fields)
        {
            var row = new Row(field, parent);
            yield return row;
            if (stopsAt?.Invoke(field) == true) continue;

            IEnumerable<Row> members = field.Kind == FieldKind.Map
                ? Flatten(field.Item!.Members, $"{row.Path}.NAME", stopsAt)
                : Flatten(field.Members, row.Path, stopsAt);
            foreach (Row member in members) yield return member;
        }
    }

    private static string Table(IEnumerable<Row> rows)
    {
        string lines = string.Concat(rows.Select(Line));
        return lines.Length == 0 ? "" : $"\n{Head}{lines}\n";
    }

    private static string Line(Row row)
    {
        Field field = row.Field;
        string usual = field.Default is null ? "" : $"`{field.Default}`";
        return $"| `{row.Path}` | {Takes(field)} | {usual} | {field.Help.Replace("|", "\\|", StringComparison.Ordinal)} |\n";
    }

    private static string Takes(Field field)
    {
        string words = string.Join(", ", field.Words.Select(word => $"`{word}`"));
        return field.Kind switch
        {
            FieldKind.Number => Quantity(field, Measure(field)) + (words.Length > 0 ? $"; or {words}" : ""),
            FieldKind.Count => Quantity(field, "whole number"),
            FieldKind.Choice => words,
            FieldKind.Flag => "`true`, `false`",
            FieldKind.Test => "condition",
            FieldKind.Group => words.Length > 0 ? $"{words}, or keys" : "keys",
            FieldKind.Map => $"name: {Takes(field.Item!)}",
            FieldKind.Points => $"`{field.KeyUnit}`: `{field.Unit}`",
            FieldKind.List => "list",
            _ => "text",
        };
    }

    private static string Measure(Field field) => field.Unit switch
    {
        null => "quantity",
        "" => "number",
        var unit => $"`{unit}`",
    };

    private static string Quantity(Field field, string kind)
    {
        string range = field.Range switch
        {
            FieldRange.Positive => ", > 0",
            FieldRange.NonNegative => ", ≥ 0",
            FieldRange.Fraction => ", 0 to 1",
            _ => "",
        };
        return kind + range + (field.Varies ? ", may vary" : "");
    }

    private sealed record Row(Field Field, string Parent)
    {
        public string Path => Parent.Length == 0 ? Field.Name : $"{Parent}.{Field.Name}";
    }

    private sealed record SharedSet(string Name, Field[] Fields)
    {
        /// <summary>The same keys where they cannot vary.</summary>
        public Field[] AlsoAs { get; init; } = [];
    }
}
