using System.Numerics;
using System.Runtime.InteropServices;
using BitMiracle.LibTiff.Classic;

namespace DigitalRock.Imaging;

/// <summary>Decodes those blocks of a page that a crop touches.</summary>
internal sealed class TiffPageReader(Source source, Colours colours) : IDisposable
{
    private readonly Stream stream = source.Open();
    private LibTiffDecoder? library;
    private byte[] block = [], packed = [], row = [], other = [];

    public void Read(TiffPage page, Box box, byte[] plane)
    {
        ReadChannel(page, box, plane, channel: 0);
        if (page.IsPlanar && page.IsRgb)
        {
            Span<byte> others = Room(ref other, 2 * plane.Length), green = others[..plane.Length], blue = others[plane.Length..];
            ReadChannel(page, box, green, channel: 1);
            ReadChannel(page, box, blue, channel: 2);
            for (int i = 0; page.Bits == 8 && i < plane.Length; i++)
                plane[i] = colours.Value(plane[i], green[i], blue[i]);
            if (page.Bits != 8 && !(green.SequenceEqual(plane) && blue.SequenceEqual(plane)))
                throw Colours.Refusal();
        }
        Pixels.Map(plane, page.Palette);
    }

    public void Dispose()
    {
        library?.Dispose();
        stream.Dispose();
    }

    private void ReadChannel(TiffPage page, Box box, Span<byte> plane, int channel)
    {
        int voxelBytes = page.Stored.Type.Bytes(), sampleBytes = page.Stored.Bytes, pixelBytes = sampleBytes * page.BlockChannels;
        var native = page.Stored with { BigEndian = !BitConverter.IsLittleEndian };
        for (int down = box.Y0 / page.Block.Y; down * page.Block.Y < box.Y1; down++)
        {
            for (int across = box.X0 / page.Block.X; across * page.Block.X < box.X1; across++)
            {
                int left = across * page.Block.X, top = down * page.Block.Y;
                int x0 = Math.Max(box.X0, left), width = Math.Min(box.X1, left + page.Block.X) - x0;
                int y0 = Math.Max(box.Y0, top), y1 = Math.Min(box.Y1, top + page.Block.Y);
                var rows = Decode(page, (((channel * page.BlocksDown) + down) * page.BlocksAcross) + across, y0 - top, y1 - top);
                for (int y = y0; y < y1; y++, rows = rows[page.RowBytes..])
                {
                    var pixels = page.IsPacked
                        ? Unpack(rows, page, x0 - left, width)
                        : rows.Slice((x0 - left) * pixelBytes, width * pixelBytes);
                    if (page.BlockChannels > 1)
                        colours.ToGrey(pixels, page.BlockChannels, sampleBytes);
                    native.Decode(
                        pixels[..(width * sampleBytes)], plane[((((y - box.Y0) * box.Size.X) + x0 - box.X0) * voxelBytes)..]);
                }
            }
        }
    }

    // Rows first to end of a block, in the machine's byte order.
    private Span<byte> Decode(TiffPage page, int index, int first, int end)
    {
        // Some writers pad the last strip to the height of the others.
        int length = page.Rows(index) * page.RowBytes, padded = page.Block.Y * page.RowBytes;
        var wanted = (first * page.RowBytes)..(end * page.RowBytes);
        bool isDeflated = page.Compression is Compression.DEFLATE or Compression.ADOBE_DEFLATE;
        var rows = Room(ref block, padded)[wanted];
        if (page.HasReversedBits || !(isDeflated || page.Compression == Compression.NONE))
        {
            (library ??= new LibTiffDecoder(stream)).Decode(page, index, block, length);
            return rows;
        }

        stream.Position = page.Offsets[index] + (isDeflated ? 0 : wanted.Start.Value);
        stream.ReadExactly(isDeflated ? Room(ref packed, (int)page.Lengths[index]) : rows);
        if (isDeflated)
        {
            // The runtime's inflater is faster than LibTiff's, and it verifies the checksum.
            Codec.Zlib.DecodeBlock(new(packed, 0, (int)page.Lengths[index]), new(block, 0, padded), length);
        }
        var predictor = isDeflated ? page.Predictor : Predictor.NONE;
        if (predictor != Predictor.FLOATINGPOINT && !page.IsPacked && page.Stored.BigEndian == BitConverter.IsLittleEndian)
            StoredType.Swap(rows, page.Stored.Bytes);
        for (int at = 0; at < rows.Length && predictor != Predictor.NONE; at += page.RowBytes)
            UndoPrediction(rows.Slice(at, page.RowBytes), page);
        return rows;
    }

    private void UndoPrediction(Span<byte> samples, TiffPage page)
    {
        int width = page.Stored.Bytes, stride = page.BlockChannels;
        if (page.IsPacked || page.Predictor is not (Predictor.HORIZONTAL or Predictor.FLOATINGPOINT))
            throw new UnreadableException($"uses predictor {(int)page.Predictor}, which is not read. Save it without one.");
        switch (page.Predictor == Predictor.FLOATINGPOINT ? 1 : width)
        {
            case 1: Accumulate<byte>(samples, stride); break;
            case 2: Accumulate<ushort>(samples, stride); break;
            case 4: Accumulate<uint>(samples, stride); break;
            default: Accumulate<ulong>(samples, stride); break;
        }
        if (page.Predictor != Predictor.FLOATINGPOINT)
            return;

        // The floating-point predictor also groups a row's bytes by significance, highest first.
        samples.CopyTo(Room(ref row, samples.Length));
        for (int part = 0, count = samples.Length / width; part < width; part++)
            for (int i = 0; i < count; i++)
                samples[(i * width) + width - 1 - part] = row[(part * count) + i];
    }

    private static void Accumulate<T>(Span<byte> bytes, int stride) where T : unmanaged, IBinaryInteger<T>
    {
        var differences = MemoryMarshal.Cast<byte, T>(bytes);
        for (int i = stride; i < differences.Length; i++)
            differences[i] += differences[i - stride];
    }

    private Span<byte> Unpack(ReadOnlySpan<byte> bits, TiffPage page, int first, int count)
    {
        var samples = Room(ref row, count * page.Stored.Bytes);
        if (page.Stored.Bytes == 1)
            Pixels.Unpack(bits, page.Bits, first, samples);
        else
            Pixels.Unpack(bits, page.Bits, first, MemoryMarshal.Cast<byte, ushort>(samples));
        return samples;
    }

    private static Span<byte> Room(ref byte[] buffer, int length) =>
        (buffer.Length >= length ? buffer : buffer = GC.AllocateUninitializedArray<byte>(length)).AsSpan(0, length);
}
