using Flowsheet.Reading;
using Flowsheet.Reading.Yaml;

namespace Flowsheet.Tests.Plants.Reading;

/// <summary>A bag of diagnostics and a folder for one test.</summary>
public abstract class ReadingTest
{
    private DirectoryInfo folder;

    private protected Diagnostics Diagnostics { get; set; } = new();

    protected string Folder => (folder ??= Directory.CreateTempSubdirectory("flowsheet-")).FullName;

    protected string Errors => Assert.ThrowsExactly<FlowsheetException>(Diagnostics.ThrowIfErrors).Message;

    [TestCleanup]
    public void RemoveFolder() => folder?.Delete(recursive: true);

    private protected static Scalar Field(string text) => new(text, new("f", 1, 1));

    protected string Save(byte[] bytes, string name = "data.csv")
    {
        string path = Path.Combine(Folder, name);
        File.WriteAllBytes(path, bytes);
        return path;
    }

    /// <summary>There is exactly one error, at LINE:COLUMN, and it or its fix has these words.</summary>
    protected void AssertError(string place, string words)
    {
        Diagnostic error = Assert.ContainsSingle(Assert.ThrowsExactly<FlowsheetException>(Diagnostics.ThrowIfErrors).Errors, Errors);
        Assert.AreEqual(place, $"{error.Line}:{error.Column}", error.Message);
        Assert.Contains(words, $"{error.Message} {error.Fix}");
    }
}
