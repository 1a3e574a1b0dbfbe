using System.IO.Compression;
using Flowsheet.Reading.Tables;

namespace Flowsheet.Tests.Plants.Reading;

[TestClass]
public class WorkbookTests : ReadingTest
{
    private const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    // Day 45371 is 20 March 2024. Style 1 shows a date and time, style 2 a percentage, style 3 a duration,
    // style 4 hours and minutes, and style 5 a number with the label %RH.
    private static readonly string Log = Row(1, Text("Inflow")) + Row(3, Text("When"), Text("Q [L/s]"), Text("open [%]"))
        + Row(4, Number("45371.25", 1), Number("1.234"), Number("0.3", 2)) + Row(5, Number("45372", 1), Number("2"), Number("50"));

    private string calendar = "";

    private static string Text(string text) => $"<c t='inlineStr'><is><t>{text}</t></is></c>";

    private static string Number(string value, int style = 0) => $"<c s='{style}'><v>{value}</v></c>";

    private static string Row(int number, params string[] cells) => $"<row r='{number}'>{string.Concat(cells)}</row>";

    private Table Read(TableOptions options, params string[] sheets)
    {
        var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            string Each(Func<int, string> part) => string.Concat(Enumerable.Range(1, sheets.Length).Select(part));
            void Add(string name, string xml)
            {
                using var writer = new StreamWriter(zip.CreateEntry(name).Open());
                writer.Write(xml);
            }
            Add("xl/workbook.xml",
                $"<workbook {Main} xmlns:r='{Relations}'>{calendar}<sheets>{Each(i => $"<sheet name='S{i}' sheetId='{i}' r:id='r{i}'/>")}</sheets></workbook>");
            Add("xl/_rels/workbook.xml.rels", "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                + Each(i => $"<Relationship Id='r{i}' Type='{Relations}/worksheet' Target='worksheets/sheet{i}.xml'/>") + "</Relationships>");
            string styles = string.Concat("0 22 9 46 20 164".Split(' ').Select(id => $"<xf numFmtId='{id}' applyNumberFormat='1'/>"));
            Add("xl/styles.xml", $"<styleSheet {Main}><numFmts><numFmt numFmtId='164' formatCode='0.0 \"%RH\"'/></numFmts><cellXfs>{styles}</cellXfs></styleSheet>");
            for (int i = 0; i < sheets.Length; i++)
                Add($"xl/worksheets/sheet{i + 1}.xml", $"<worksheet {Main}><sheetData>{sheets[i]}</sheetData></worksheet>");
        }
        return TableReader.Read(Save(bytes.ToArray(), "data.xlsx"), options, Diagnostics, new("f", 9, 9));
    }

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void DatesNumbersAndPercentagesMeanWhatTheSheetShows(bool statesComma)
    {
        Table table = Read(new() { Decimal = statesComma ? DecimalMarks.Comma : DecimalMarks.Either }, Row(1, Text("Notes only")), Log);
        CollectionAssert.AreEqual(new[] { 0.0, 18 * 3600 }, table.Times);
        Assert.AreEqual(1.234e-3, table.Column("Q", Diagnostics, default).Values[0], 1e-18);
        CollectionAssert.AreEqual(new[] { 0.3, 0.5 }, table.Column("open", Diagnostics, default).Values);
        Assert.IsEmpty(Diagnostics.Warnings);
    }

    [TestMethod]
    [DataRow("")]
    [DataRow("<workbookPr date1904='1'/>")]
    public void ATimeOfDayJoinsItsDateInEitherCalendar(string properties)
    {
        calendar = properties;
        string sheet = Row(1, Text("Date"), Text("Time"), Text("Q"))
            + Row(2, Number("44000", 1), Number("0", 1), Number("1")) + Row(3, Number("44001", 1), Number("0.25", 1), Number("1"));
        Assert.AreEqual(30 * 3600, Read(new(), sheet).Times[1]);
    }

    [TestMethod]
    public void ADurationIsExact()
    {
        string sheet = Row(1, Text("t"), Text("Q")) + Row(2, Number("0", 3), Number("1")) + Row(3, Number("1.256944444444444", 3), Number("1"));
        Assert.AreEqual(30 * 3600 + 600, Read(new(), sheet).Times[1]);
    }

