using System.Globalization;

namespace DigitalRock.Imaging;

/// <summary>Pieces of the readers' messages.</summary>
internal static class Wording
{
    private const int MostListed = 8, LongestQuote = 60;

    public static string Grouped(this long count) => count.ToString("N0", CultureInfo.InvariantCulture);

    public static string List(IReadOnlyCollection<string> items) =>
        Printable(string.Join(", ", items.Take(MostListed))) +
            (items.Count > MostListed ? $" and {items.Count - MostListed} more" : "");

    public static string Names(IEnumerable<Source> files) => List([.. files.Select(file => file.FileName)]);

    /// <summary>Text from a file that may be damaged, made fit for a terminal.</summary>
    public static string Printable(string text) => string.Concat(text.Select(letter => char.IsControl(letter) ? '?' : letter));

    public static string Quote(string text) => $"'{Printable(text[..Math.Min(text.Length, LongestQuote)])}'";
}

/// <summary>
/// A file that may be sound but cannot be used. The message goes on from the file's name, which <see
/// cref="Source.Guard{T}(Func{T})"/>
/// puts before it. Damage is an <see cref="InvalidDataException"/> or an <see cref="EndOfStreamException"/> instead.
/// </summary>
internal sealed class UnreadableException(string predicate) : Exception(predicate);
