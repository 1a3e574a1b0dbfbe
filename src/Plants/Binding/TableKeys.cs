using System.Text;
using Flowsheet.Reading.Tables;
using Flowsheet.Reading.Text;
using Flowsheet.Units;
using Flowsheet.Units.Measures;

namespace Flowsheet.Binding;

/// <summary>The keys that say how to read a table's file. Tables and a fit's data share them.</summary>
internal static class TableKeys
{
    private static readonly Field Text = new("", FieldKind.Text, "");

    private static readonly Field Columns =
        Field.Map("columns", "The unit of a column, in place of any in its header.", Text);
    private static readonly Field Time =
        Field.List("time", "The column or columns that give time, if they are not to be found.");
    private static readonly Field Where =
        Field.Map("where", "What a row must hold in a column to count, such as one tag.", Text);

    private static readonly Field Marks =
        Field.Map("marks", "How to take a cell such as -999, Bad Input or <0.05: as a gap, or as a number.", Text);

    private static readonly Field Dates =
        new("dates", FieldKind.Choice, "Settles dates such as 01/02/2024.") { Words = ["day_first", "month_first"] };

    private static readonly Field DecimalMark =
        new("decimal", FieldKind.Choice, "Settles numbers such as 1,234.") { Words = ["comma", "point"] };

    private static readonly Field Sheet = new("sheet", FieldKind.Text, "The sheet of a workbook.");

    private static readonly Field CodePage =
        new("encoding", FieldKind.Text, "The code page of a CSV file, such as windows-1251 or shift_jis.");

    public static Field[] All => [Columns, Time, Where, Marks, Dates, DecimalMark, Sheet, CodePage];

    public static TableOptions Read(YamlSetting group) => new()
    {
        Units = ReadUnits(group[Columns]),
        TimeColumns = [.. group[Time].Entries.Select(column => column.Key)],
        Where = group[Where].Entries.ToDictionary(column => column.Key, ReadCell),
        Marks = ReadMarks(group[Marks]),
        Dates = WordIfGiven(group[Dates]) switch
        {
            null => null,
            "day_first" => DateOrder.DayFirst,
            _ => DateOrder.MonthFirst,
        },
        Decimal = WordIfGiven(group[DecimalMark]) switch
        {
            null => DecimalMarks.Either,
            "comma" => DecimalMarks.Comma,
            _ => DecimalMarks.Point,
        },
        Sheet = group[Sheet].IsGiven ? group[Sheet].Text() : null,
        Encoding = ReadEncoding(group[CodePage]),
        BareNumbersAreSi = !group.Scope.Build.ChecksDimensions,
    };

    private static string? WordIfGiven(YamlSetting choice) => choice.IsGiven ? choice.Word() : null;

    // An empty cell is what some exports have for a good value.
    private static string ReadCell(YamlSetting cell) => cell.Is("") ? "" : cell.Text();

    private static Dictionary<string, Measure> ReadUnits(YamlSetting columns)
    {
        Dictionary<string, Measure> units = [];
        foreach (YamlSetting column in columns.Entries)
        {
            if (Measure.TryParse(column.Text(), out Measure? unit, out string? advice)) units[column.Key] = unit;
            else column.Error(advice);
        }

        return units;
    }

    private static Marks ReadMarks(YamlSetting section)
    {
        var marks = new Marks();
        foreach (YamlSetting mark in section.Entries)
        {
            if (mark.Text() is { Length: > 0 } meaning && marks.Add(mark.Key, meaning) is { } choices)
                mark.Error($"'{meaning}' is not a way to take the mark '{mark.Key}'.", $"Write {choices}.");
        }

        return marks;
    }

    private static Encoding? ReadEncoding(YamlSetting name)
    {
        if (!name.IsGiven || name.Text().Length == 0) return null;
        Encoding? encoding = Decoding.Named(name.Text());
        if (encoding is null)
        {
            name.Error($"There is no encoding '{name.Text()}'.",
                "Give a name such as windows-1250, windows-1251, shift_jis, gbk or euc-kr, or the number of a code page.");
        }

        return encoding;
    }
}
