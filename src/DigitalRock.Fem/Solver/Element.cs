using System.Runtime.CompilerServices;

namespace DigitalRock.Fem;

/// <summary>All that it takes to find modes.</summary>
internal interface IAdditive<TSelf> where TSelf : IAdditive<TSelf>
{
    static abstract TSelf operator +(TSelf a, TSelf b);

    static abstract TSelf operator -(TSelf a, TSelf b);
}

/// <summary>The arithmetic that the element needs, so that one formula serves scalars and vectors of any width.</summary>
internal interface IArithmetic<TSelf> : IAdditive<TSelf> where TSelf : IArithmetic<TSelf>
{
    static abstract TSelf operator *(TSelf a, TSelf b);

    /// <summary>a·b + c.</summary>
    static abstract TSelf Fma(TSelf a, TSelf b, TSelf c);

    static abstract TSelf Min(TSelf a, TSelf b);

    static abstract TSelf Max(TSelf a, TSelf b);

    static abstract TSelf Of(double value);
}

/// <summary>
/// One component of a field on an element: its corner values, differenced (upper minus lower) along the axes
/// in the name and summed along the others. The eighth mode is a translation, which costs no energy.
/// </summary>
internal struct Modes<TNumber>
{
    public TNumber X, Y, Z, XY, XZ, YZ, XYZ;
}

/// <summary>The fully integrated trilinear cube of unit edge. In <see cref="Modes{TNumber}"/> its 24×24 matrix nearly decouples.</summary>
/// <remarks>
/// About the centre, with x, y and z from −½ to ½, a component is u = ū + (X·x + Y·y + Z·z)/4 + (XY·xy + XZ·xz + YZ·yz)/2 + XYZ·xyz. So
/// <code>
/// ∂u/∂x = X/4 + (XY·y + XZ·z)/2 + XYZ·yz.
/// </code>
/// The terms 1, y, z and yz are orthogonal over the cube, with mean squares 1, 1/12, 1/12 and 1/144. In the energy λ(tr ε)² + 2μ ε:ε,
/// a product of two linear modes therefore has the factor 1/16; of two bilinear ones 1/48, a third of that; and of two trilinear ones
/// 1/144, a ninth. A mode's force is half the energy's derivative, and the 1/16 goes into the coefficients l = λ/16 and m = μ/16:
/// <code>
/// linear:     uX → l (uX + vY + wZ) + 2m uX        uY → m (uY + vX)       Hooke's law
/// bending:    vXY → l (vXY + wXZ)/3 + m vXY        from 2μ in εyy and μ in γxy
/// twisting:   uYZ → m (2 uYZ + vXZ + wXY)/3        from γxy and γxz
/// hourglass:  uXYZ → (l + 4m) uXYZ/9               from λ + 2μ in εxx, and μ in each of γxy and γxz
/// </code>
/// </remarks>
internal static class Element
{
    /// <summary>The element's coefficients are its Lamé constants times this.</summary>
    public const double LameScale = 1.0 / 16;

    /// <summary>The mean stress in an element is its linear mode forces times this: σxx from u.X, σxy from u.Y, and so on.</summary>
    public const double StressScale = 4;

    /// <summary>A gradient of 1 gives a linear mode of this: the difference along each of four edges.</summary>
    public const double LinearMode = 4;

    /// <summary>The stiffness of bilinear and of trilinear modes, over that of linear ones.</summary>
    private const double Bilinear = 1.0 / 3, Trilinear = 1.0 / 9;

    /// <summary>
    /// Turns the modes of the displacement (u, v, w) into those of the force. They fall into four classes that do not couple,
    /// by their symmetry under mirrors in y and z. A caller short of registers takes one at a time.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Respond<T>(ref Modes<T> u, ref Modes<T> v, ref Modes<T> w, T l, T m) where T : IArithmetic<T>
    {
        Stretch(ref u.X, ref v.Y, ref w.Z, ref v.XY, ref w.XZ, l, m);
        ShearAlongX(ref u.Y, ref v.X, ref u.XY, ref w.YZ, ref w.XYZ, l, m);
        ShearAlongX(ref u.Z, ref w.X, ref u.XZ, ref v.YZ, ref v.XYZ, l, m);
        ShearAcrossX(ref v.Z, ref w.Y, ref u.YZ, ref v.XZ, ref w.XY, ref u.XYZ, l, m);
    }

