using YamlDotNet.Core;
using YamlDotNet.Core.Tokens;

namespace Flowsheet.Reading.Yaml;

/// <summary>
/// YamlDotNet's scanner, mended so that a comma stays until it is consumed. The parser looks ahead twice after an
/// anchored value in braces, and would otherwise lose the comma in <c>{area: &amp;A 2 m^2, height: 3 m}</c>.
/// </summary>
internal sealed class PeekingScanner(string text) : IScanner
{
    private readonly Scanner scanner = new(new StringReader(text));

    public Mark CurrentPosition => scanner.CurrentPosition;

    public Token? Current => scanner.Current;

    public bool MoveNext() => scanner.MoveNext();

    public bool MoveNextWithoutConsuming() => scanner.Current is FlowEntry || scanner.MoveNextWithoutConsuming();

    public void ConsumeCurrent() => scanner.ConsumeCurrent();
}
