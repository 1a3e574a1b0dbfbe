using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace Flowsheet.Reading.Tables;

/// <summary>
/// Finds the cells of an .xlsx sheet that ExcelDataReader would pass off as empty, or as zeros: formulas that have failed,
/// and those that no spreadsheet has worked out, as when a script wrote the file.
/// </summary>
internal static class UnreadCells
{
    private const int LettersInAlphabet = 26;

    /// <summary>By row and column from 0: an error such as #DIV/0!, or else "=" and the formula.</summary>
    public static Dictionary<(int Row, int Column), string> In(ZipArchive zip, string sheet)
    {
        Dictionary<(int Row, int Column), string> unread = [];
        if (Load(zip, "xl/workbook.xml") is not { } workbook || PartOf(zip, workbook, sheet) is not { } part) return unread;

        List<Cell> zeros = [];
        bool hasResults = false;
        foreach (Cell cell in CellsIn(part))
        {
            if (cell.Type == "e") unread[cell.Place] = cell.Result ?? "";
            if (cell.Formula is null) continue;
            if (!cell.HasResult) unread[cell.Place] = "=" + cell.Formula;
            else if (cell.Result == "0") zeros.Add(cell);
            else hasResults = true;
        }

        // XlsxWriter stores 0 for every formula, and asks the spreadsheet to work them out on loading.
        bool asksForCalculation =
            Elements(workbook, "calcPr").Any(element => Attribute(element, "fullCalcOnLoad") is "1" or "true");
        if (asksForCalculation && !hasResults) zeros.ForEach(cell => unread[cell.Place] = "=" + cell.Formula);
        return unread;
    }

    private static XDocument? Load(ZipArchive zip, string name)
    {
        using Stream? stream = zip.GetEntry(name)?.Open();
        if (stream is null) return null;
        using var reader = XmlReader.Create(stream);
        return XDocument.Load(reader);
    }

    // By local name, since the strict and the usual kind of workbook differ in their namespaces.
    private static IEnumerable<XElement> Elements(XContainer? parent, string name) =>
        parent?.Descendants().Where(element => element.Name.LocalName == name) ?? [];

    private static string? Attribute(XElement? element, string name) =>
        element?.Attributes().FirstOrDefault(attribute => attribute.Name.LocalName == name)?.Value;

    private static ZipArchiveEntry? PartOf(ZipArchive zip, XDocument workbook, string sheet)
    {
        string? id =
            Attribute(Elements(workbook, "sheet").FirstOrDefault(element => Attribute(element, "name") == sheet), "id");
        IEnumerable<XElement> relations = Elements(Load(zip, "xl/_rels/workbook.xml.rels"), "Relationship");
        string? target = Attribute(relations.FirstOrDefault(element => Attribute(element, "Id") == id), "Target");
        return target is null ? null : zip.GetEntry(target.StartsWith('/') ? target[1..] : "xl/" + target);
    }

    private static IEnumerable<Cell> CellsIn(ZipArchiveEntry part)
    {
        using Stream stream = part.Open();
        using var xml = XmlReader.Create(stream);
        int row = -1;
        int column = -1;
        while (xml.Read())
        {
            if (xml.NodeType != XmlNodeType.Element) continue;
            if (xml.LocalName == "row")
            {
                row = int.TryParse(xml.GetAttribute("r"), out int number) ? number - 1 : row + 1;
                column = -1;
            }
            else if (xml.LocalName == "c")
            {
                column = xml.GetAttribute("r") is { } reference ? ColumnOf(reference) : column + 1;
                if (!xml.IsEmptyElement) yield return ReadCell(xml, (row, column));
            }
        }
    }

    /// <summary>Leaves the reader at the cell's closing tag.</summary>
    private static Cell ReadCell(XmlReader xml, (int Row, int Column) place)
    {
        string? type = xml.GetAttribute("t");
        string? formula = null;
        string? result = null;
        int depth = xml.Depth;
        xml.Read();
        while (xml.Depth > depth)
        {
            string? child = xml.NodeType == XmlNodeType.Element ? xml.LocalName : null;
            if (child == "f") formula = xml.ReadElementContentAsString();
            else if (child == "v") result = xml.ReadElementContentAsString();
            else xml.Skip();
        }

        // A formula that is filled down has its text in the first cell only.
        return new Cell(place, type, formula == "" ? "(as above)" : formula, result);
    }

    private static int ColumnOf(string reference) =>
        reference.TakeWhile(char.IsAsciiLetterUpper)
            .Aggregate(0, (column, letter) => LettersInAlphabet * column + letter - 'A' + 1) - 1;

    private sealed record Cell((int Row, int Column) Place, string? Type, string? Formula, string? Result)
    {
        /// <summary>Empty text is a result; an empty number is none.</summary>
        public bool HasResult => Type == "inlineStr" || (Type == "str" ? Result is not null : Result is { Length: > 0 });
    }
}
