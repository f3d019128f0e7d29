using System.Globalization;
using DigitalRock.Tables;
using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace DigitalRock.Jobs;

/// <summary>One value of a TOML file under its full key, however tables, inline tables and dots spell that key.</summary>
internal sealed record TomlEntry(string[] Key, ValueSyntax Value)
{
    // The parser refuses U+FFFD, which marks a byte that is not UTF-8, even in a comment. This stands in for it.
    private const char Undecoded = '\uFFFC';

    public int Line => Value.Span.Start.Line + 1;

    public static List<TomlEntry> Parse(string text, string path)
    {
        // The parser crashes on a text that ends in a backslash.
        var document = Syntax(text.Replace('\uFFFD', Undecoded) + "\n", path);
        // Text that was pasted from a page often has no-break spaces between its words.
        if (document.HasErrors && text.Contains('\u00A0'))
            return Parse(text.Replace('\u00A0', ' '), path);
        if (document.Diagnostics.FirstOrDefault(message => message.Kind == DiagnosticMessageKind.Error) is { } error)
        {
            string line = text.Split('\n').ElementAtOrDefault(error.Span.Start.Line)?.Trim() ?? "";
            line = line[..Math.Min(line.Length, 200)];
            throw new InputException($"{path}, line {error.Span.Start.Line + 1}: {Hint(line) ?? error.Message}\n{line}");
        }
        var inTables = document.Tables.SelectMany(table => Flatten(Parts(table.Name!), table.Items));
        return [.. Flatten([], document.KeyValues), .. inTables];
    }

    /// <summary>The items of an array, or else the value alone.</summary>
    public static ValueSyntax[] Items(ValueSyntax value) =>
        value is ArraySyntax array ? [.. array.Items.Select(item => item.Value!)] : [value];

    /// <summary>A single value, as it would be typed after a flag.</summary>
    public static string Text(ValueSyntax value) => value switch
    {
        StringValueSyntax text => InputFile.RequireUtf8(text.Value?.Replace(Undecoded, '\uFFFD') ?? ""),
        IntegerValueSyntax integer => integer.Value.ToString(CultureInfo.InvariantCulture),
        FloatValueSyntax number => number.Value.ToString(CultureInfo.InvariantCulture),
        BooleanValueSyntax flag => flag.Value ? "true" : "false",
        _ => throw new InputException($"A number or a text in quotes is needed here, not {value.ToString().Trim()}."),
    };

    public static string Quote(string text) =>
        $"\"{string.Concat(text.Select(c => c is '"' or '\\' || char.IsControl(c) ? $"\\u{(int)c:X4}" : $"{c}"))}\"";

    // The parser reports most faults, and throws for some, such as nesting that is too deep.
    private static DocumentSyntax Syntax(string text, string path)
    {
        try
        {
            return SyntaxParser.Parse(text, path);
        }
        catch (TomlException failure)
        {
            throw new InputException($"{path} is not a job file: {failure.Message}\nA job's values are numbers, texts and lists of them.", failure);
        }
    }

    private static IEnumerable<TomlEntry> Flatten(string[] prefix, IEnumerable<KeyValueSyntax> pairs) => pairs.SelectMany(pair =>
        pair.Value is InlineTableSyntax table
            ? Flatten([.. prefix, .. Parts(pair.Key!)], table.Items.Select(item => item.KeyValue!))
            : [new TomlEntry([.. prefix, .. Parts(pair.Key!)], pair.Value!)]);

    private static string[] Parts(KeySyntax key) =>
    [
        .. key.DotKeys.Select(dotted => dotted.Key).Prepend(key.Key)
            .Select(part => part is StringValueSyntax quoted ? quoted.Value! : ((BareKeySyntax)part!).Key!.Text!),
    ];

    // The parser speaks of tokens; these are the slips behind most of its complaints.
    private static string? Hint(string line)
    {
        if (line.Split('#')[0].AsSpan().ContainsAny('\uFFFD', '\0'))
            return "The file is not in UTF-8. Save it in UTF-8.";
        if (line.Split('#')[0].Split('=', 2, StringSplitOptions.TrimEntries) is not [_, { Length: > 0 } value])
            return null;
        if (value.AsSpan().ContainsAny("“”‘’„"))
            return "The quotes are typographic ones. Use plain \" quotes.";
        if (value.Contains('\\'))
            return "A backslash between double quotes starts an escape. Write the path with / or between single quotes.";
        if (value.Split(',') is [var whole, var decimals] && long.TryParse(whole + decimals, out _))
            return "Write decimals with a point.";
        bool isToml = value[0] is '"' or '\'' or '[' or '{' || value is "true" or "false"
            || double.TryParse(value, CultureInfo.InvariantCulture, out _);
        return isToml ? null : $"Text needs quotes, as in \"{value}\".";
    }
}
