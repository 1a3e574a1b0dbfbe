using System.Text.RegularExpressions;
using Flowsheet.Assembly;
using Flowsheet.Units;

namespace Flowsheet.Reference;

/// <summary>
/// The manual's tables of fields. A page asks for one with a pair of comments that name a unit type or a section of the
/// file.
/// </summary>
internal static class FieldTables
{
    /// <summary>The page with every table made anew.</summary>
    public static string Refresh(string page) =>
        Regex.Replace(page, @"(?s)(<!-- fields: (\w+) -->\n).*?(<!-- end -->)", found => found.Groups[1].Value + For(found.Groups[2].Value) + found.Groups[3].Value);

    private static string For(string name)
    {
        if (BuiltInTypes.All.FirstOrDefault(type => type.Name == name) is { } unit) return $"{unit.Summary}\n{Table(unit.Fields)}";
        Field section = FileFormat.Flowsheet.Members.Single(key => key.Name == name);
        return Table((section.Item ?? section).Members);
    }

    private static string Table(IReadOnlyList<Field> fields) =>
        fields.Count == 0 ? "" : $"\n| field | takes | default | means |\n|---|---|---|---|\n{string.Concat(fields.SelectMany(field => Rows(field, field.Name)))}\n";

    private static IEnumerable<string> Rows(Field field, string path)
    {
        var (members, prefix) = field.Kind == FieldKind.Map ? (field.Item!.Members, $"{path}.NAME") : (field.Members, path);
        string row = $"| `{path}` | {Takes(field)} | {(field.Default is null ? "" : $"`{field.Default}`")} | {field.Help.Replace("|", "\\|", StringComparison.Ordinal)} |\n";
        return [row, .. members.SelectMany(member => Rows(member, $"{prefix}.{member.Name}"))];
    }

    private static string Takes(Field field)
    {
        string words = string.Join(", ", field.Words.Select(word => $"`{word}`"));
        return field.Kind switch
        {
            FieldKind.Number => Quantity(field, field.Unit switch { null => "quantity", "" => "number", var unit => $"`{unit}`" }) + (words.Length > 0 ? $"; or {words}" : ""),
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

    private static string Quantity(Field field, string kind) =>
        kind + field.Range switch { FieldRange.Positive => ", > 0", FieldRange.NonNegative => ", ≥ 0", FieldRange.Fraction => ", 0 to 1", _ => "" } + (field.Varies ? ", may vary" : "");
}