    [TestMethod]
    [DataRow("")]
    [DataRow("<workbookPr date1904='1'/>")]
    public void HoursAndMinutesGoOnPastADay(string properties)
    {
        calendar = properties;
        string[] days = ["0.5", "1", "1.25", "70.5"];
        string sheet = Row(1, Text("t"), Text("Q")) + string.Concat(days.Select((day, i) => Row(i + 2, Number(day, 4), Number("1"))));
        CollectionAssert.AreEqual(new[] { 0.0, 12 * 3600, 18 * 3600, 70 * 86400 }, Read(new(), sheet).Times);
    }

    [TestMethod]
    [DataRow("RH [%]")]
    [DataRow("RH")]
    public void APercentSignInQuotesDoesNotScale(string heading)
    {
        Table table = Read(new(), Row(1, Text("t [s]"), Text(heading)) + Row(2, Number("0"), Number("45", 5)));
        Assert.AreEqual(0.45, table.Column("RH", Diagnostics, default).Values[0], 1e-15);
    }

    [TestMethod]
    [DataRow("<c><f>B2*2</f><v/></c>", "")]
    [DataRow("<c r='B3'><f t='shared' si='0'/></c>", "")]
    [DataRow("<c><f>B2*2</f><v>0</v></c>", "<calcPr fullCalcOnLoad='1'/>")]
    public void AFormulaThatWasNeverWorkedOutIsRefusedWhereItIsUsed(string cell, string properties)
    {
        calendar = properties;
        Table table = Read(new(), Row(1, Text("t [s]"), Text("Q"), Text("R"))
            + Row(2, Number("0"), Number("1"), Number("1")) + Row(3, Number("1"), cell, Number("2")));
        Assert.IsNotNull(table.Column("R", Diagnostics, default));
        Assert.IsNull(table.Column("Q", Diagnostics, default));
        AssertError("3:3", "no stored result");
    }

    [TestMethod]
    public void ALastRowOfFormulasIsNotLost()
    {
        string formulas = Row(3, "<c><f>A2+1</f></c>", "<c><f>B2</f></c>");
        Assert.IsNull(Read(new(), Row(1, Text("t [s]"), Text("Q")) + Row(2, Number("0"), Number("1")) + formulas));
        AssertError("3:1", "no stored result");
    }

    [TestMethod]
    public void AStoredResultCountsAndAFailedFormulaIsAGapWithAWarning()
    {
        string[] cells = ["<c><f>1-1</f><v>0</v></c>", "<c t='str'><f>\"\"</f><v></v></c>", "<c t='e'><f>1/0</f><v>#DIV/0!</v></c>"];
        string sheet = Row(1, Text("t [s]"), Text("Q")) + string.Concat(cells.Select((cell, i) => Row(i + 2, Number($"{i}"), cell)));
        CollectionAssert.AreEqual(new[] { 0, double.NaN, double.NaN }, Read(new(), sheet).Column("Q", Diagnostics, default).Values);
        Assert.Contains("#DIV/0!", Assert.ContainsSingle(Diagnostics.Warnings));
    }

    [TestMethod]
    public void OfSeveralTablesOneMustBeNamed()
    {
        string other = Row(1, Text("t [s]"), Text("Q")) + Row(2, Number("7"), Number("1"));
        Assert.AreEqual(7, Read(new() { Sheet = "s2" }, Log, other).Times[0]);
        Assert.IsNull(Read(new(), Log, other));
        AssertError("9:9", "sheet: S1");
    }

    [TestMethod]
    public void AnErrorGivesTheSheetsOwnRow()
    {
        Assert.IsNull(Read(new(), Log + Row(8, Number("45000", 1), Number("1"))));
        AssertError("8:1", "backwards");
    }

    [TestMethod]
    public void ADamagedWorkbookIsAnError()
    {
        Assert.IsNull(Read(new(), "<row"));
        AssertError("9:9", "damaged");
    }
}
