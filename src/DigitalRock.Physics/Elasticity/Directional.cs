namespace DigitalRock.Physics;

/// <summary>A unit vector. A wave or an axis is the same along its opposite.</summary>
internal readonly record struct Direction(double X, double Y, double Z)
{
    // About 10° apart, so that the best of them lies on the slope of the highest summit.
    private const int Spread = 200;

    /// <summary>The angle from z, up to 90°.</summary>
    public double TiltDeg => double.RadiansToDegrees(Math.Acos(Math.Min(1, Math.Abs(Z))));

    public double this[int axis] => axis == 0 ? X : axis == 1 ? Y : Z;

    /// <summary>From the cosine of the angle to z, and the azimuth from x towards y in radians.</summary>
    public static Direction Of(double cosine, double azimuth) =>
        new(Math.Sqrt(1 - (cosine * cosine)) * Math.Cos(azimuth), Math.Sqrt(1 - (cosine * cosine)) * Math.Sin(azimuth), cosine);

    /// <summary>Where a smooth function is greatest, with z upward. Of directions that rounding alone tells apart, z, x and y come first.</summary>
    public static Direction OfGreatest(Func<Direction, double> value)
    {
        var best = new Direction(0, 0, 1);
        double greatest = value(best);
        bool Try(Direction other)
        {
            double found = value(other);
            if (!(found > greatest + (1e-11 * Math.Abs(greatest))))
                return false;
            (best, greatest) = (other, found);
            return true;
        }
        Try(new(1, 0, 0));
        Try(new(0, 1, 0));
        for (int i = 0; i < Spread; i++)
            Try(Of((i + 0.5) / Spread, i * Math.PI * (3 - Math.Sqrt(5))));

        // Then uphill, in steps that halve where none gains. A level ridge could be followed for long, and to no purpose.
        double step = 0.1;
        for (int round = 0; round < 60 && step > 1e-4; round++)
        {
            bool gained = false;
            for (int move = 0; move < 6; move++)
                gained |= Try(best.Moved(move / 2, move % 2 == 0 ? step : -step));
            step /= gained ? 1 : 2;
        }
        return best.Z < 0 ? new(0 - best.X, 0 - best.Y, 0 - best.Z) : best;
    }

    private Direction Moved(int axis, double step)
    {
        double x = X + (axis == 0 ? step : 0), y = Y + (axis == 1 ? step : 0), z = Z + (axis == 2 ? step : 0),
            length = Math.Sqrt((x * x) + (y * y) + (z * z));
        return new(x / length, y / length, z / length);
    }
}

/// <summary>The transversely isotropic stiffness that is nearest to one of any symmetry.</summary>
/// <param name="Axis">Its axis.</param>
/// <param name="Stiffness">Its entries, with that axis as 3.</param>
/// <param name="Misfit">The norm of the tensor that is left, over that of the whole.</param>
internal sealed record TransverseFit(Direction Axis, TransverseStiffness Stiffness, double Misfit)
{
    /// <summary>The mean over rotations about an axis is an orthogonal projection, so the nearest is the one with the greatest norm.</summary>
    public static TransverseFit Of(Stiffness stiffness)
    {
        var axis = Direction.OfGreatest(each => SquaredNorm(stiffness.MeanAbout(each)));
        var nearest = stiffness.MeanAbout(axis);
        double whole = 0;
        for (int i = 0; i < 36; i++)
            whole += (i / 6 < 3 ? 1 : 2) * (i % 6 < 3 ? 1 : 2) * Math.Pow(stiffness[i / 6, i % 6], 2);
        return new(axis, nearest, Math.Sqrt(Math.Max(0, 1 - (SquaredNorm(nearest) / whole))));
    }

    private static double SquaredNorm(TransverseStiffness stiffness)
    {
        var (c11, c33, c13, c44, c66) = stiffness;
        double c12 = c11 - (2 * c66);
        return (2 * c11 * c11) + (c33 * c33) + (2 * c12 * c12) + (4 * c13 * c13) + (8 * c44 * c44) + (4 * c66 * c66);
    }
}

