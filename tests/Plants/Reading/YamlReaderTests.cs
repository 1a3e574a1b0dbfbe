using Flowsheet.Reading;
using Flowsheet.Reading.Yaml;

namespace Flowsheet.Tests.Plants.Reading;

[TestClass]
public class YamlReaderTests : ReadingTest
{
    private static readonly string[] Samples =
    [
        """
        name: Décanteur n° 1  # a comment
        components: [NO, "on"]
        units:
          feed: {type: source, flow: {steps: {0 s: 1 L/s, 50 s: -2 L/s}}}

          m:
            variables: {x: (1 + 2) * 1 m,
              y: 'max(1, 2)'}
            equations:
            - der(x) = if(t > 1 s, x, y)
        """,
        "events:\n  - name: trip\n    set: {P.speed: 0}\n  - - a -> b\n    - []\nempty:\nend: 1 h\n",
        "{\n \"a\": [1, 2.5],\n \"b\": {}\n}",
        "a: >\n  one two\n  three\nb:\n  - c: |-\n      x\n      y\n\n    d: 1\n",
        "a: &x {b: 1}\nc: {<<: *x, d: 2}\ne: >\n  text\n",
        "---\na: &x\n  b: &y 1 m\n  c: &z [*y, &w 'q']\nd:\n  <<: *x\n  e:\n  - *z\n  - &v {f: *w}\n  - &u g\n",
    ];

    private static readonly string[] Scraps =
        [" ", "  ", "\n", "\n  ", "\t", ":", ": ", ",", ", ", "- ", "-", "#", " #", "{", "}", "[", "]", "(", "\"", "'", "“", "?", "&x ", "*x", "!", "|",
            "%", "\\", "1", "---\n", "...", "\u0001"];

    private static string Show(Node node, bool places = false) => (places ? $"@{node.At.Line}:{node.At.Column}" : "") + node switch
    {
        Mapping mapping => $"{{{string.Join("|", mapping.Entries.Select(entry => $"{Show(entry.Key, places)}={Show(entry.Value, places)}"))}}}",
        Sequence sequence => $"[{string.Join("|", sequence.Items.Select(item => Show(item, places)))}]",
        _ => ((Scalar)node).Text,
    };

    private Node Read(string text)
    {
        Diagnostics.AddSource("f", text);
        return YamlReader.Read(text, "f", Diagnostics);
    }

    [TestMethod]
    [DataRow("a: [NO, on, null, 1e-3, ~]", "{a=[NO|on|null|1e-3|~]}")]
    [DataRow("a: &x {b: 1, c: 2}\nd: &y {c: 4, e: 5}\nf: {b: 3, <<: [*x, *y]}", "{a={b=1|c=2}|d={c=4|e=5}|f={b=3|c=2|e=5}}")]
    [DataRow("a:\n\u00A0\u00A0b:\u00A01\u202FL/s", "{a={b=1 L/s}}")]
    [DataRow("a:\t1\t# tab\n\t\nb: 2", "{a=1|b=2}")]
    [DataRow("a:\n  – x → y\n  • z", "{a=[x → y|z]}")]
    [DataRow("a: “x = y”\nb: “Big” tank", "{a=x = y|b=“Big” tank}")]
    [DataRow("a: [1,2,3]\nb: [1 m^2,2 m^2]\nc: [0.1,0.2]\nd: {0 s: 1,5 s: 2}", "{a=[1|2|3]|b=[1 m^2|2 m^2]|c=[0.1|0.2]|d={0 s=1|5 s=2}}")]
    [DataRow("a:\n  - der(x) = y\n    - z", "{a=[der(x) = y - z]}")]
    [DataRow("z: &z 1\na: {5 *tau: 6}", "{z=1|a={5 *tau=6}}")]
    [DataRow("a: {b: &x 2 m^2, c: &y 'q', d: *x, e: &z 1,}", "{a={b=2 m^2|c=q|d=2 m^2|e=1}}")]
    [DataRow("a: [2,&x 5 m]", "{a=[2|5 m]}")]
    [DataRow("a: null\nb: {c: ~, d: NULL, e: 'null'}", "{a=|b={c=|d=|e=null}}")]
    [DataRow("a: {null: 1}\nb: null", "{a={null=1}|b=null}")]
    [DataRow("""{"a":[0,5],"b":[0,0.1,"5 s",1,2],"c":{"d":-1,"e":null},"f":[[1,2]]}""", "{a=[0|5]|b=[0|0.1|5 s|1|2]|c={d=-1|e=}|f=[[1|2]]}")]
    [DataRow("a: {\"b\":[1,500]}", "{a={b=[1|500]}}")]
    [DataRow("{\n\t\"a\": {\n\t\t\"b\": [\n\t\t\t1,\n\t\t\t2\n\t\t]\n\t},\n\t\"c\": \"\\u00e9\\ud842\\udfb7\"\n}", "{a={b=[1|2]}|c=é𠮷}")]
    [DataRow("---\na: 1\n...\n---\n", "{a=1}")]
    public void OrdinaryFilesAreReadAsMeant(string text, string nodes)
    {
        Assert.AreEqual(nodes, Show(Read(text)));
        Diagnostics.ThrowIfErrors();
    }

