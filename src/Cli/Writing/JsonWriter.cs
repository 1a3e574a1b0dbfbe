using System.Globalization;

namespace Flowsheet.Cli.Writing;

/// <summary>
/// Writes JSON as it goes; System.Text.Json would add 10 ms to every start. A key is null inside an array.
/// A number that is not finite becomes null, and the text is safe inside an HTML script element.
/// </summary>
internal sealed class JsonWriter(TextWriter to)
{
    private string closers = "";
    private bool needsComma;

    public JsonWriter Object(string? key = null) => Open(key, '{', "}");

    public JsonWriter Array(string? key = null) => Open(key, '[', "]");

    /// <summary>Closes the innermost object or array.</summary>
    public JsonWriter End()
    {
        to.Write(closers[^1]);
        closers = closers[..^1];
        needsComma = true;
        if (closers.Length == 0)
            to.Write('\n');
        return this;
    }

    public JsonWriter Number(string? key, double value)
    {
        Start(key);
        if (double.IsFinite(value))
            Figures.WriteExact(to, value);
        else
            to.Write("null");
        return this;
    }

    public JsonWriter Flag(string? key, bool value)
    {
        Start(key);
        to.Write(value ? "true" : "false");
        return this;
    }

    public JsonWriter Text(string? key, string? value)
    {
        Start(key);
        if (value is null)
            to.Write("null");
        else
            Quote(value);
        return this;
    }

    public JsonWriter Numbers(string? key, IEnumerable<double> values)
    {
        Array(key);
        foreach (double value in values)
            Number(null, value);
        return End();
    }

    public JsonWriter Texts(string? key, IEnumerable<string> values)
    {
        Array(key);
        foreach (string value in values)
            Text(null, value);
        return End();
    }

    private JsonWriter Open(string? key, char opener, string closer)
    {
        Start(key);
        to.Write(opener);
        closers += closer;
        needsComma = false;
        return this;
    }

    private void Start(string? key)
    {
        if (needsComma)
            to.Write(',');
        needsComma = true;
        if (key is null)
            return;
        Quote(key);
        to.Write(':');
    }

    private void Quote(string text)
    {
        to.Write('"');
        foreach (char c in text)
        {
            if (c is '"' or '\\')
                to.Write('\\');
            if (c is < ' ' or > '~' or '<')
                to.Write("\\u" + ((int)c).ToString("x4", CultureInfo.InvariantCulture));
            else
                to.Write(c);
        }

        to.Write('"');
    }
}
