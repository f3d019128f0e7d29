using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace DigitalRock.Charts;

/// <summary>
/// HTML or SVG under construction. Only the literal parts of an interpolated string are markup: every hole is escaped,
/// so that no caller can forget to.
/// </summary>
internal sealed class Markup
{
    private readonly StringBuilder text = new();

    /// <summary>A file of ours that is embedded in this assembly, as it stands.</summary>
    public static Markup Resource(string name)
    {
        using var reader = new StreamReader(typeof(Markup).Assembly.GetManifestResourceStream(name)!);
        var markup = new Markup();
        markup.text.Append(reader.ReadToEnd());
        return markup;
    }

    public Markup Add(Fragment fragment)
    {
        text.Append(fragment.Text);
        return this;
    }

    public override string ToString() => text.ToString();

    [InterpolatedStringHandler]
    internal readonly struct Fragment(int literalLength, int formattedCount)
    {
        public StringBuilder Text { get; } = new(literalLength + (8 * formattedCount));

        public void AppendLiteral(string markup) => Text.Append(markup);

        public void AppendFormatted(Markup markup) => Text.Append(markup.text);

        /// <summary>A length in pixels, for which two decimals are plenty.</summary>
        public void AppendFormatted(double pixels) => Text.Append(CultureInfo.InvariantCulture, $"{pixels:0.##}");

        /// <summary>In base 64.</summary>
        public void AppendFormatted(byte[] data) => Text.Append(Convert.ToBase64String(data));

        public void AppendFormatted(string? plain)
        {
            foreach (var rune in (plain ?? "").EnumerateRunes())
            {
                Text.Append(rune.Value switch
                {
                    '<' => "&lt;",
                    '>' => "&gt;",
                    '&' => "&amp;",
                    '"' => "&quot;",
                    // XML has no way to write these, not even as references.
                    (< ' ' and not ('\n' or '\t')) or 0xFFFE or 0xFFFF => "\uFFFD",
                    _ => rune.ToString(),
                });
            }
        }
    }
}
