using DigitalRock.Physics;

namespace DigitalRock.Contacts;

/// <summary>The moduli that one solve gave. Its softness in shear is null unless it is another than the normal one.</summary>
internal sealed record ContactSolve(double Softness, Moduli Moduli, double? ShearSoftness = null)
{
    /// <summary>The solver's own estimate; 0 in a result of version 1.</summary>
    public double EstimatedError { get; init; }

    /// <summary>The derivatives of K and G by ln(1 + s), of the normal softness and of the one in shear; null in a result of version 1.</summary>
    public Moduli? ByNormal { get; init; }

    /// <inheritdoc cref="ByNormal"/>
    public Moduli? ByShear { get; init; }

    internal Softness Both => Contacts.Softness.Of(Softness, ShearSoftness);
}

/// <summary>The moduli of one scan for any softness of its contacts, from a few solves, of which one is of the welded rock.</summary>
internal sealed class ContactResponse
{
    // A contact's shear modulus may have no less than this part of its P-wave modulus's share: below it, voxels lock and solves crawl.
    private const double LeastShearShare = 0.02;

    private readonly ContactSurface pWave, shear;

    /// <param name="solves">What is known.</param>
    /// <param name="voxelFraction">The share of all voxels that are contacts.</param>
    public ContactResponse(IReadOnlyList<ContactSolve> solves, double voxelFraction)
    {
        pWave = new(solves, moduli => moduli.PWaveGpa, voxelFraction, normalWeight: 0.7);
        shear = new(solves, moduli => moduli.ShearGpa, voxelFraction, normalWeight: 0.5);
    }

    public Moduli At(Softness softness) => new(pWave.At(softness) - (4 * shear.At(softness) / 3), shear.At(softness));

    /// <summary>The likely relative error of <see cref="At"/>.</summary>
    public double Error(Softness softness) => Math.Max(pWave.Error(softness), shear.Error(softness));

    /// <summary>The one softness that gives a P-wave modulus, or the nearer end of the range if none does.</summary>
    public Softness SoftnessFor(double pWaveGpa) => SoftnessFor(pWaveGpa, slip: 0);

    /// <summary>The two that give both moduli. Where none do, they are at the end of their range, and favour the P-wave modulus.</summary>
    public Softness SoftnessFor(Moduli wanted, Moduli grain)
    {
        double least = Math.Log(grain.ShearGpa / (Fem.ContactMesh.MostShearOverPWave * grain.PWaveGpa)), most = -Math.Log(LeastShearShare);
        double slip = Fall(least, most, slip => (shear.At(SoftnessFor(wanted.PWaveGpa, slip)) / wanted.ShearGpa) - 1);
        return SoftnessFor(wanted.PWaveGpa, slip);
    }

    // Slip is the logarithm of the normal ratio over the shear ratio.
    private Softness SoftnessFor(double pWaveGpa, double slip)
    {
        Softness Of(double normal) => Softness.Of(Math.Exp(normal) - 1, Math.Exp(normal + slip) - 1);
        return Of(Fall(-Math.Max(slip, 0), -Math.Log(Softness.LeastRatio), normal => (pWave.At(Of(normal)) / pWaveGpa) - 1));
    }

    // Where a falling function passes zero, or the nearer end.
    private static double Fall(double low, double high, Func<double, double> excess) =>
        excess(low) <= 0 ? low : excess(high) >= 0 ? high : Roots.Between(low, high, excess);
}
