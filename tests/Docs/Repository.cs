namespace Flowsheet.Tests.Docs;

/// <summary>The checkout that the tests were built in. Paths are relative to its root.</summary>
internal static class Repository
{
    private static readonly string Root = Above(AppContext.BaseDirectory);

    public static string PathOf(string path) => Path.Join(Root, path);

    public static string Read(string path) => File.ReadAllText(PathOf(path)).ReplaceLineEndings("\n");

    public static IEnumerable<string> Files(string folder, string pattern) =>
        Directory.GetFiles(PathOf(folder), pattern, SearchOption.AllDirectories).Select(file => Path.GetRelativePath(Root, file).Replace('\\', '/')).Order(StringComparer.Ordinal);

    private static string Above(string folder) => File.Exists(Path.Join(folder, "Flowsheet.sln")) ? folder : Above(Path.GetDirectoryName(folder));
}
