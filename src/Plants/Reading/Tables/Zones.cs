namespace Flowsheet.Reading.Tables;

/// <summary>Time zones as exports write them: Z, +01:00, GMT-5, or a name such as CET.</summary>
internal static class Zones
{
    private const int GreatestHours = 14;

    /// <summary>Hours ahead of UTC. A name with several meanings has that of its partner in summer or winter.</summary>
    private static readonly Dictionary<string, double> HoursByName = ByName(
        (-10, ["HST"]),
        (-9, ["AKST"]),
        (-8, ["PST", "AKDT"]),
        (-7, ["MST", "PDT"]),
        (-6, ["CST", "MDT"]),
        (-5, ["EST", "CDT"]),
        (-4, ["AST", "EDT"]),
        (-3.5, ["NST"]),
        (-3, ["ADT", "BRT"]),
        (-2.5, ["NDT"]),
        (0, ["Z", "UTC", "GMT", "WET"]),
        (1, ["CET", "MEZ", "WEST", "BST", "IST"]),
        (2, ["CEST", "MESZ", "EET", "SAST"]),
        (3, ["EEST", "MSK"]),
        (8, ["SGT", "HKT", "AWST"]),
        (9, ["JST", "KST"]),
        (9.5, ["ACST"]),
        (10, ["AEST"]),
        (10.5, ["ACDT"]),
        (11, ["AEDT"]),
        (12, ["NZST"]),
        (13, ["NZDT"]));

    /// <summary>
    /// CST is also China's and IST India's, so by itself such a name does not say how far from UTC it is.
    /// </summary>
    public static bool HasSeveralMeanings(string name) => name is "CST" or "IST" or "AST";

    /// <summary>Whether it could name some zone, known here or not: an abbreviation, or a place such as Europe/Berlin.</summary>
    public static bool CouldBeName(ReadOnlySpan<char> text)
    {
        bool isAbbreviation = text.Length is >= 3 and <= 5 && !text.ContainsAnyExceptInRange('A', 'Z');
        return isAbbreviation || (text is [>= 'A' and <= 'Z', ..] && text.Contains('/') && !text.ContainsAnyInRange('0', '9'));
    }

    /// <summary>Seconds ahead of UTC; null if it is no zone, or an unknown one.</summary>
    public static int? Offset(ReadOnlySpan<char> text)
    {
        if (HoursByName.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text, out double known))
            return (int)(3600 * known);
        if (text is "z") return 0;
        if (text.StartsWith("UTC", StringComparison.OrdinalIgnoreCase) || text.StartsWith("GMT", StringComparison.OrdinalIgnoreCase))
        {
            text = text[3..].TrimStart();
            if (text.IsEmpty) return 0;
        }

        if (text is not [('+' or '-') and var sign, >= '0' and <= '9', ..]) return null;
        text = text[1..];
        int hours = Timestamp.TakeDigits(ref text, 2).Value;
        int minutes = 0;
        if (text.TrimStart(':') is { IsEmpty: false } rest)
        {
            minutes = Timestamp.TakeDigits(ref rest, 2).Value;
            if (!rest.IsEmpty) return null;
        }

        if (hours > GreatestHours || minutes >= 60) return null;
        return (sign == '-' ? -1 : 1) * (3600 * hours + 60 * minutes);
    }

    /// <summary>
    /// The zone that a heading such as "Date Time, GMT-05:00" or "time_utc" gives for its whole column.
    /// </summary>
    public static int? InHeading(string heading)
    {
        // Joined to its sign, "UTC +1" stays one word.
        string[] words = heading.Replace(" +", "+").Replace(" -", "-").Split([' ', '_', ',', '(', ')', '[', ']', '/']);
        foreach (string word in words)
        {
            bool isName = word.Length > 2 && char.IsLetter(word[0]) && !HasSeveralMeanings(word);
            if (isName && Offset(word) is { } offset) return offset;
        }

        return null;
    }

    public static string Text(int offset)
    {
        TimeSpan size = TimeSpan.FromSeconds(Math.Abs(offset));
        return offset == 0 ? "UTC" : $"UTC{(offset < 0 ? '-' : '+')}{size.Hours:00}:{size.Minutes:00}";
    }

    private static Dictionary<string, double> ByName(params (double Hours, string[] Names)[] zones)
    {
        Dictionary<string, double> hoursByName = [];
        foreach (var (hours, names) in zones)
            foreach (string name in names) hoursByName[name] = hours;
        return hoursByName;
    }
}