    [TestMethod]
    [DataRow("a: {flow: 1,5 L/s}", "1:12", "decimal point")]
    [DataRow("a: {0,5 s: 1}", "1:6", "decimal point")]
    [DataRow("a: {q: 1,234.5 L}", "1:9", "thousands")]
    [DataRow("times: [0,5 s]", "1:10", "space after the comma")]
    [DataRow("{\"times\": [0,5 s]}", "1:13", "decimal point")]
    [DataRow("{times: [0,5]}", "1:11", "decimal point")]
    [DataRow("times: [1,5, 2]", "1:10", "decimal point")]
    [DataRow("a: {flow: max(a, min(b, c)), d: 1}", "1:16", "\"max(a, min(b, c))\"")]
    [DataRow("a: [x = if(p, q, r)]", "1:13", "\"x = if(p, q, r)\"")]
    [DataRow("a: {b: “max(a, b)”}", "1:14", "curly")]
    [DataRow("a: “x: y”", "1:4", "curly")]
    [DataRow("a: {flow:5 L/s}", "1:9", "space after this colon")]
    [DataRow("a: 1\nb:2\nc: 3", "2:2", "space after this colon")]
    [DataRow("a: 1\nb: 2\na: 3", "3:1", "line 1")]
    [DataRow("\u00E9: 1\ne\u0301: 2", "2:1", "twice")]
    [DataRow("a: 1\nb:\n\tc: 1\nd: 2", "3:1", "tab")]
    [DataRow("a:\n  \tb: 1", "2:3", "tab")]
    [DataRow("a:\n  - T1.level\n   - T2.level", "3:4", "Line up")]
    [DataRow("a: {b: 1\nc: 2", "1:4", "never closed")]
    [DataRow("a: {b: 1}}", "1:10", "closes nothing")]
    [DataRow("a: \"x\nb: 2", "1:4", "quote")]
    [DataRow("a: \"C:\\data\"", "1:4", "backslash")]
    [DataRow("a:\n    b: 1\n  c: 2", "3:3", "indentation")]
    [DataRow("a: &tank 1\nb: *tnak", "2:4", "'*tank'")]
    [DataRow("a: &x [*x]", "1:8", "anchor")]
    [DataRow("a: 1\n---\nb: 2", "3:1", "document")]
    [DataRow("when: !on", "1:7", "'not'")]
    [DataRow("```yaml\na: 1\n```", "1:1", "Markdown")]
    [DataRow("# nothing", "0:0", "empty")]
    public void AFaultGetsOneMessageThatNamesItsCause(string text, string place, string cause)
    {
        Read(text);
        AssertError(place, cause);
    }

    [TestMethod]
    public void ReadingGoesOnAfterAFaultWithAClearMeaning()
    {
        Assert.AreEqual("{a={b=1.5 L|c=max(1, 2)}}", Show(Read("a: {b: 1,5 L, c: max(1, 2)}\na: 2")));
        Assert.AreEqual(3, Diagnostics.ErrorCount);
    }

    [TestMethod]
    public void APositionIsThatOfTheTextItself() =>
        Assert.AreEqual("@1:1{@1:1a=@1:5x|@2:1b=@2:7y|@3:1c=@4:3z|@5:1d=@5:1}", Show(Read("a: \"x\"\nb: &n y\nc: >\n  z\nd:"), places: true));

    [TestMethod]
    public void AValueOnTheCommandLineKeepsItsCommas()
    {
        Assert.AreEqual("max(a, b) # c", Show(YamlReader.ReadValue(" max(a, b) # c", "--set", Diagnostics)));
        Assert.AreEqual("{steps={0 s=1}}", Show(YamlReader.ReadValue("{steps: {0 s: 1}}", "--set", Diagnostics)));
    }

    [TestMethod]
    public void AVeryLongValueIsReadWhole() => Assert.AreEqual(17_000_000, ((Scalar)Read(new string('x', 17_000_000))).Text.Length);

    [TestMethod]
    public void DepthAndExpansionAreLimited()
    {
        string laughs = "a0: &a0 [x, x]\n" + string.Concat(Enumerable.Range(1, 40).Select(i => $"a{i}: &a{i} [*a{i - 1}, *a{i - 1}]\n"));
        string tower = "a0: &a0 x\n" + string.Concat(Enumerable.Range(1, 100).Select(i => $"a{i}: &a{i} [*a{i - 1}]\n"));
        (string, string)[] files =
            [(new string('[', 100_000), "nested deeper"), (laughs, "Aliases expand"), (tower, "nested deeper"),
                (new string(',', Limits.YamlEntries + 1), "entries")];
        foreach ((string text, string cause) in files)
        {
            Diagnostics = new();
            Assert.IsNull(Read(text));
            Assert.Contains(cause, Errors);
        }
    }

    [TestMethod]
    public void AMutatedFileIsReadOrExplained() => Seeded.Check(Seeded.Mutations(Samples, Scraps), 2000, text =>
    {
        Diagnostics = new();
        if (Read(text) is null) Assert.Contains("error: ", Errors);
    });
}
