using Flowsheet.Binding;
using Flowsheet.Reading.Yaml;
using Flowsheet.Units;

namespace Flowsheet.Studies;

internal static class StudyKeys
{
    /// <summary>Reports unknown keys in a study's section, whatever the command. Its values are read only when they are needed.</summary>
    public static void Check(YamlSetting setting)
    {
        if (setting.Node is not Mapping) return;
        foreach (Field member in setting.Field.Members) Check(setting[member]);
        if (setting.Field is not { Item: not null, Members.Count: 0 }) return;
        foreach (YamlSetting entry in setting.Entries) Check(entry);
    }
}