/// <summary>A stiffness of any symmetry, seen along a direction n.</summary>
internal static class Directional
{
    /// <summary>The phase velocities of the three plane waves: the roots of the eigenvalues of Christoffel's C_ijkl n_j n_l over ρ.</summary>
    public static (double Vp, double FastVs, double SlowVs) Velocities(this Stiffness stiffness, double densityGCm3, Direction n)
    {
        double xx = stiffness.Christoffel(n, 0, 0), yy = stiffness.Christoffel(n, 1, 1), zz = stiffness.Christoffel(n, 2, 2),
            mean = (xx + yy + zz) / 3;
        double yz = stiffness.Christoffel(n, 1, 2), xz = stiffness.Christoffel(n, 0, 2), xy = stiffness.Christoffel(n, 0, 1);

        // The trigonometric solution of the cubic, for the deviator.
        (xx, yy, zz) = (xx - mean, yy - mean, zz - mean);
        double radius = Math.Sqrt(((xx * xx) + (yy * yy) + (zz * zz) + (2 * ((yz * yz) + (xz * xz) + (xy * xy)))) / 6);
        double determinant = (xx * yy * zz) + (2 * yz * xz * xy) - (xx * yz * yz) - (yy * xz * xz) - (zz * xy * xy);
        double angle = radius > 0 ? Math.Acos(Math.Clamp(determinant / (2 * radius * radius * radius), -1, 1)) : 0;
        double Speed(int turns) => Math.Sqrt(Math.Max(0, mean + (2 * radius * Math.Cos((angle + (turns * Math.Tau)) / 3))) / densityGCm3);
        return (Speed(0), Speed(-1), Speed(1));
    }

    /// <summary>The difference between the two shear velocities over their mean.</summary>
    public static double Splitting(this Stiffness stiffness, Direction n) =>
        stiffness.Velocities(1, n) is (_, > 0 and var fast, var slow) ? 2 * (fast - slow) / (fast + slow) : 0;

    /// <summary>The mean over all rotations about n, from five contractions that those leave unchanged.</summary>
    public static TransverseStiffness MeanAbout(this Stiffness stiffness, Direction n)
    {
        // C33; C33 + 2 C44; and C33 + 2 C13.
        double axial = 0, acoustic = 0, dilatational = 0;
        for (int i = 0; i < 3; i++)
            for (int k = 0; k < 3; k++)
            {
                double christoffel = stiffness.Christoffel(n, i, k);
                axial += christoffel * n[i] * n[k];
                acoustic += i == k ? christoffel : 0;
                dilatational += n[i] * n[k] * (stiffness[Row(i, k), 0] + stiffness[Row(i, k), 1] + stiffness[Row(i, k), 2]);
            }

        // C_iikk = 9K and C_ikik = 3K + 10G, with the Voigt averages.
        var (bulk, shear) = stiffness.Voigt;
        double c13 = (dilatational - axial) / 2, c44 = (acoustic - axial) / 2;
        double difference = ((9 * bulk) - (4 * c13) - axial) / 4, sum = ((3 * bulk) + (10 * shear) - axial - (4 * c44)) / 2;
        return new((sum + difference) / 2, axial, c13, c44, (sum - difference) / 2);
    }

    private static double Christoffel(this Stiffness stiffness, Direction n, int i, int k)
    {
        double sum = 0;
        for (int j = 0; j < 3; j++)
            sum += n[j] * ((stiffness[Row(i, j), Row(k, 0)] * n.X) + (stiffness[Row(i, j), Row(k, 1)] * n.Y)
                + (stiffness[Row(i, j), Row(k, 2)] * n.Z));
        return sum;
    }

    private static int Row(int i, int j) => i == j ? i : 6 - i - j;
}
