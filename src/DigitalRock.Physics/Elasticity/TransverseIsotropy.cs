namespace DigitalRock.Physics;

/// <summary>The five stiffnesses of a transversely isotropic rock, such as a shale. Axis 3 is normal to the bedding.</summary>
/// <param name="C11Gpa">Compression along the bedding.</param>
/// <param name="C33Gpa">Compression across the bedding.</param>
/// <param name="C13Gpa">The coupling of those two.</param>
/// <param name="C44Gpa">Shear across the bedding.</param>
/// <param name="C66Gpa">Shear within the bedding plane.</param>
public readonly record struct TransverseStiffness(double C11Gpa, double C33Gpa, double C13Gpa, double C44Gpa, double C66Gpa)
{
    /// <summary>Thomsen's ε, the anisotropy of P waves.</summary>
    public double Epsilon => (C11Gpa - C33Gpa) / (2 * C33Gpa);

    /// <summary>Thomsen's γ, the anisotropy of SH waves.</summary>
    public double Gamma => (C66Gpa - C44Gpa) / (2 * C44Gpa);

    /// <summary>Thomsen's δ, which governs P waves near the axis.</summary>
    public double Delta => (Math.Pow(C13Gpa + C44Gpa, 2) - Math.Pow(C33Gpa - C44Gpa, 2)) / (2 * C33Gpa * (C33Gpa - C44Gpa));

    /// <summary>The anellipticity (ε − δ)/(1 + 2δ).</summary>
    public double Anellipticity => (Epsilon - Delta) / (1 + (2 * Delta));

    /// <summary>Whether every strain costs energy, as it must in a real rock.</summary>
    public bool IsStable => C33Gpa > 0 && C44Gpa > 0 && C66Gpa > 0 && (C11Gpa - C66Gpa) * C33Gpa > C13Gpa * C13Gpa;

    /// <summary>The stiffness of an isotropic material.</summary>
    public static TransverseStiffness Isotropic(Moduli moduli) =>
        new(moduli.PWaveGpa, moduli.PWaveGpa, moduli.LameGpa, moduli.ShearGpa, moduli.ShearGpa);

    /// <summary>
    /// The stiffness from phase velocities at 0, 45 and 90° to the axis. C13 is NaN if <paramref name="vp45KmS"/> is, or if
    /// that is too slow for any rock with the other four.
    /// </summary>
    public static TransverseStiffness FromVelocities(
        double vp0KmS, double vp45KmS, double vp90KmS, double vs0KmS, double vsh90KmS, double densityGCm3)
    {
        double Modulus(double speed) => densityGCm3 * speed * speed;
        double c11 = Modulus(vp90KmS), c33 = Modulus(vp0KmS), c44 = Modulus(vs0KmS), oblique = (2 * Modulus(vp45KmS)) - c44;
        return new(c11, c33, (Math.Sqrt(oblique - c11) * Math.Sqrt(oblique - c33)) - c44, c44, Modulus(vsh90KmS));
    }

    /// <summary>The inverse of this stiffness.</summary>
    public TransverseCompliance ToCompliance()
    {
        var s = Walpole.From(this).Inverse();
        return new((s.Areal + s.InPlaneShear) / 2, s.Axial, s.Upper / Math.Sqrt(2), 2 * s.AxialShear, 2 * s.InPlaneShear);
    }
}

/// <summary>
/// The five compliances of a transversely isotropic rock, for engineering shear strains. Axis 3 is normal to the bedding.
/// </summary>
/// <param name="S11PerGpa">Compression along the bedding.</param>
/// <param name="S33PerGpa">Compression across the bedding.</param>
/// <param name="S13PerGpa">The coupling of those two.</param>
/// <param name="S44PerGpa">Shear across the bedding.</param>
/// <param name="S66PerGpa">Shear within the bedding plane.</param>
public readonly record struct TransverseCompliance(
    double S11PerGpa, double S33PerGpa, double S13PerGpa, double S44PerGpa, double S66PerGpa)
{
    /// <summary>The compliance of two mechanisms that yield together.</summary>
    public static TransverseCompliance operator +(TransverseCompliance a, TransverseCompliance b) => new(
        a.S11PerGpa + b.S11PerGpa, a.S33PerGpa + b.S33PerGpa, a.S13PerGpa + b.S13PerGpa,
        a.S44PerGpa + b.S44PerGpa, a.S66PerGpa + b.S66PerGpa);

    /// <summary>The inverse of this compliance.</summary>
    public TransverseStiffness ToStiffness()
    {
        double coupling = Math.Sqrt(2) * S13PerGpa;
        return new Walpole((2 * S11PerGpa) - (S66PerGpa / 2), coupling, coupling, S33PerGpa, S66PerGpa / 2, S44PerGpa / 2)
            .Inverse().ToStiffness();
    }

    internal double[] ToArray() => [S11PerGpa, S33PerGpa, S13PerGpa, S44PerGpa, S66PerGpa];
}

/// <summary>
/// A transversely isotropic fourth-order tensor in the basis where its algebra is simplest: a 2×2 matrix
/// [Areal, Upper; Lower, Axial] on the strains (e11 + e22)/√2 and e33, and one number for each kind of shear.
/// </summary>
internal readonly record struct Walpole(
    double Areal, double Upper, double Lower, double Axial, double InPlaneShear, double AxialShear)
{
    public static Walpole Identity { get; } = new(1, 0, 0, 1, 1, 1);

    public static Walpole From(TransverseStiffness c) => new(
        2 * (c.C11Gpa - c.C66Gpa), Math.Sqrt(2) * c.C13Gpa, Math.Sqrt(2) * c.C13Gpa, c.C33Gpa, 2 * c.C66Gpa, 2 * c.C44Gpa);

    public static Walpole operator +(Walpole a, Walpole b) => new(
        a.Areal + b.Areal, a.Upper + b.Upper, a.Lower + b.Lower, a.Axial + b.Axial,
        a.InPlaneShear + b.InPlaneShear, a.AxialShear + b.AxialShear);

    public static Walpole operator -(Walpole a, Walpole b) => a + (-1 * b);

    public static Walpole operator *(double k, Walpole a) =>
        new(k * a.Areal, k * a.Upper, k * a.Lower, k * a.Axial, k * a.InPlaneShear, k * a.AxialShear);

    public static Walpole operator *(Walpole a, Walpole b) => new(
        (a.Areal * b.Areal) + (a.Upper * b.Lower), (a.Areal * b.Upper) + (a.Upper * b.Axial),
        (a.Lower * b.Areal) + (a.Axial * b.Lower), (a.Lower * b.Upper) + (a.Axial * b.Axial),
        a.InPlaneShear * b.InPlaneShear, a.AxialShear * b.AxialShear);

    public Walpole Inverse()
    {
        double k = 1 / ((Areal * Axial) - (Upper * Lower));
        return new(k * Axial, -k * Upper, -k * Lower, k * Areal, 1 / InPlaneShear, 1 / AxialShear);
    }

    public TransverseStiffness ToStiffness() =>
        new((Areal + InPlaneShear) / 2, Axial, Upper / Math.Sqrt(2), AxialShear / 2, InPlaneShear / 2);
}
