using Flowsheet.Reading;
using Flowsheet.Reading.Text;
using Flowsheet.Reading.Yaml;

namespace Flowsheet.Running;

/// <summary>The files that a flowsheet names.</summary>
internal static class InputFiles
{
    /// <summary>Full paths, the flowsheet's own first.</summary>
    public static List<string> Of(PlantSource source)
    {
        List<string> found = [Path.GetFullPath(source.Path)];
        Add(source.Tree["tables"], "file", found);
        Add(source.Tree["fit"], "data", found);
        Add(source.Tree["types"], "file", found, opensThem: true);
        return found;
    }

    /// <summary>A name is relative to the file that it is written in.</summary>
    public static string FullPath(Scalar name)
    {
        string folder = Path.GetDirectoryName(name.At.File) ?? "";
        return Path.GetFullPath(Path.Combine(folder, name.Text.Trim().Replace('\\', '/')));
    }

    /// <summary>The tree of a file of types. Its faults were reported when the plant was loaded.</summary>
    public static Node? ReadTypes(string path)
    {
        var ignored = new Diagnostics();
        return TextFile.Read(path, ignored) is { } text ? YamlReader.Read(text, path, ignored) : null;
    }

    private static void Add(Node? node, string key, List<string> found, bool opensThem = false)
    {
        if (node is not Mapping map) return;
        foreach (Entry entry in map.Entries) Add(entry.Value, key, found, opensThem);
        if (map[key] is not Scalar name || name.Text.Contains('\0')) return;

        string path = FullPath(name);
        if (found.Contains(path)) return;
        found.Add(path);
        if (opensThem) Add(ReadTypes(path), key, found, opensThem);
    }
}
