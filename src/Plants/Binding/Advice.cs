using Flowsheet.Reading;
using Flowsheet.Reading.Text;
using Flowsheet.Reading.Yaml;
using Flowsheet.Units;

namespace Flowsheet.Binding;

/// <summary>The likely fix for a key or a value of the wrong shape.</summary>
internal static class Advice
{
    private const string StreamForm = "Write each stream as a chain, such as: - feed -> T1 -> drain";

    /// <summary>Longer text is not repeated in an example.</summary>
    private const int LongestQuoted = 60;

    /// <summary>Words of the format, each with what other programs and textbooks call the same thing.</summary>
    private static readonly OrderedDictionary<string, string[]> Synonyms = new()
    {
        ["parameters"] = ["params", "constants"],
        ["components"] = ["species", "compounds"],
        ["units"] = ["equipment", "blocks", "nodes"],
        ["streams"] = ["connections", "links", "edges", "flows"],
        ["simulation"] = ["solver", "run", "time"],
        ["outputs"] = ["results", "report", "plot"],
        ["name"] = ["title"],
        ["end"] = ["duration", "t_end", "tend", "end_time", "stop", "stop_time"],
        ["every"] = ["dt", "interval", "timestep", "time_step"],
        ["rtol"] = ["tolerance", "tol"],
        ["flow"] = ["flowrate", "flow_rate", "q"],
        ["discharge_coefficient"] = ["cd"],
        ["heat_capacity"] = ["cp"],
        ["molar_mass"] = ["mw", "molecular_weight"],
        ["activation_energy"] = ["ea"],
        ["enthalpy"] = ["dh", "heat_of_reaction"],
        ["density"] = ["rho"],
        ["heat"] = ["duty"],
        ["when"] = ["if", "condition"],
        ["at"] = ["time"],
        ["gain"] = ["kp", "kc"],
        ["integral_time"] = ["ti", "tau_i"],
        ["derivative_time"] = ["td", "tau_d"],
        ["setpoint"] = ["sp"],
        ["measure"] = ["pv"],
        ["time"] = ["tau", "time_constant"],
        ["tank"] = ["vessel"],
        ["cstr"] = ["reactor", "batch"],
        ["source"] = ["feed", "inflow", "reservoir"],
        ["sink"] = ["drain", "outflow", "product"],
        ["pid"] = ["pi", "controller"],
        ["junction"] = ["tee", "node"],
        ["exchanger"] = ["heat_exchanger"],
        ["heater"] = ["cooler"],
        ["settler"] = ["clarifier"],
        ["rk45"] = ["ode45", "dopri5"],
        ["rk23"] = ["ode23"],
        ["bdf"] = ["ode15s", "gear", "cvode"],
        ["gas"] = ["ideal_gas"],
        ["dilute"] = ["liquid", "water"],
    };

    /// <summary>The known word that this is another word for, or a slip of.</summary>
    public static string? Meant(string wrong, IReadOnlyCollection<string> known)
    {
        string lower = wrong.ToLowerInvariant();
        foreach (var (word, synonyms) in Synonyms)
            if (known.Contains(word) && (lower == word || synonyms.Contains(lower))) return word;
        return Suggest.Closest(wrong, known);
    }

    /// <summary>For a key that the group does not have: the key that was probably meant, if any, and the fix.</summary>
    public static (string? Meant, string Fix) ForKey(Entry entry, Field group)
    {
        string key = entry.Key.Text;
        string[] known = [.. group.Members.Select(member => member.Name)];
        bool looksLikeUnit = entry.Value is Mapping value && value["type"] is not null;
        if (looksLikeUnit && known.Contains("units")) return (null, "If it is a unit, indent it under 'units'.");
        foreach (Field member in group.Members)
        {
            if (member.Members.Any(inner => inner.Name.Equals(key, StringComparison.OrdinalIgnoreCase)))
                return (null, $"It belongs inside '{member.Name}', as in {member.Name}: {{{key}: ...}}.");
        }

        return Meant(key, known) is { } meant ? (meant, $"Did you mean '{meant}'?") : (null, KeysOf(group));
    }

    public static string ForName(string key)
    {
        if (Names.IsKeyword(key)) return "'and', 'or' and 'not' are operators. Choose another name.";
        string mended = string.Concat(key.Select(c => char.IsLetterOrDigit(c) ? c : '_'));
        return $"Use letters, digits and _, and begin with a letter{(Names.IsValid(mended) ? $", as in {mended}" : "")}.";
    }

    public static string? ToAdd(Field field)
    {
        if (field is { Kind: FieldKind.Number, Dimension: { IsNone: false } due })
            return $"Add it, in a unit such as {due.Example}.";
        return field.Help.Length > 0 ? $"Add it. {field.Help}" : null;
    }

    public static string? ForSingleValue(Field field, string? owner) => owner switch
    {
        "streams" => StreamForm,
        "outputs" => "To name outputs, leave out the dashes, as in outputs: {h: T1.level}.",
        "components" =>
            "To give properties, leave out the dashes or brackets, as in components: {A: {molar_mass: 18 g/mol}}.",
        "constraints" or "equations" => "Write each as left = right, with no colon.",
        _ => field.Varies ? "For a value that changes in time, write {steps: {0 s: ..., 10 s: ...}}." : null,
    };

    public static string ForGroup(Field group, string key, Node node)
    {
        string first = group.Members[0].Name;
        bool isWholeFile = first == "format";
        if (isWholeFile || !Names.IsValid(key) || node is not Scalar { Text.Length: < LongestQuoted } value)
            return KeysOf(group);
        return $"Write {key}: {{{first}: {value.Text}}} or the like. {KeysOf(group)}";
    }

    public static string ForCollection(Field field) => field.Name switch
    {
        "streams" => StreamForm,
        "units" => "Give each unit its name as a key, with no dash, as in T1: {type: tank, area: 1 m^2}.",
        "reactions" when field.Kind == FieldKind.Map =>
            "Give each reaction a name as its key, with no dash, as in r1: {equation: A -> B, k: 1 1/h}.",
        "concentration" or "mass_fraction" or "mole_fraction" => $"Name the component, as in {field.Name}: {{A: ...}}.",
        "set" => "Write set: {feed.flow: 2 L/s}.",
        _ when field.Kind == FieldKind.List => "Write [a, b], or each item on a line that begins with '- '.",
        _ => "Write {name: value, ...}.",
    };

    private static string KeysOf(Field group) =>
        $"Its keys are {string.Join(", ", group.Members.Select(member => member.Name))}.";
}
