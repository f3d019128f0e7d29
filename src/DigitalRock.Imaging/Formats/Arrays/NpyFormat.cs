using System.Text;
using System.Text.RegularExpressions;

namespace DigitalRock.Imaging;

/// <summary>NumPy's .npy. The array's axes are z, y and x, in whichever order its memory runs.</summary>
internal static partial class NpyFormat
{
    private const string Name = "NumPy";

    public static ReadOnlySpan<byte> Signature => [0x93, 0x4E, 0x55, 0x4D, 0x50, 0x59];

    public static StoredVolume Open(Source source, ScanContext context)
    {
        var (header, offset) = Header(source);
        var (type, shape, order) = (Type().Match(header), Shape().Match(header), Order().Match(header));
        if (!shape.Success || !order.Success)
            throw new InvalidDataException("its header gives no shape or no order");
        if (!type.Success)
            throw StoredType.Unknown("object, text or record");

        var stored =
            new StoredType(type.Groups[2].Value.Replace('b', 'u')[0], type.Groups[3].Value[0] - '0', type.Groups[1].Value == ">");
        long[] axes = [.. HeaderFields.Words(shape.Groups[1].Value.Replace(',', ' ').Replace("L", ""))
            .Select(HeaderFields.Integer).Reverse()];
        var size = Limits.Size(axes, Math.Max(stored.Bytes, stored.Type.Bytes()));
        Pixels.WarnIfColourPicture(size, context);
        return order.Groups[1].Value == "False"
            ? FlatVoxels.At(source, offset, Name, size, stored)
            : Transposition.SwapXAndZ(
                FlatVoxels.At(source, offset, Name, Limits.Size([size.Z, size.Y, size.X], stored.Bytes), stored));
    }

    /// <summary>Whether this is a number, a list or a table, such as an npz may hold beside its volume.</summary>
    public static bool IsTooFlat(Source source) => source.Extension == ".npy" &&
        Shape().Match(source.Guard(() => Header(source)).Text).Groups[1].Value.TrimEnd(' ', ',').Count(',') < 2;

    private static (string Text, long End) Header(Source source)
    {
        using var stream = source.OpenAt(Signature.Length);
        long version = Integers.Read(stream, 2, bigEndian: false) & 0xFF;
        long length = Integers.Read(stream, version == 1 ? 2 : 4, bigEndian: false);
        return length <= Limits.HeaderBytes
            ? (Encoding.UTF8.GetString(source.Peek((int)length, stream.Position)), stream.Position + length)
            : throw new InvalidDataException($"its header claims {length.Grouped()} bytes");
    }

    [GeneratedRegex("""descr['"]:\s*['"]([<>|=]?)([uifb])([1248])['"]""")]
    private static partial Regex Type();

    [GeneratedRegex("""shape['"]:\s*\(([^()]*)\)""")]
    private static partial Regex Shape();

    [GeneratedRegex("""fortran_order['"]:\s*(True|False)""")]
    private static partial Regex Order();
}
