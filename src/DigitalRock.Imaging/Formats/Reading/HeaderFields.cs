using System.Globalization;
using System.Net;
using System.Text.RegularExpressions;

namespace DigitalRock.Imaging;

/// <summary>The named values of a text header, in any letter case.</summary>
internal sealed partial class HeaderFields
{
    private readonly Dictionary<string, string> values = new(StringComparer.OrdinalIgnoreCase);

    public string? this[string key] => values.GetValueOrDefault(key);

    /// <summary>The attributes of one XML tag.</summary>
    public static HeaderFields OfTag(string tag)
    {
        var fields = new HeaderFields();
        foreach (Match attribute in XmlAttribute().Matches(tag))
            fields.values[attribute.Groups["key"].Value] = WebUtility.HtmlDecode(attribute.Groups["value"].Value);
        return fields;
    }

    public static string[] Words(string? text) => text?.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries) ?? [];

    public static long Integer(string word) =>
        int.TryParse(word, NumberStyles.Integer, CultureInfo.InvariantCulture, out int number)
        ? number
        : throw new InvalidDataException($"its header has {Wording.Quote(word)} in place of a whole number");

    /// <summary>A count of bytes, which may pass 2³¹ but cannot overflow a sum.</summary>
    public static long Offset(string word) =>
        long.TryParse(word, NumberStyles.Integer, CultureInfo.InvariantCulture, out long number) && number is >= -1 and < 1L << 56
            ? number
            : throw new InvalidDataException($"its header has {Wording.Quote(word)} in place of a count of bytes");

    // Programs that follow the computer's language write a decimal comma; no header groups thousands.
    public static double Real(string word) =>
        double.TryParse(word.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        ? number
        : throw new InvalidDataException($"its header has {Wording.Quote(word)} in place of a number");

    /// <summary>
    /// Takes a line of the form "key, separator, value", and returns the key; null if the line is not of that form.
    /// </summary>
    public string? Add(string line, char separator)
    {
        if (line.Split(separator, 2, StringSplitOptions.TrimEntries) is not [var key, var value])
            return null;
        values[key] = value;
        return key;
    }

    public string Required(string key) => this[key] ?? throw new InvalidDataException($"its header has no {key}");

    public long[] Integers(string key) => [.. Words(Required(key)).Select(Integer)];

    /// <summary>The sides of a volume, which another field may count.</summary>
    public long[] Sides(string key, string countKey) =>
        Integers(key) is var sides && (this[countKey] is not { } count || Integer(count) == sides.Length)
        ? sides
        : throw new InvalidDataException($"its header has {sides.Length} numbers in {key}, but another number in {countKey}");

    public double[] Reals(string key) => [.. Words(this[key]).Select(Real)];

    /// <summary>The field's number, or NaN if there is no such field.</summary>
    public double Number(string key) => this[key] is { } word ? Real(word) : double.NaN;

    [GeneratedRegex("""\s(?<key>\w{1,64})\s{0,8}=\s{0,8}(?:"(?<value>[^"]{0,1024})"|'(?<value>[^']{0,1024})')""")]
    private static partial Regex XmlAttribute();
}

/// <summary>The headers and logs of scanners: lines of "key = value", in sections whose names stand in brackets or braces.</summary>
internal sealed class IniFile
{
    private readonly List<(string Name, HeaderFields Fields)> sections = [("", new HeaderFields())];

    public IniFile(Source source)
    {
        using var reader = new HeaderReader(source);
        foreach (string line in reader.Lines())
        {
            if (line is ['[' or '{', .. var name, ']' or '}'])
                sections.Add((name.Trim().ToLowerInvariant(), new HeaderFields()));
            else
                sections[^1].Fields.Add(line, '=');
        }
    }

    /// <summary>The value that the last section with this key gives it.</summary>
    public string? this[string key] => sections.Select(section => section.Fields[key]).LastOrDefault(value => value is not null);

    /// <summary>The sections of a name in lower case, which may be followed by a number.</summary>
    public HeaderFields[] Sections(string name) =>
        [.. sections.Where(section => section.Name.TrimEnd("0123456789".ToCharArray()) == name).Select(section => section.Fields)];
}
