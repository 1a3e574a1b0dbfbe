namespace Flowsheet.Cli.Writing;

/// <summary>The files that the build embeds: examples/NAME and assets/NAME.</summary>
internal static class Resources
{
    /// <summary>Without the prefix, and sorted.</summary>
    public static IEnumerable<string> NamesUnder(string prefix) => typeof(Resources).Assembly.GetManifestResourceNames()
        .Where(name => name.StartsWith(prefix, StringComparison.Ordinal))
        .Select(name => name[prefix.Length..])
        .Order(StringComparer.Ordinal);

    public static string Read(string name)
    {
        using var reader = new StreamReader(typeof(Resources).Assembly.GetManifestResourceStream(name)
            ?? throw new InvalidOperationException($"{name} is not embedded."));
        return reader.ReadToEnd();
    }
}
