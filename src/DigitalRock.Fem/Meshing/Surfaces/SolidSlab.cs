using System.Numerics;
using System.Runtime.CompilerServices;
using DigitalRock.Imaging;

namespace DigitalRock.Fem;

/// <summary>The centre of a voxel. At −1 and at the size, it is a copy of the outermost voxel, lying in the face itself. Beyond is pore.</summary>
internal readonly record struct Sample(int X, int Y, int Z)
{
    public Sample Corner(int corner) => new(X + (corner & 1), Y + ((corner >> 1) & 1), Z + (corner >> 2));

    public bool IsInside(GridSize size) => X >= -1 && Y >= -1 && Z >= -1 && X <= size.X && Y <= size.Y && Z <= size.Z;

    public Vector3 Position(GridSize size) =>
        Vector3.ClampNative(new Vector3(X + 0.5f, Y + 0.5f, Z + 0.5f), Vector3.Zero, new Vector3(size.X, size.Y, size.Z));
}

/// <summary>The solid at the samples of some planes: as it is, and blurred by a Gaussian of one voxel's width, in binomial form.</summary>
internal sealed class SolidSlab
{
    private const int Reach = 2, BlurSum = 16 * 16 * 16;

    private readonly GridSize size;
    private readonly int first, row, plane;
    private readonly byte[] solid;
    private readonly ushort[] blurred;

    /// <summary>For the planes from <paramref name="first"/> to <paramref name="last"/>.</summary>
    [MethodImpl(Hot.Loop)]
    public SolidSlab(LabelVolume labels, LabelSet isSolid, int first, int last)
    {
        (size, this.first, row) = (labels.Size, first - Reach - 1, labels.Size.X + (2 * Reach));
        plane = row * (size.Y + (2 * Reach));
        solid = new byte[checked(plane * (last + Reach + 1 - this.first))];
        blurred = new ushort[solid.Length + Vector<ushort>.Count];
        for (int z = this.first, at = 0; z <= last + Reach; z++)
            for (int y = -Reach; y < size.Y + Reach; y++)
            {
                var voxels = labels.Row(Math.Clamp(y, 0, size.Y - 1), Math.Clamp(z, 0, size.Z - 1));
                for (int x = -Reach; x < size.X + Reach; x++, at++)
                    blurred[at] = isSolid.Contains(voxels[Math.Min(Math.Max(x, 0), voxels.Length - 1)]) ? (ushort)1 : (ushort)0;
                for (int i = new Sample(0, y, z).IsInside(size) ? at - row + 1 : at; i < at - 1; i++)
                    solid[i] = (byte)blurred[i];
            }
        foreach (int step in new[] { 1, row, plane })
            Blur(step);
    }

    /// <summary>1 for solid and 0 for pore, from x = −2 on.</summary>
    public ReadOnlySpan<byte> Row(int y, int z) => solid.AsSpan(At(-Reach, y, z), row);

    public float Blurred(Sample at) => (float)blurred[At(
        Math.Clamp(at.X, 0, size.X - 1) - Reach, Math.Clamp(at.Y, 0, size.Y - 1) - Reach, Math.Clamp(at.Z, 0, size.Z - 1) - Reach)] / BlurSum;

    private int At(int x, int y, int z) => x + Reach + ((y + Reach) * row) + ((z - first) * plane);

    // In place: each sum takes the place of its first term.
    [MethodImpl(Hot.Loop)]
    private void Blur(int step)
    {
        for (int at = 0; at < solid.Length - (4 * step); at += Vector<ushort>.Count)
        {
            Vector<ushort> Term(int i) => new(blurred, at + (i * step));
            (Term(0) + Term(4) + ((Term(1) + Term(3)) << 2) + (Term(2) * 6)).CopyTo(blurred, at);
        }
    }
}