    /// <summary>The three normal strains, by Hooke's law, and a pair of bending modes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Stretch<T>(ref T uX, ref T vY, ref T wZ, ref T vXY, ref T wXZ, T l, T m) where T : IArithmetic<T>
    {
        T pressure = l * (uX + vY + wZ), twoM = m + m;
        uX = T.Fma(twoM, uX, pressure);
        vY = T.Fma(twoM, vY, pressure);
        wZ = T.Fma(twoM, wZ, pressure);
        Bend(ref vXY, ref wXZ, l, m);
    }

    /// <summary>The shear xy, a pair of bending modes and an hourglass mode; or the same with y and z exchanged.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void ShearAlongX<T>(ref T uY, ref T vX, ref T uXY, ref T wYZ, ref T wXYZ, T l, T m) where T : IArithmetic<T>
    {
        uY = vX = m * (uY + vX);
        Bend(ref uXY, ref wYZ, l, m);
        wXYZ *= Hourglass(l, m);
    }

    /// <summary>The shear yz, the three twisting modes and an hourglass mode.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void ShearAcrossX<T>(ref T vZ, ref T wY, ref T uYZ, ref T vXZ, ref T wXY, ref T uXYZ, T l, T m)
        where T : IArithmetic<T>
    {
        vZ = wY = m * (vZ + wY);
        T third = m * T.Of(Bilinear), twist = third * (uYZ + vXZ + wXY);
        uYZ = T.Fma(third, uYZ, twist);
        vXZ = T.Fma(third, vXZ, twist);
        wXY = T.Fma(third, wXY, twist);
        uXYZ *= Hourglass(l, m);
    }

    /// <summary>The modes of one component, from its corner values, with x fastest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Modes<T> ModesOf<T>(T a, T aX, T b, T bX, T c, T cX, T d, T dX) where T : IAdditive<T>
    {
        (a, aX, b, bX, c, cX, d, dX) = (aX + a, aX - a, bX + b, bX - b, cX + c, cX - c, dX + d, dX - d);
        (a, b, aX, bX, c, d, cX, dX) = (b + a, b - a, bX + aX, bX - aX, d + c, d - c, dX + cX, dX - cX);
        return new() { X = cX + aX, Y = d + b, Z = c - a, XY = dX + bX, XZ = cX - aX, YZ = d - b, XYZ = dX - bX };
    }

    /// <summary>Twice the energy of a displacement, in a material with only a K of 1, and in one with only a G of 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Energies<T>(in Modes<T> u, in Modes<T> v, in Modes<T> w, out T perBulk, out T perShear) where T : IArithmetic<T>
    {
        perBulk = Energy(u, v, w, T.Of(LameScale), T.Of(0));
        perShear = Energy(u, v, w, T.Of(-2 * LameScale / 3), T.Of(LameScale));
    }

    /// <summary>The largest eigenvalue of the element's matrix, max(3K/2, μ), from the same l and m.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T LargestEigenvalue<T>(T l, T m) where T : IArithmetic<T> => T.Max(T.Fma(T.Of(24), l, T.Of(16) * m), T.Of(16) * m);

    /// <summary>
    /// What <see cref="LargestEigenvalue"/> overstates inside a uniform material. There neighbours cannot all swell at once, and the
    /// stiffest motion is a P wave, with (λ + 2μ)/2 for each cell. This leaves a sixth more; it is zero for quartz and 61% for a fluid.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Slack<T>(T l, T m) where T : IArithmetic<T> =>
        T.Max(T.Of(0), LargestEigenvalue(l, m) - (T.Of(0.58 / LameScale) * (l + m + m)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Energy<T>(in Modes<T> u, in Modes<T> v, in Modes<T> w, T l, T m) where T : IArithmetic<T>
    {
        Modes<T> forceU = u, forceV = v, forceW = w;
        Respond(ref forceU, ref forceV, ref forceW, l, m);
        return Dot(u, forceU) + Dot(v, forceV) + Dot(w, forceW);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Dot<T>(in Modes<T> a, in Modes<T> b) where T : IArithmetic<T> =>
        T.Fma(a.X, b.X, T.Fma(a.Y, b.Y, T.Fma(a.Z, b.Z, T.Fma(a.XY, b.XY, T.Fma(a.XZ, b.XZ, T.Fma(a.YZ, b.YZ, a.XYZ * b.XYZ))))));

    // Two modes that share a gradient of dilatation.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Bend<T>(ref T a, ref T b, T l, T m) where T : IArithmetic<T>
    {
        T shared = l * T.Of(Bilinear) * (a + b);
        a = T.Fma(m, a, shared);
        b = T.Fma(m, b, shared);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Hourglass<T>(T l, T m) where T : IArithmetic<T> => T.Fma(T.Of(4), m, l) * T.Of(Trilinear);
}
