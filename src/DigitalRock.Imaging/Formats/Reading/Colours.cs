namespace DigitalRock.Imaging;

/// <summary>
/// The colours of a scan that was saved as RGB. Greys are their own values. A few other colours are labels, each numbered by its
/// brightness, so that it is the same in every crop.
/// </summary>
internal sealed class Colours
{
    private const int MostLabels = 16, Unseen = -1;

    private readonly Lock gate = new();

    // For each value, the colour that it stands for, as 0xRRGGBB.
    private readonly int[] owners = [.. Enumerable.Repeat(Unseen, 256)];

    /// <summary>Which label each colour became, unless all are grey.</summary>
    public string? Legend => owners.Where((colour, value) => colour != Unseen && colour != value * 0x010101).Any()
        ? "Each colour is a label: " + string.Join(", ", owners.Index().Where(owner => owner.Item != Unseen)
            .Select(owner => $"#{owner.Item:x6} is {owner.Index}")) + "."
        : null;

    public static UnreadableException Refusal() =>
        new("is in colour, which has no single grey value. Save it as greyscale, or as labels with a palette.");

    /// <summary>Leaves one sample of each pixel at the start. Of one or two channels the first is the grey, and any fourth is alpha.</summary>
    public void ToGrey(Span<byte> pixels, int channels, int sampleBytes, bool isBlueFirst = false)
    {
        var (red, blue) = isBlueFirst ? (2, 0) : (0, 2);
        for (int from = 0, to = 0; from < pixels.Length; from += channels * sampleBytes)
        {
            for (int at = from; at < from + sampleBytes; at++)
            {
                pixels[to++] = channels < 3 ? pixels[at]
                    : sampleBytes == 1 ? Value(pixels[at + red], pixels[at + 1], pixels[at + blue])
                    : pixels[at] == pixels[at + sampleBytes] && pixels[at] == pixels[at + (2 * sampleBytes)] ? pixels[at]
                    : throw Refusal();
            }
        }
    }

    /// <summary>The luma of ITU-R BT.601. It is refused if another colour has it too.</summary>
    public byte Value(byte red, byte green, byte blue)
    {
        int colour = (red << 16) | (green << 8) | blue, value = ((299 * red) + (587 * green) + (114 * blue) + 500) / 1000;
        if (owners[value] != colour)
            Claim(value, colour);
        return (byte)value;
    }

    private void Claim(int value, int colour)
    {
        lock (gate)
        {
            if (owners[value] != Unseen && owners[value] != colour)
                throw Refusal();
            owners[value] = colour;
            if (owners.Length - owners.AsSpan().Count(Unseen) > MostLabels && Legend is not null)
                throw Refusal();
        }
    }
}
