using Flowsheet.Reading;
using Flowsheet.Reading.Text;
using Flowsheet.Reading.Yaml;
using Flowsheet.Units;

namespace Flowsheet.Binding;

/// <summary>The likely fix for a key or a value of the wrong shape.</summary>
internal static class Advice
{
    /// <summary>Each line is a word of the format, then what other programs and textbooks call the same thing.</summary>
    private static readonly string[] OtherWords =
    [
        "parameters params constants", "components species compounds", "units equipment blocks nodes", "streams connections links edges flows",
        "simulation solver run time", "outputs results report plot", "name title", "end duration t_end tend end_time stop stop_time",
        "every dt interval timestep time_step", "rtol tolerance tol", "flow flowrate flow_rate q", "discharge_coefficient cd", "heat_capacity cp",
        "molar_mass mw molecular_weight", "activation_energy ea", "enthalpy dh heat_of_reaction", "density rho", "heat duty", "when if condition",
        "at time", "gain kp kc", "integral_time ti tau_i", "derivative_time td tau_d", "setpoint sp", "measure pv", "time tau time_constant",
        "tank vessel", "cstr reactor batch", "source feed inflow reservoir", "sink drain outflow product", "pid pi controller", "junction tee node",
        "exchanger heat_exchanger", "heater cooler", "settler clarifier", "rk45 ode45 dopri5", "rk23 ode23", "bdf ode15s gear cvode",
        "gas ideal_gas", "dilute liquid water",
    ];

    /// <summary>The known word that this is another word for, or a slip of.</summary>
    public static string? Meant(string wrong, IReadOnlyCollection<string> known)
    {
        foreach (string line in OtherWords)
        {
            string[] words = line.Split(' ');
            if (known.Contains(words[0]) && words.Contains(wrong, StringComparer.OrdinalIgnoreCase)) return words[0];
        }

        return Suggest.Closest(wrong, known);
    }

    /// <summary>For a key that the group does not have: the key that was probably meant, if any, and the fix.</summary>
    public static (string? Meant, string Fix) ForKey(Entry entry, Field group)
    {
        string key = entry.Key.Text;
        string[] known = [.. group.Members.Select(member => member.Name)];
        if (known.Contains("units") && (entry.Value as Mapping)?["type"] is not null) return (null, "If it is a unit, indent it under 'units'.");
        foreach (Field member in group.Members)
        {
            if (member.Members.Any(inner => inner.Name.Equals(key, StringComparison.OrdinalIgnoreCase)))
                return (null, $"It belongs inside '{member.Name}', as in {member.Name}: {{{key}: ...}}.");
        }

        return Meant(key, known) is { } meant ? (meant, $"Did you mean '{meant}'?") : (null, $"Its keys are {string.Join(", ", known)}.");
    }

    public static string ForName(string key)
    {
        string mended = string.Concat(key.Select(c => char.IsLetterOrDigit(c) ? c : '_'));
        return Names.IsKeyword(key) ? "'and', 'or' and 'not' are operators. Choose another name."
            : $"Use letters, digits and _, and begin with a letter{(Names.IsValid(mended) ? $", as in {mended}" : "")}.";
    }

    public static string? ToAdd(Field field) =>
        field.Dimension is { IsNone: false } due && field.Kind == FieldKind.Number ? $"Add it, in a unit such as {due.Example}."
        : field.Help.Length > 0 ? $"Add it. {field.Help}"
        : null;

    public static string? ForSingleValue(Field field, string? owner) => owner switch
    {
        "streams" => "Write each stream as a chain, such as: - feed -> T1 -> drain",
        "outputs" => "To name outputs, leave out the dashes, as in outputs: {h: T1.level}.",
        "components" => "To give properties, leave out the dashes or brackets, as in components: {A: {molar_mass: 18 g/mol}}.",
        "constraints" or "equations" => "Write each as left = right, with no colon.",
        _ => field.Varies ? "For a value that changes in time, write {steps: {0 s: ..., 10 s: ...}}." : null,
    };

    public static string ForGroup(Field group, string key, Node node)
    {
        string keys = $"Its keys are {string.Join(", ", group.Members.Select(member => member.Name))}.";
        return node is Scalar { Text.Length: < 60 } text && Names.IsValid(key) && group.Members[0].Name != "format"
            ? $"Write {key}: {{{group.Members[0].Name}: {text.Text}}} or the like. {keys}"
            : keys;
    }

    public static string ForCollection(Field field) => field.Name switch
    {
        "streams" => "Write each stream as a chain, such as: - feed -> T1 -> drain",
        "units" => "Give each unit its name as a key, with no dash, as in T1: {type: tank, area: 1 m^2}.",
        "reactions" when field.Kind == FieldKind.Map => "Give each reaction a name as its key, with no dash, as in r1: {equation: A -> B, k: 1 1/h}.",
        "concentration" or "mass_fraction" or "mole_fraction" => $"Name the component, as in {field.Name}: {{A: ...}}.",
        "set" => "Write set: {feed.flow: 2 L/s}.",
        _ => field.Kind == FieldKind.List ? "Write [a, b], or each item on a line that begins with '- '." : "Write {name: value, ...}.",
    };
}
