namespace DigitalRock.Fem;

/// <summary>
/// The load of a pore pressure p on a volume that is held at no mean strain. Add p to the stress everywhere, and the pores carry none,
/// while each voxel has σ = C:(ε + pI/3Kₛ), with Kₛ the bulk modulus of its mineral. So it is the load case of a dilatation, in which
/// each label swells by its own amount.
/// </summary>
/// <param name="PressureGpa">The pressure that gives the mean stress of a unit dilatation, so that errors can be judged as they are there.</param>
/// <param name="Start">The energy and the mean stress before any node has moved.</param>
internal sealed record Swelling(double PressureGpa, Iterate Start)
{
    /// <summary>Every rank must call it.</summary>
    public static Swelling Of(VoxelMesh mesh)
    {
        long[] counts = mesh.Labels.Counts();
        double Mean(int power) =>
            counts.Select((count, label) => count * mesh.Material(label).BulkGpa * Math.Pow(mesh.MineralCompliance(label), power)).Sum()
                / mesh.Size.Count;
        double stress = 3 * Mean(0), pressure = stress / Mean(1);
        return new(pressure, new Iterate(pressure * pressure * Mean(2), [stress, stress, stress, 0, 0, 0]));
    }

    /// <summary>The strain along each axis of a mineral with this 1/Kₛ.</summary>
    public double StrainOf(double compliance) => PressureGpa * compliance / 3;

    /// <summary>The answer for a unit pressure. The mirror images of mixed boundaries cancel its shear.</summary>
    public SwellingResponse Response(Iterate answer, BoundaryCondition boundary) => new(
        [.. answer.Stress.Select((stress, i) => i >= 3 && boundary == BoundaryCondition.Mixed ? 0 : stress / PressureGpa)],
        answer.Energy / (PressureGpa * PressureGpa));
}

/// <summary>What a unit pore pressure does. With one mineral, these are C:I/3Kₛ and K/Kₛ².</summary>
/// <param name="Stress">The mean of σ + pI, which is I less Biot's tensor.</param>
/// <param name="EnergyPerGpa">Twice the energy density of that stress.</param>
internal sealed record SwellingResponse(IReadOnlyList<double> Stress, double EnergyPerGpa);
