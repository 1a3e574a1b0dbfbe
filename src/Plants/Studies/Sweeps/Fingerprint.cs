using System.Globalization;
using Flowsheet.Assembly;
using Flowsheet.Reading.Yaml;
using Flowsheet.Running;

namespace Flowsheet.Studies.Sweeps;

/// <summary>
/// A hash of a flowsheet's keys and values, and of the tables and types that it reads from other files. It changes with
/// anything that could change a result, but not with comments, layout or the place of the files. Case files hold it.
/// </summary>
internal sealed class Fingerprint
{
    private readonly HashSet<string> opened = [];
    private Hash hash = new();

    public static string Of(Mapping flowsheet, PlantModel model)
    {
        var print = new Fingerprint();
        foreach (var (key, value) in flowsheet.Entries)
        {
            string section = key.Text.ToLowerInvariant();
            if (section is "name" or "description" or "fit") continue;
            print.hash = print.hash.Add(section);
            print.Add(value, section);
        }

        // A fit's data bear on a sweep only if they begin before the tables, and so move those along the clock.
        if (model.Build.Tables.OriginSetByFit is { } origin) print.hash = print.hash.Add(origin);
        return print.hash.Value.ToString("x16", CultureInfo.InvariantCulture);
    }

    private void Add(Node? node, string section)
    {
        switch (node)
        {
            case Scalar scalar:
                hash = hash.Add(0).Add(scalar.Text);
                break;
            case Sequence list:
                hash = hash.Add(1).Add((ulong)list.Items.Count);
                foreach (Node item in list.Items) Add(item, section);
                break;
            case Mapping map:
                hash = hash.Add(2).Add((ulong)map.Entries.Count);
                foreach (var (key, value) in map.Entries)
                {
                    Add(key, section);
                    Add(value, section);
                }

                if (section is "tables" or "types" && map["file"] is Scalar file) AddFile(file, section);
                break;
        }
    }

    private void AddFile(Scalar name, string section)
    {
        string path = InputFiles.FullPath(name);
        if (!opened.Add(path) || !File.Exists(path)) return;
        if (section == "tables") hash = hash.Add(File.ReadAllBytes(path));
        else Add(InputFiles.ReadTypes(path), section);
    }
}
