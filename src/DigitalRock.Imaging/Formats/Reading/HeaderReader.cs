using System.Text;

namespace DigitalRock.Imaging;

/// <summary>Reads the text at the start of a file, and knows at which byte it stands, since voxels may follow.</summary>
internal sealed class HeaderReader(Source source, long start = 0) : IDisposable
{
    private readonly Stream stream = source.Open();
    private readonly byte[] buffer = new byte[Codec.ChunkBytes];
    private readonly byte[] kept = new byte[Codec.ChunkBytes];
    private long bufferStart;
    private int buffered;

    public long Position { get; set; } = start;

    /// <summary>The next line, trimmed, or null at the end of the file.</summary>
    public string? ReadLine() => ReadThrough('\n')?.Trim().TrimStart('\uFEFF');

    /// <summary>The lines of a header, which must end within the limit.</summary>
    public IEnumerable<string> Lines()
    {
        while (ReadLine() is { } line)
            yield return Position <= Limits.HeaderBytes
                ? line
                : throw new InvalidDataException("its header does not end within 16 MiB");
    }

    /// <summary>
    /// Moves past the next <paramref name="end"/>, and returns the start of the text before it; null at the end of the file.
    /// </summary>
    public string? ReadThrough(char end)
    {
        if (Position >= source.Length)
            return null;
        int length = 0;
        for (int found = -1; found < 0 && Position < source.Length;)
        {
            var rest = Rest();
            found = rest.IndexOf((byte)end);
            var text = found < 0 ? rest : rest[..found];
            int keep = Math.Min(text.Length, kept.Length - length);
            text[..keep].CopyTo(kept.AsSpan(length));
            length += keep;
            Position += found < 0 ? text.Length : found + 1;
        }
        return Encoding.UTF8.GetString(kept.AsSpan(0, length));
    }

    public void Dispose() => stream.Dispose();

    private Span<byte> Rest()
    {
        if (Position < bufferStart || Position >= bufferStart + buffered)
        {
            stream.Position = bufferStart = Position;
            buffered = stream.ReadAtLeast(buffer, 1);
        }
        return buffer.AsSpan((int)(Position - bufferStart)..buffered);
    }
}
