namespace Flowsheet.Reading;

/// <summary>The largest input that is accepted. docs/input.md lists these for users.</summary>
internal static class Limits
{
    /// <summary>Of a flowsheet or a table.</summary>
    public const int FileBytes = 64 << 20;

    public const int UnpackedWorkbookBytes = 256 << 20;

    public const int YamlDepth = 64;

    /// <summary>Lines, commas and opening brackets of one YAML file, together.</summary>
    public const int YamlEntries = 4_000_000;

    /// <summary>Characters of YAML with no line end or comma among them.</summary>
    public const int ValueLength = 20_000_000;

    /// <summary>
    /// Brackets, calls, signs and powers inside one another. The length of a sum or product does not count.
    /// </summary>
    public const int ExpressionDepth = 200;

    /// <summary>Numbers, names and brackets in one expression.</summary>
    public const int ExpressionTerms = 500_000;

    public const int TypeDepth = 32;

    /// <summary>Users' types, counting those in a file once for each type that names the file.</summary>
    public const int Types = 10_000;

    /// <summary>Parameters, or the inputs of lags and the like, each of which uses one that is written later.</summary>
    public const int Dependencies = 20_000;

    /// <summary>Different values of one signal that are not constant.</summary>
    public const int VaryingPoints = 200;

    /// <summary>Keys and values that aliases and merges add to a file.</summary>
    public const int AliasNodes = 5_000_000;

    public const int Units = 250_000;

    /// <summary>Cells, stages or layers of one unit.</summary>
    public const int Cells = 200_000;

    public const int States = 1_000_000;

    public const int UnitsTimesComponents = 2_000_000;

    public const int TableRows = 2_000_000;

    public const int TableColumns = 250_000;

    public const int TableCells = 20_000_000;

    /// <summary>Rows times outputs.</summary>
    public const int RowValues = 50_000_000;

    /// <summary>Cases of a sweep.</summary>
    public const int Cases = 1_000_000;
}
