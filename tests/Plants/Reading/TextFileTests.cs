using System.Text;
using Flowsheet.Reading;
using Flowsheet.Reading.Text;

namespace Flowsheet.Tests.Plants.Reading;

[TestClass]
public class TextFileTests : ReadingTest
{
    private const string Sample = "name: Décanteur n° 1\nflow: 3.6 m³/h – 5 µL/s\n";

    [TestMethod]
    public void EveryEncodingAndLineEndGivesTheSameText()
    {
        Encoding[] encodings =
            [Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.UTF32, CodePagesEncodingProvider.Instance.GetEncoding(1252)];
        foreach (Encoding encoding in encodings)
        {
            foreach (string end in new[] { "\n", "\r\n", "\r", "\r\r\n" })
            {
                byte[] bytes = encoding.GetBytes(Sample.Replace("\n", end));
                Assert.AreEqual(Sample, TextFile.Read(Save(bytes), Diagnostics));
                Assert.AreEqual(Sample, TextFile.Read(Save([.. encoding.GetPreamble(), .. bytes]), Diagnostics));
            }
        }
        Assert.IsEmpty(Diagnostics.Warnings);
    }

    [TestMethod]
    public void AStrayByteDoesNotGarbleTheRestOfUtf8() =>
        Assert.AreEqual(Sample + "é", TextFile.Read(Save([.. Encoding.UTF8.GetBytes(Sample), 0xE9]), Diagnostics));

    [TestMethod]
    public void ACyrillicCodePageGetsAWarning()
    {
        TextFile.Read(Save(CodePagesEncodingProvider.Instance.GetEncoding(1251).GetBytes("name: Отстойник")), Diagnostics);
        Assert.Contains("UTF-8", Assert.ContainsSingle(Diagnostics.Warnings));
    }

    [TestMethod]
    public void WhatIsNotATextFileIsNamedForWhatItIs()
    {
        Assert.IsNull(TextFile.Read(Folder, Diagnostics));
        Assert.IsNull(TextFile.Read(Save([0x89, .. "PNG\r\n"u8, 0, 0, 0, 0, 0, 0, 0, 0], "plant.yaml"), Diagnostics));
        Assert.IsNull(TextFile.Read(Path.Combine(Folder, "plant.yml"), Diagnostics));
        string large = Save([]);
        using (FileStream stream = File.OpenWrite(large)) stream.SetLength(Limits.FileBytes + 1);
        Assert.IsNull(TextFile.Read(large, Diagnostics));
        foreach (string cause in new[] { "is a folder", "not a text file", "Did you mean 'plant.yaml'?", "64 MiB" }) Assert.Contains(cause, Errors);
    }

    [TestMethod]
    [DataRow("De\u0301canteur", "D\u00E9canteur")]
    [DataRow("be\u0302\u0309", "b\u1EC3")]
    [DataRow("\u0438\u0306", "\u0439")]
    [DataRow("\u1112\u1161\u11AB", "\uD55C")]
    [DataRow("\u30BF\u3099", "\u30C0")]
    [DataRow("\u00B5_max", "\u03BC_max")]
    public void TwoFormsOfANameAreOne(string typed, string normal)
    {
        Assert.AreEqual(normal, Names.Normalize(typed));
        Assert.IsTrue(Names.IsValid(typed));
    }

    [TestMethod]
    public void ANameIsWhatAnExpressionCanHold()
    {
        foreach (string name in new[] { "_a1", "タンク", "टंकी", "CO₂", "in", "NO", "𠮷" }) Assert.IsTrue(Names.IsValid(name), name);
        foreach (string name in new[] { "", "1a", "T-101", "a b", "a.b", "x²", "and" }) Assert.IsFalse(Names.IsValid(name), name);
    }
}
