namespace Flowsheet.Reading.Tables;

/// <summary>What a result beyond an instrument's range, such as &lt;0.05, counts as.</summary>
internal enum BeyondLimit
{
    Gap,
    Zero,
    Half,
    Limit,
}

/// <summary>
/// The key <c>marks</c>: how to take cells that are not measured values. A value is in its column's unit, or NaN for a
/// gap.
/// </summary>
internal sealed class Marks
{
    private readonly Dictionary<string, double> byText = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<double, double> byNumber = [];

    public BeyondLimit? Below { get; private set; }

    public BeyondLimit? Above { get; private set; }

    /// <summary>
    /// What loggers write for a missing value: a row of nines, the end of a range of integers, or a huge number.
    /// </summary>
    public static bool IsUsualForMissing(double number)
    {
        const double Huge = 1e30;
        double size = Math.Abs(number);
        return size >= Huge
            || size is 99.9 or 99.99 or 999 or 999.9 or 999.99 or 999.999 or 9999 or 9999.9 or 9999.99 or 99999 or 99999.9
                or 999999 or 9999999 or 32767 or 32768 or 65535 or 2147483647 or 2147483648
            || number is -99 or -888 or -8888 or -6999 or -7999;
    }

    /// <summary>
    /// Adds one entry of the key. Gives the choices if its meaning is not one of them, and otherwise null.
    /// </summary>
    public string? Add(string mark, string meaning)
    {
        meaning = meaning.ToLowerInvariant();
        if (mark is "<" or ">") return AddLimit(mark, meaning);

        double? value = meaning switch
        {
            "gap" => double.NaN,
            "zero" => 0,
            _ => meaning.Contains(',') ? null : CellNumber.LikelyValue(meaning),
        };
        if (value is not { } taken || double.IsInfinity(taken)) return "gap, or a number in the unit of its column";
        byText[mark] = taken;
        if (CellNumber.LikelyValue(mark) is { } number) byNumber[number] = taken;
        return null;
    }

    public double? ValueOf(ReadOnlySpan<char> cell) =>
        byText.Count > 0 && byText.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(cell, out double value) ? value : null;

    /// <summary>So that -999 finds -999.00 too.</summary>
    public double? ValueOf(double number) =>
        byNumber.Count > 0 && byNumber.TryGetValue(number, out double value) ? value : null;

    /// <summary>How a cell that starts with &lt; or &gt; is taken; null for any other, or if nothing is said.</summary>
    public BeyondLimit? LimitRule(ReadOnlySpan<char> cell) => cell switch
    {
        ['<' or '≤', _, ..] => Below,
        ['>' or '≥', _, ..] => Above,
        _ => null,
    };

    private string? AddLimit(string sign, string meaning)
    {
        BeyondLimit? rule = meaning switch
        {
            "gap" => BeyondLimit.Gap,
            "limit" => BeyondLimit.Limit,
            "zero" or "0" when sign == "<" => BeyondLimit.Zero,
            "half" when sign == "<" => BeyondLimit.Half,
            _ => null,
        };
        if (rule is null) return sign == "<" ? "gap, zero, half or limit" : "gap or limit";
        if (sign == "<") Below = rule;
        else Above = rule;
        return null;
    }
}
