namespace Flowsheet.Cli.Writing;

/// <summary>RFC 4180 with exact numbers. A number that is not finite leaves its cell empty.</summary>
internal sealed class CsvWriter
{
    private readonly TextWriter to;
    private bool needsComma;

    /// <param name="to">A new file.</param>
    /// <param name="header">See <see cref="Figures.Titled"/> for units.</param>
    /// <param name="texts">The text that later cells may hold, such as units' names.</param>
    public CsvWriter(TextWriter to, IReadOnlyList<string> header, IEnumerable<string>? texts = null)
    {
        this.to = to;

        // Excel needs a byte order mark to read UTF-8, but simple readers trip over one, so plain ASCII goes without.
        if (!header.Concat(texts ?? []).All(text => System.Text.Ascii.IsValid(text)))
            to.Write('\ufeff');
        foreach (string title in header)
            Text(title);
        EndRow();
    }

    public CsvWriter Text(string text)
    {
        Separate();
        text = Plain.Line(text);

        // A spreadsheet would take this for a formula.
        if (text.TrimStart() is ['=' or '+' or '-' or '@', ..])
            text = "'" + text;
        to.Write(text.AsSpan().IndexOfAny(",;\"") < 0 ? text : $"\"{text.Replace("\"", "\"\"")}\"");
        return this;
    }

    public CsvWriter Number(double value)
    {
        Separate();
        if (double.IsFinite(value))
            Figures.WriteExact(to, value);
        return this;
    }

    public CsvWriter Numbers(params ReadOnlySpan<double> values)
    {
        foreach (double value in values)
            Number(value);
        return this;
    }

    public void EndRow()
    {
        to.Write('\n');
        needsComma = false;
    }

    private void Separate()
    {
        if (needsComma)
            to.Write(',');
        needsComma = true;
    }
}
