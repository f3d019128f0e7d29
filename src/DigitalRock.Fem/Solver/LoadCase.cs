using DigitalRock.Physics;

namespace DigitalRock.Fem;

/// <summary>A set of displacement components.</summary>
[Flags]
internal enum Components { None = 0, X = 1, Y = 2, Z = 4, All = X | Y | Z }

/// <summary>A mean strain, and the boundary condition under which it is applied.</summary>
/// <param name="Strain">In the order 11, 22, 33, 23, 13, 12, with engineering shear.</param>
/// <param name="Boundary">Under mixed boundaries the strain is either normal or one shear.</param>
internal sealed record LoadCase(IReadOnlyList<double> Strain, BoundaryCondition Boundary)
{
    /// <summary>Under a pore pressure the strain is a unit dilatation, which this scales for each label.</summary>
    public Swelling? Swelling { get; init; }

    /// <summary>The entry (i, j) of the strain tensor.</summary>
    public double Tensor(int i, int j) => i == j ? Strain[i] : Strain[6 - i - j] / 2;

    /// <summary>The components of the fluctuation that are zero on the two faces across an axis.</summary>
    public Components Held(int axis)
    {
        var normal = (Components)(1 << axis);
        bool sheared = Tensor(axis, (axis + 1) % 3) != 0 || Tensor(axis, (axis + 2) % 3) != 0;
        return Boundary switch
        {
            BoundaryCondition.Periodic => Components.None,
            BoundaryCondition.Fixed => Components.All,
            _ => sheared ? Components.All & ~normal : normal,
        };
    }
}

/// <summary>Strains and stresses as six numbers, in the order 11, 22, 33, 23, 13, 12.</summary>
internal static class Voigt
{
    public static double Dot(IEnumerable<double> a, IEnumerable<double> b) => a.Zip(b, (x, y) => x * y).Sum();

    /// <summary>What one of six orthogonal strains adds to K and G, for each unit of its energy. A shear gives a fifth of G, over 2 ε:ε.</summary>
    public static Moduli ModuliPerEnergy(IReadOnlyList<double> strain) =>
        IsDilatation(strain) ? new(1 / (3 * Dot(strain, strain)), 0) : new(0, 0.2 / ((IsNormal(strain) ? 2 : 1) * Dot(strain, strain)));

    /// <summary>The sets of entries that one load case may hold together, and that the stiffness couples.</summary>
    public static int[][] Coupled(BoundaryCondition boundary) =>
        boundary == BoundaryCondition.Mixed ? [[0, 1, 2], [3], [4], [5]] : [[0, 1, 2, 3, 4, 5]];

    public static bool IsNormal(IReadOnlyList<double> strain) => strain.Skip(3).All(shear => shear == 0);

    public static bool IsDilatation(IReadOnlyList<double> strain) => IsNormal(strain) && strain[0] == strain[1] && strain[1] == strain[2];
}
