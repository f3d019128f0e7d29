using System.Globalization;
using DigitalRock.Fem;

namespace DigitalRock.Export;

/// <summary>The mean strain under which fields are found.</summary>
/// <param name="Entries">In the order 11, 22, 33, 23, 13, 12, with engineering shears. Tension is positive.</param>
/// <param name="Load">Its name, if it has one.</param>
internal sealed record FieldStrain(IReadOnlyList<double> Entries, FieldLoad? Load)
{
    private const double OfLoads = 1e-3;

    // The squares of a smaller strain would leave the range of a float.
    private const double Least = 1e-12;

    // What a rotation of the tensor leaves of a zero, as a share of the largest entry.
    private const double Rounding = 1e-7;

    public static FieldStrain Of(FieldLoad load) => new(
        [.. Enumerable.Range(0, 6).Select(i => (load == FieldLoad.Hydrostatic ? i >= 3 : i != (int)load) ? 0 : i < 3 ? -OfLoads : OfLoads)], load);

    /// <summary>From six entries, or from the nine of a symmetric tensor.</summary>
    public static FieldStrain Of(IReadOnlyList<double> entries)
    {
        if (entries.Count is not (6 or 9) || !entries.All(double.IsFinite))
        {
            throw new InputException("A mean strain is six numbers, xx, yy, zz, yz, xz and xy with engineering shears, such as "
                + "0,0,-0.001,0,0.0005,0; or the nine of its tensor, row by row.");
        }
        double largest = entries.Max(Math.Abs);
        if (largest is < Least or > 1)
            throw new InputException($"A mean strain's largest entry is from 1e-12 to 1, not {Show.Number(largest)}. Write 0.1% as 0.001.");
        if (entries is [var xx, var xy, var xz, var yx, var yy, var yz, var zx, var zy, var zz])
        {
            entries = new[] { yz - zy, xz - zx, xy - yx }.Max(Math.Abs) <= Rounding * largest
                ? [xx, yy, zz, yz + zy, xz + zx, xy + yx]
                : throw new InputException("The tensor of the mean strain is not symmetric. Give the mean of it and its transpose.");
        }
        return new([.. entries.Select(entry => Math.Abs(entry) < Rounding * largest ? 0 : entry)], null);
    }

    public static FieldStrain Parse(string text) => Of([.. text.Split(',')
        .Select(part => double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out double entry) ? entry : double.NaN)]);

    /// <summary>The load cases that add up to it. Mixed boundaries hold the faces differently for each shear.</summary>
    public IEnumerable<IReadOnlyList<double>> Parts(BoundaryCondition boundary) =>
        from coupled in Voigt.Coupled(boundary)
        where coupled.Any(i => Entries[i] != 0)
        select (double[])[.. Entries.Select((entry, i) => coupled.Contains(i) ? entry : 0)];
}
