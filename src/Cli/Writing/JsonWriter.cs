using System.Buffers;
using System.Text;
using System.Text.Json;

namespace Flowsheet.Cli.Writing;

/// <summary>
/// Streams JSON from System.Text.Json to a text writer. A key is null inside an array, and a number that is not finite
/// becomes null. The default encoder writes only ASCII, which is safe on any console and inside an HTML script element.
/// </summary>
internal sealed class JsonWriter : IDisposable
{
    private const int BufferBytes = 1 << 14;

    private readonly TextWriter to;
    private readonly ArrayBufferWriter<byte> buffer = new();
    private readonly Utf8JsonWriter json;
    private readonly Stack<bool> openIsObject = new();

    public JsonWriter(TextWriter to)
    {
        this.to = to;
        json = new Utf8JsonWriter(buffer);
    }

    public JsonWriter Object(string? key = null)
    {
        After(key).WriteStartObject();
        openIsObject.Push(true);
        return this;
    }

    public JsonWriter Array(string? key = null)
    {
        After(key).WriteStartArray();
        openIsObject.Push(false);
        return this;
    }

    /// <summary>Closes the innermost object or array. The outermost ends the line.</summary>
    public JsonWriter End()
    {
        if (openIsObject.Pop()) json.WriteEndObject();
        else json.WriteEndArray();
        if (openIsObject.Count > 0) return this;

        Drain();
        to.Write('\n');
        return this;
    }

    public JsonWriter Number(string? key, double value)
    {
        // Adding 0 turns -0 into 0.
        if (double.IsFinite(value)) After(key).WriteNumberValue(value + 0.0);
        else After(key).WriteNullValue();
        return this;
    }

    public JsonWriter Flag(string? key, bool value)
    {
        After(key).WriteBooleanValue(value);
        return this;
    }

    public JsonWriter Text(string? key, string? value)
    {
        After(key).WriteStringValue(value);
        return this;
    }

    public JsonWriter Numbers(string? key, IEnumerable<double> values)
    {
        Array(key);
        foreach (double value in values) Number(null, value);
        return End();
    }

    public JsonWriter Matrix(string key, IEnumerable<IEnumerable<double>> rows)
    {
        Array(key);
        foreach (IEnumerable<double> row in rows) Numbers(null, row);
        return End();
    }

    public JsonWriter Texts(string? key, IEnumerable<string> values)
    {
        Array(key);
        foreach (string value in values) Text(null, value);
        return End();
    }

    public void Dispose() => json.Dispose();

    /// <summary>Writes the key, if there is one, and gives the writer for its value.</summary>
    private Utf8JsonWriter After(string? key)
    {
        if (buffer.WrittenCount + json.BytesPending > BufferBytes) Drain();
        if (key is not null) json.WritePropertyName(key);
        return json;
    }

    private void Drain()
    {
        json.Flush();
        to.Write(Encoding.UTF8.GetString(buffer.WrittenSpan));
        buffer.ResetWrittenCount();
    }
}
