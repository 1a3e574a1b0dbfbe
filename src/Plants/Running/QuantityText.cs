using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using Flowsheet.Units.Measures;

namespace Flowsheet.Running;

/// <summary>A value that a caller gives as text: a number and then its unit, such as "2 L/min" or "2h".</summary>
internal static class QuantityText
{
    public static bool TryRead(string text, out double number, [NotNullWhen(true)] out Measure? unit)
    {
        text = text.Trim();

        // The longest start that is a number, so that the e of 1e3 is not taken for a unit.
        for (int length = text.Length; length > 0; length--)
        {
            if (!double.TryParse(text.AsSpan(0, length), NumberStyles.Float, CultureInfo.InvariantCulture, out number))
                continue;
            return Measure.TryParse(text[length..], out unit, out _) && double.IsFinite(unit.ToSi(number));
        }

        number = double.NaN;
        unit = null;
        return false;
    }
}
