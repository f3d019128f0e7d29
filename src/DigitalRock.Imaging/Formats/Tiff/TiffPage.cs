using BitMiracle.LibTiff.Classic;

namespace DigitalRock.Imaging;

/// <summary>
/// The layout of one page, checked against the file. Its pixels lie in blocks: tiles, or strips as wide as the page.
/// </summary>
internal sealed class TiffPage
{
    private const TiffTag ImageDepth = (TiffTag)32997;

    public TiffPage(TiffDirectory tags, long fileLength)
    {
        DirectoryOffset = tags.Offset;
        Bits = checked((int)tags.Number(TiffTag.BITSPERSAMPLE, 1));
        Channels = checked((int)tags.Number(TiffTag.SAMPLESPERPIXEL, 1));
        Compression = (Compression)tags.Number(TiffTag.COMPRESSION, 1);
        Predictor = (Predictor)tags.Number(TiffTag.PREDICTOR, 1);
        Photometric = (Photometric)tags.Number(TiffTag.PHOTOMETRIC, 1);
        IsPlanar = Channels > 1 && tags.Number(TiffTag.PLANARCONFIG, 1) == 2;
        HasReversedBits = tags.Number(TiffTag.FILLORDER, 1) == 2;
        char kind = tags.Number(TiffTag.SAMPLEFORMAT, 1) switch
        {
            1 or 4 => 'u',
            2 => 'i',
            3 => 'f',
            _ => throw StoredType.Unknown("complex"),
        };
        if (Bits is not (>= 1 and <= 16 or 32 or 64) || (IsPacked && kind != 'u'))
            throw StoredType.Unknown($"{kind}{Bits}");
        Stored = new StoredType(kind, (Bits + 7) / 8, tags.BigEndian);
        RefuseOddities(tags);
        Size = Limits.Size([tags.Number(TiffTag.IMAGEWIDTH), tags.Number(TiffTag.IMAGELENGTH)],
            Math.Max(Stored.Bytes, Stored.Type.Bytes()) * Channels);

        IsTiled = tags.Has(TiffTag.TILEWIDTH);
        long rowsPerStrip = tags.Number(TiffTag.ROWSPERSTRIP, Size.Y) is var rows and > 0 ? Math.Min(rows, Size.Y) : Size.Y;
        Block = Limits.Size(IsTiled ? [tags.Number(TiffTag.TILEWIDTH), tags.Number(TiffTag.TILELENGTH)] : [Size.X, rowsPerStrip],
            Stored.Bytes * Channels);
        Offsets = tags.Numbers(IsTiled && tags.Has(TiffTag.TILEOFFSETS) ? TiffTag.TILEOFFSETS : TiffTag.STRIPOFFSETS);
        if (Offsets.Length < (long)BlocksAcross * BlocksDown * (IsPlanar ? Channels : 1))
            throw new InvalidDataException("a page lists too few strips or tiles for its size");
        Lengths = Compression == Compression.NONE
            ? [.. Offsets.Select((_, block) => (long)Rows(block) * RowBytes)]
            : tags.Numbers(IsTiled && tags.Has(TiffTag.TILEBYTECOUNTS) ? TiffTag.TILEBYTECOUNTS : TiffTag.STRIPBYTECOUNTS);
        CheckBlocks(fileLength);
    }

    public long DirectoryOffset { get; }

    public GridSize Size { get; }

    public GridSize Block { get; }

    public StoredType Stored { get; }

    public int Bits { get; }

    public int Channels { get; }

    public Compression Compression { get; }

    public Predictor Predictor { get; }

    public Photometric Photometric { get; }

    public bool IsTiled { get; }

    /// <summary>Whether each channel has blocks of its own.</summary>
    public bool IsPlanar { get; }

    public bool HasReversedBits { get; }

    public long[] Offsets { get; }

    public long[] Lengths { get; }

    /// <summary>The value of each index, if the page has a palette that changes them.</summary>
    public byte[]? Palette { get; set; }

    /// <summary>Whether samples are not whole bytes, as in 1-bit and 12-bit images.</summary>
    public bool IsPacked => Bits % 8 != 0;

    public bool IsRgb => Channels >= 3 && Photometric is Photometric.RGB or Photometric.YCBCR;

    public int BlockChannels => IsPlanar ? 1 : Channels;

    public int BlocksAcross => (Size.X + Block.X - 1) / Block.X;

    public int BlocksDown => (Size.Y + Block.Y - 1) / Block.Y;

    public int RowBytes => (int)((((long)Block.X * BlockChannels * Bits) + 7) / 8);

    /// <summary>Whether the page is one run of plain voxels, as in a raw file.</summary>
    public bool IsFlat =>
        Compression == Compression.NONE && !IsTiled && !IsPacked && !HasReversedBits && Channels == 1 && Palette is null
        && Enumerable.Range(0, BlocksDown).All(strip => Offsets[strip] == Offsets[0] + ((long)strip * Block.Y * RowBytes));

    /// <summary>The rows stored in a block: tiles are padded, but the last strip is short.</summary>
    public int Rows(int block) => IsTiled ? Block.Y : Math.Min(Block.Y, Size.Y - (block % BlocksDown * Block.Y));

    private void RefuseOddities(TiffDirectory tags)
    {
        if (Compression is not (Compression.NONE or Compression.LZW or Compression.PACKBITS or Compression.DEFLATE
            or Compression.ADOBE_DEFLATE or Compression.JPEG
            or Compression.CCITTRLE or Compression.CCITTFAX3 or Compression.CCITTFAX4))
        {
            string name = (int)Compression switch
            {
                50000 => "Zstandard",
                34925 => "LZMA",
                33003 or 33005 or 34712 => "JPEG 2000",
                _ => $"method {Compression}",
            };
            throw new UnreadableException($"is compressed with {name}, which is not read. " +
                "Save it with deflate, LZW or no compression.");
        }
        bool isGrey = Photometric is Photometric.MINISBLACK or Photometric.MINISWHITE or Photometric.PALETTE or Photometric.MASK;
        if (!isGrey && Photometric != Photometric.RGB && (Photometric, Compression) != (Photometric.YCBCR, Compression.JPEG))
            throw Colours.Refusal();
        if (Channels < 1 || Channels > (IsRgb ? 4 : 2) || (IsPacked && Channels > 1))
            throw new UnreadableException($"has {Channels} values for each pixel. " +
                "Save one grey value for each, with one page for each slice.");
        if (tags.Number(ImageDepth, 1) != 1)
            throw new UnreadableException("stores its slices in 3D tiles, which are not read. " +
                "Save it with one page for each slice.");
    }

    private void CheckBlocks(long fileLength)
    {
        // LZW's longest code is 12 bits for 4096 bytes. Fax codes can spend one bit on a whole row.
        long greatestRatio = Bits == 1 ? 8L * Limits.Side : 4096;
        if (Lengths.Length != Offsets.Length)
            throw new InvalidDataException("a page lists its strips or tiles without their lengths");
        for (int block = 0; block < Offsets.Length; block++)
        {
            if (Offsets[block] < 8 || Lengths[block] is < 1 or > Limits.PlaneBytes
                || (long)Rows(block) * RowBytes / greatestRatio > Lengths[block])
                throw new InvalidDataException("a strip or tile cannot hold the pixels that it claims");
            if (Lengths[block] > fileLength - Offsets[block])
                throw new EndOfStreamException();
        }
    }
}
