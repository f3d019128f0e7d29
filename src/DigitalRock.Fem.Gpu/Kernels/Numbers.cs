using ILGPU;

namespace DigitalRock.Fem.Gpu;

/// <summary>One float, as <see cref="Element"/> takes it.</summary>
internal readonly struct Real(float value) : IArithmetic<Real>
{
    public readonly float Value = value;

    public static Real operator +(Real a, Real b) => new(a.Value + b.Value);

    public static Real operator -(Real a, Real b) => new(a.Value - b.Value);

    public static Real operator *(Real a, Real b) => new(a.Value * b.Value);

    // ILGPU has no call for it; the driver's compiler fuses the two.
    public static Real Fma(Real a, Real b, Real c) => (a * b) + c;

    public static Real Min(Real a, Real b) => new(IntrinsicMath.Min(a.Value, b.Value));

    public static Real Max(Real a, Real b) => new(IntrinsicMath.Max(a.Value, b.Value));

    public static Real Of(double value) => new((float)value);
}

/// <summary>The three components of a displacement or a force at one node.</summary>
internal readonly struct Vec(float x, float y, float z) : IAdditive<Vec>
{
    public readonly float X = x, Y = y, Z = z;

    public static Vec operator +(Vec a, Vec b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    public static Vec operator -(Vec a, Vec b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    public static Vec operator *(float a, Vec b) => new(a * b.X, a * b.Y, a * b.Z);

    /// <summary>a·b, added to a running sum.</summary>
    public static float Dot(Vec a, Vec b, float sum) => sum + (a.X * b.X) + (a.Y * b.Y) + (a.Z * b.Z);

    public static Vec Blend(Vec from, Vec to, float share) => from + (share * (to - from));

    public Vec Without(Components held) =>
        new((held & Components.X) == 0 ? X : 0, (held & Components.Y) == 0 ? Y : 0, (held & Components.Z) == 0 ? Z : 0);
}

/// <summary>The columns of the strain ε.</summary>
internal readonly struct MeanStrain(LoadCase load)
{
    public readonly Vec AlongX = Column(load, 0), AlongY = Column(load, 1), AlongZ = Column(load, 2);

    private static Vec Column(LoadCase load, int axis) => new((float)load.Tensor(0, axis), (float)load.Tensor(1, axis), (float)load.Tensor(2, axis));
}

/// <summary>The modes of a vector, one component at a time, as <see cref="Element"/> takes them.</summary>
internal static class ComponentModes
{
    public static Modes<Real> U(this Modes<Vec> m) => Of(m.X.X, m.Y.X, m.Z.X, m.XY.X, m.XZ.X, m.YZ.X, m.XYZ.X);

    public static Modes<Real> V(this Modes<Vec> m) => Of(m.X.Y, m.Y.Y, m.Z.Y, m.XY.Y, m.XZ.Y, m.YZ.Y, m.XYZ.Y);

    public static Modes<Real> W(this Modes<Vec> m) => Of(m.X.Z, m.Y.Z, m.Z.Z, m.XY.Z, m.XZ.Z, m.YZ.Z, m.XYZ.Z);

    public static Modes<Vec> Join(Modes<Real> u, Modes<Real> v, Modes<Real> w) => new()
    {
        X = Join(u.X, v.X, w.X),
        Y = Join(u.Y, v.Y, w.Y),
        Z = Join(u.Z, v.Z, w.Z),
        XY = Join(u.XY, v.XY, w.XY),
        XZ = Join(u.XZ, v.XZ, w.XZ),
        YZ = Join(u.YZ, v.YZ, w.YZ),
        XYZ = Join(u.XYZ, v.XYZ, w.XYZ),
    };

    private static Modes<Real> Of(float x, float y, float z, float xy, float xz, float yz, float xyz) =>
        new() { X = new(x), Y = new(y), Z = new(z), XY = new(xy), XZ = new(xz), YZ = new(yz), XYZ = new(xyz) };

    private static Vec Join(Real u, Real v, Real w) => new(u.Value, v.Value, w.Value);
}

/// <summary>A cell's Lamé constants times <see cref="Element.LameScale"/>. Pore is zero.</summary>
internal readonly struct Lame(float l, float m)
{
    public readonly float L = l, M = m;
}
