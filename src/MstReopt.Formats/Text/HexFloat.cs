using System.Globalization;

namespace MstReopt.Formats.Text;

/// <summary>C's exact form of a number, such as <c>0x1.8p+1</c> for 3, in which graph-tool saves weights.</summary>
internal static class HexFloat
{
    public static bool TryParse(ReadOnlySpan<char> text, out double value)
    {
        value = 0;
        var sign = text.StartsWith('-') ? -1 : 1;
        if (text[(sign < 0 ? 1 : 0)..] is not ['0', 'x', .. var rest] || rest.IndexOf('p') is not (> 0 and var end))
        {
            return false;
        }

        var point = rest[..end].IndexOf('.');
        var fraction = point < 0 ? default : rest[(point + 1)..end];
        var digits = string.Concat(rest[..(point < 0 ? end : point)], fraction);
        var culture = CultureInfo.InvariantCulture;
        if (!ulong.TryParse(digits, NumberStyles.AllowHexSpecifier, culture, out var mantissa)
            || !short.TryParse(rest[(end + 1)..], NumberStyles.AllowLeadingSign, culture, out var exponent))
        {
            return false;
        }

        value = sign * Math.ScaleB(mantissa, exponent - (4 * fraction.Length));
        return double.IsFinite(value);
    }
}
