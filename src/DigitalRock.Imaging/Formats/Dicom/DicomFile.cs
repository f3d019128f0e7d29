using System.Text;

namespace DigitalRock.Imaging;

/// <summary>Walks the elements of a DICOM file as far as its pixels (PS3.5, section 7).</summary>
internal sealed class DicomFile
{
    private const uint Item = 0xFFFE_E000, ItemEnd = 0xFFFE_E00D, SequenceEnd = 0xFFFE_E0DD;
    private const uint PixelData = 0x7FE0_0010, FloatPixels = 0x7FE0_0008, DoublePixels = 0x7FE0_0009;
    private const uint SharedGroups = 0x5200_9229, FrameGroups = 0x5200_9230;
    private const long UndefinedLength = uint.MaxValue;
    private const int PreambleBytes = 128, MetaGroup = 0x0002, ItemGroup = 0xFFFE, LongestValue = 256;
    private const string ImplicitLittle = "1.2.840.10008.1.2", ExplicitLittle = ImplicitLittle + ".1", ExplicitBig = ImplicitLittle + ".2";

    // The functional groups that state a frame's position, orientation, spacing and grey scale (PS3.3, C.7.6.16.2).
    private static readonly uint[] PlacingGroups = [0x0020_9113, 0x0020_9116, 0x0028_9110, 0x0028_9145];
    private static readonly string[] LongTypes = ["OB", "OD", "OF", "OL", "OV", "OW", "SQ", "SV", "UC", "UN", "UR", "UT", "UV"];

    private readonly List<DicomTags> frames = [];
    private readonly Stream stream;
    private string syntax = "";

    public DicomFile(Source source)
    {
        Source = source;
        using (stream = source.OpenAt(Starts(source.Peek(PreambleBytes + 4)) ? PreambleBytes + 4 : 0))
        {
            while (stream.Position != source.Length)
            {
                var element = Next(isUntyped: false);
                if (element.Tag is PixelData or FloatPixels or DoublePixels)
                {
                    (PixelsAt, PixelBytes, IsFloat, IsWords) = (stream.Position, element.Length, element.Tag != PixelData, element.Type == "OW");
                    return;
                }
                Take(element, Tags, isUntyped: false, depth: 0);
            }
        }
        throw new UnreadableException("is DICOM without an image: a report, or a file that was cut short. Move it away, or copy it again.");
    }

    private readonly record struct DicomElement(uint Tag, string Type, long Length);

    public Source Source { get; }

    /// <summary>The file's own elements, and those that all its frames share.</summary>
    public DicomTags Tags { get; } = new();

    /// <summary>The elements of each frame, if the file has such a list.</summary>
    public IReadOnlyList<DicomTags> Frames => frames;

    public long PixelsAt { get; }

    public long PixelBytes { get; }

    public bool IsFloat { get; }

    /// <summary>Whether the pixels are kept as 16-bit words, whatever their own width.</summary>
    public bool IsWords { get; }

    public static bool Starts(ReadOnlySpan<byte> head) => head.Length >= PreambleBytes + 4 && head[PreambleBytes..].StartsWith("DICM"u8);

    // Other sequences are passed over, since an icon or a reference has sizes and spacings of its own. Nothing is kept where into is null.
    private void Take(DicomElement element, DicomTags? into, bool isUntyped, int depth)
    {
        var (tag, type, length) = element;
        bool isWanted = into is not null && (depth == 0 ? tag is SharedGroups or FrameGroups : PlacingGroups.Contains(tag));
        if (isWanted || length == UndefinedLength)
        {
            if (depth > Limits.Nesting)
                throw new InvalidDataException($"its sequences lie more than {Limits.Nesting} deep");
            // The elements in a sequence of unknown type leave out their own.
            isUntyped |= type == "UN";
            foreach (var item in Within(length, SequenceEnd, isUntyped))
            {
                if (item.Tag != Item || frames.Count > Limits.Side)
                    throw new InvalidDataException("one of its sequences holds something other than items");
                if (isWanted && tag == FrameGroups)
                    frames.Add(into = new DicomTags(Tags));
                if (!isWanted && item.Length != UndefinedLength)
                {
                    stream.Position += item.Length;
                    continue;
                }
                foreach (var inner in Within(item.Length, ItemEnd, isUntyped))
                    Take(inner, isWanted ? into : null, isUntyped, depth + 1);
            }
        }
        else if (into is not null && Enum.IsDefined((DicomTag)tag) && length is > 0 and <= LongestValue)
        {
            byte[] value = new byte[length];
            stream.ReadExactly(value);
            into.Set((DicomTag)tag, value);
            syntax = (DicomTag)tag == DicomTag.TransferSyntax ? Tags.Text(DicomTag.TransferSyntax) : syntax;
        }
        else
        {
            stream.Position += length;
        }
    }

    private IEnumerable<DicomElement> Within(long length, uint delimiter, bool isUntyped)
    {
        long end = length == UndefinedLength ? long.MaxValue : stream.Position + length;
        while (stream.Position < end && Next(isUntyped) is var element && element.Tag != delimiter)
            yield return element;
    }

    private DicomElement Next(bool isUntyped)
    {
        Span<byte> head = stackalloc byte[8];
        stream.ReadExactly(head);
        // The first group is little-endian and typed, whatever it says of the rest. Without it, the first element shows how the rest is.
        bool isMeta = head is [MetaGroup, 0, ..];
        if (!isMeta && syntax == "")
        {
            syntax = head[4..6].ContainsAnyExceptInRange((byte)'A', (byte)'Z') ? ImplicitLittle : head[0] == 0 ? ExplicitBig : ExplicitLittle;
            Tags.Set(DicomTag.TransferSyntax, Encoding.ASCII.GetBytes(syntax));
        }
        if (!isMeta && syntax is not (ImplicitLittle or ExplicitLittle or ExplicitBig))
            throw new UnreadableException(
                $"is DICOM compressed with {Compression()}, which is not read. Export it uncompressed, or use gdcmconv --raw.");

        bool big = !isMeta && !isUntyped && syntax == ExplicitBig;
        uint tag = (uint)((Integers.Of(head[..2], big) << 16) | Integers.Of(head[2..4], big));
        if (isUntyped || (!isMeta && syntax == ImplicitLittle) || tag >> 16 == ItemGroup)
            return new DicomElement(tag, "", Integers.Of(head[4..], big));
        string type = Encoding.Latin1.GetString(head[4..6]);
        return new DicomElement(tag, type, LongTypes.Contains(type) ? Integers.Read(stream, 4, big) : Integers.Of(head[6..], big));
    }

    private string Compression() => (syntax.StartsWith(ImplicitLittle, StringComparison.Ordinal) ? syntax[ImplicitLittle.Length..] : "") switch
    {
        ".1.99" => "deflate",
        ".4.50" or ".4.51" => "JPEG",
        ".4.57" or ".4.70" => "lossless JPEG",
        ".4.80" or ".4.81" => "JPEG-LS",
        ".4.90" or ".4.91" => "JPEG 2000",
        ".5" => "RLE",
        _ => $"transfer syntax {Wording.Quote(syntax)}",
    };
}
