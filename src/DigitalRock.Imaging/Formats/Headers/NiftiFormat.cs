using System.Numerics;
using System.Text;

namespace DigitalRock.Imaging;

/// <summary>
/// NIfTI-1 and NIfTI-2, as .nii or as .hdr with .img, and Analyze 7.5, whose header NIfTI-1 extends. The first index is x.
/// The places of the fields are those of nifti1.h and nifti2.h.
/// </summary>
internal sealed class NiftiFormat
{
    private const int FirstBytes = 348, SecondBytes = 540;

    private static readonly TypeNames Types = new("u1 2", "i2 4", "i4 8", "f4 16", "f8 64", "i1 256", "u2 512", "u4 768", "i8 1024", "u8 1280");

    private readonly byte[] header;
    private readonly bool bigEndian, isSecond;

    private NiftiFormat(byte[] header) =>
        (this.header, bigEndian, isSecond) = (header, header[0] == 0, Integers.Of(header.AsSpan(0, 4), header[0] == 0) == SecondBytes);

    private string Magic => Encoding.UTF8.GetString(header.AsSpan(isSecond ? 4 : 344, 3));

    private bool IsAnalyze => Magic is not ['n', '+' or 'i', '1' or '2'];

    // Whether the quaternion and the matrix are in use.
    private double[] Codes => isSecond ? Numbers(344, 'i', 4, 2) : Numbers(252, 'i', 2, 2);

    public static bool Starts(ReadOnlySpan<byte> head, string extension) => head.Length >= FirstBytes
        && Integers.Of(head[..4], head[0] == 0) is FirstBytes or SecondBytes && (extension == ".hdr" || !new NiftiFormat(head.ToArray()).IsAnalyze);

    public static StoredVolume Open(Source source, ScanContext context) => new NiftiFormat(source.Peek(SecondBytes)).Read(source, context);

    private StoredVolume Read(Source source, ScanContext context)
    {
        double[] dims = isSecond ? Numbers(16, 'i', 8, 8) : Numbers(40, 'i', 2, 8);
        if (dims[0] is < 1 or > 7)
            throw new InvalidDataException($"it claims {dims[0]} dimensions");
        long[] sides = [.. dims[1..(1 + (int)dims[0])].Select(side => (long)side)];
        var stored = Numbers(isSecond ? 12 : 70, 'i', 2)[0] switch
        {
            128 or 2304 => throw Colours.Refusal(),
            32 or 1792 or 2048 => throw StoredType.Unknown("complex"),
            var code => Types.Parse($"{(int)code}", bigEndian),
        };
        // Time and channels come after z, and must not move into its place.
        var size = sides.Skip(3).All(side => side == 1) ? Limits.Size([.. sides.Take(3)], stored.Bytes) : throw Limits.SeveralValues();
        long offset = (long)(isSecond ? Numbers(168, 'i', 8) : Numbers(108, 'f', 4))[0];
        string name = IsAnalyze ? "Analyze" : "NIfTI";

        // Four bytes after the header say whether extensions follow. Some programs leave the offset at zero.
        var volume = !IsAnalyze && Magic[1] == '+'
            ? FlatVoxels.At(source, Math.Max(offset, (isSecond ? SecondBytes : FirstBytes) + 4), name, size, stored)
            : Beside(source, context, image => DataFiles.Plain(image, offset, 0, name, size, stored, context));

        if (Reals(112, 176, 2) is [var slope, var intercept] && double.IsNormal(slope))
            volume = new GreyScale(slope, double.IsFinite(intercept) ? intercept : 0).Apply(volume, context);
        if (!IsAnalyze)
            Orientation.Check(Directions(), context);
        int unit = IsAnalyze ? 0 : (int)(isSecond ? Numbers(500, 'i', 4) : Numbers(123, 'u', 1))[0] & 7;
        string?[] units = [unit switch { 1 => "m", 2 => "mm", 3 => "um", _ => null }];
        double[] edges = Reals(80, 112, Math.Min(3, sides.Length));
        double[] columns = IsAnalyze || Codes[1] <= 0 ? [] : [.. Directions().Take(edges.Length).Select(Orientation.Length)];

        // Programs that are told only one of the two leave ones in the other.
        VoxelSize? Stated(double[] lengths, double[] others) =>
            lengths.All(edge => Math.Abs(edge - 1) < 1e-6) && others.Any(edge => edge != 0 && Math.Abs(edge - 1) > 1e-6)
                ? null
                : Spacing.ToVoxelSize(lengths, units, context);
        return volume with { VoxelSize = Spacing.Agreed(("pixdim", Stated(edges, columns)), ("sform", Stated(columns, edges)), context) };
    }

    private static StoredVolume Beside(Source header, ScanContext context, Func<Source, StoredVolume> open)
    {
        string name = Path.ChangeExtension(header.PlainName, header.PlainName.EndsWith('R') ? ".IMG" : ".img");
        var image = header.Sibling(name) ?? header.Sibling(name + ".gz") ?? throw DataFiles.Missing(name);
        context.Uses(image);
        return image.GuardVolume(() => open(image.Extension == ".gz" ? Gzip.Open(image, context) : image));
    }

    // The columns of the matrix, or else of the rotation that a unit quaternion stands for.
    private double[][] Directions()
    {
        double[] rows = Reals(280, 400, 12), q = Reals(256, 352, 3);
        if (Codes[1] > 0)
            return [.. Enumerable.Range(0, 3).Select(axis => new[] { rows[axis], rows[4 + axis], rows[8 + axis] })];
        var turn = new Quaternion((float)q[0], (float)q[1], (float)q[2], (float)Math.Sqrt(Math.Max(0, 1 - Orientation.Dot(q, q))));
        var m = Matrix4x4.CreateFromQuaternion(turn);
        int mirror = Reals(76, 104, 1)[0] < 0 ? -1 : 1;
        return Codes[0] > 0 ? [[m.M11, m.M12, m.M13], [m.M21, m.M22, m.M23], [mirror * m.M31, mirror * m.M32, mirror * m.M33]] : [];
    }

    // NIfTI-2 has doubles, and at other places, where NIfTI-1 has singles.
    private double[] Reals(int first, int second, int count) => isSecond ? Numbers(second, 'f', 8, count) : Numbers(first, 'f', 4, count);

    private double[] Numbers(int at, char kind, int bytes, int count = 1) => at + (bytes * count) <= header.Length
        ? new StoredType(kind, bytes, bigEndian).Numbers(header.AsSpan(at, bytes * count))
        : throw new EndOfStreamException();
}
