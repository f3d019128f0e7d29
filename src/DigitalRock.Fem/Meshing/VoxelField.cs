using System.Numerics;

namespace DigitalRock.Fem;

/// <summary>A symmetric tensor: its xx, yy and zz entries, then xy, yz and xz, which is VTK's order.</summary>
internal readonly record struct Tensor(Vector3 Normal, Vector3 Shear)
{
    /// <summary>The tensor for a strain in Voigt order, with engineering shears.</summary>
    public static Tensor OfStrain(IReadOnlyList<double> e) =>
        new(new((float)e[0], (float)e[1], (float)e[2]), new Vector3((float)e[5], (float)e[3], (float)e[4]) / 2);

    /// <summary>The strain of a displacement with these derivatives along x, y and z.</summary>
    public static Tensor OfGradient(Vector3 dx, Vector3 dy, Vector3 dz) =>
        new(new(dx.X, dy.Y, dz.Z), new Vector3(dx.Y + dy.X, dy.Z + dz.Y, dx.Z + dz.X) / 2);

    public static Tensor operator +(Tensor one, Tensor other) => new(one.Normal + other.Normal, one.Shear + other.Shear);

    public static Tensor operator *(Tensor tensor, float factor) => new(tensor.Normal * factor, tensor.Shear * factor);

    public float Dot(Tensor other) => Vector3.Dot(Normal, other.Normal) + (2 * Vector3.Dot(Shear, other.Shear));
}

/// <summary>The strain of a trilinear displacement in a voxel: its mean, and the displacement's terms in xy, xz, yz and xyz.</summary>
internal readonly record struct VoxelStrain(Tensor Mean, Vector3 XY, Vector3 XZ, Vector3 YZ, Vector3 XYZ)
{
    /// <summary>
    /// The mean of ε:C:ε′ over the voxel, for each unit of K and of G. The strain's terms in 1, x, y, z, xy, … about the centre are
    /// orthogonal, and x² has the mean 1/12.
    /// </summary>
    public (float PerBulk, float PerShear) Product(in VoxelStrain other)
    {
        static Vector2 Of(Tensor a, Tensor b) => new(Vector3.Sum(a.Normal) * Vector3.Sum(b.Normal), a.Dot(b));
        var linear = Of(X, other.X) + Of(Y, other.Y) + Of(Z, other.Z);

        // Over the three bilinear terms, the traces' products add up to this, and the tensors' to twice as much.
        float bilinear = Vector3.Dot(XYZ, other.XYZ);
        var sum = Of(Mean, other.Mean) + (linear / 12) + (new Vector2(bilinear, 2 * bilinear) / 144);
        return (sum.X, 2 * (sum.Y - (sum.X / 3)));
    }

    private Tensor X => Tensor.OfGradient(default, XY, XZ);

    private Tensor Y => Tensor.OfGradient(XY, default, YZ);

    private Tensor Z => Tensor.OfGradient(XZ, YZ, default);
}

/// <summary>
/// The strain, stress and energy in each voxel, from the displacements of its corners. All are zero in dry pores.
/// </summary>
internal sealed class VoxelField(VoxelMesh mesh, Displacements nodes, IReadOnlyList<double> meanStrain)
{
    private readonly Tensor load = Tensor.OfStrain(meanStrain);
    private readonly (float Lame, float Shear)[] materials =
        [.. Enumerable.Range(0, 256).Select(mesh.Material).Select(moduli => ((float)moduli.LameGpa, (float)moduli.ShearGpa))];

    private readonly double meanWork = meanStrain.Zip(nodes.MeanStressGpa, (strain, stress) => strain * stress).Sum();

    public VoxelMesh Mesh => mesh;

    /// <summary>In voxels. A node that touches only dry pores follows the mean strain.</summary>
    public Vector3 Displacement(int x, int y, int z) =>
        new((float)nodes[0, x, y, z], (float)nodes[1, x, y, z], (float)nodes[2, x, y, z]);

    /// <summary>The mean over the voxel.</summary>
    public Tensor Strain(int x, int y, int z) => IsEmpty(x, y, z) ? default : Within(x, y, z).Mean;

    public Tensor StressGpa(int x, int y, int z) => Hooke(Strain(x, y, z), mesh.Labels[x, y, z]);

    /// <summary>The stress along the load, over its mean in the whole volume; zero where the volume carries no load.</summary>
    public float Concentration(int x, int y, int z) => meanWork > 0 ? (float)(StressGpa(x, y, z).Dot(load) / meanWork) : 0;

    /// <summary>The energy density over its mean in the whole volume, likewise.</summary>
    public float EnergyConcentration(int x, int y, int z) => meanWork > 0 ? (float)(2 * EnergyGpa(x, y, z) / meanWork) : 0;

    /// <summary>The exact mean of σ:ε/2 over the voxel.</summary>
    public float EnergyGpa(int x, int y, int z)
    {
        if (IsEmpty(x, y, z))
            return 0;
        var (strain, (lame, shear)) = (Within(x, y, z), materials[mesh.Labels[x, y, z]]);
        var (perBulk, perShear) = strain.Product(strain);
        return (((lame + (2 * shear / 3)) * perBulk) + (shear * perShear)) / 2;
    }

    private bool IsEmpty(int x, int y, int z) => materials[mesh.Labels[x, y, z]] == default;

    private Tensor Hooke(Tensor strain, byte label) =>
        (strain * (2 * materials[label].Shear))
        + new Tensor(new Vector3(materials[label].Lame * Vector3.Sum(strain.Normal)), default);

    /// <summary>The strain throughout a voxel, even a pore, from means and differences along x, then y, then z.</summary>
    public VoxelStrain Within(int x, int y, int z)
    {
        (Vector3 Mean, Vector3 X) Edge(int j, int k)
        {
            ReadOnlySpan<float> u = nodes.Fluctuation(0, j, k), v = nodes.Fluctuation(1, j, k), w = nodes.Fluctuation(2, j, k);
            Vector3 low = new(u[x], v[x], w[x]), high = new(u[x + 1], v[x + 1], w[x + 1]);
            return ((low + high) / 2, high - low);
        }

        (Vector3 Mean, Vector3 X, Vector3 Y, Vector3 XY) Face(int k)
        {
            var (low, high) = (Edge(y, k), Edge(y + 1, k));
            return ((low.Mean + high.Mean) / 2, (low.X + high.X) / 2, high.Mean - low.Mean, high.X - low.X);
        }

        var (below, above) = (Face(z), Face(z + 1));
        return new(
            load + Tensor.OfGradient((below.X + above.X) / 2, (below.Y + above.Y) / 2, above.Mean - below.Mean),
            (below.XY + above.XY) / 2, above.X - below.X, above.Y - below.Y, above.XY - below.XY);
    }
}
