using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;

namespace DigitalRock.Imaging;

/// <summary>Beam hardening and drift: a quadratic in x, y and z by which the solid's grey departs from its mean.</summary>
internal static class Shading
{
    private const int Terms = 10, Rounds = 4, MostVoxels = 20_000;

    /// <summary>Null if there is no more than chance would give.</summary>
    public static Artefact? Find(GreyPhases phases)
    {
        var survey = phases.Survey;
        var scale = new Vector3(2) / new Vector3(survey.Size.X, survey.Size.Y, survey.Size.Z);
        Vector3 Place(int x, int y, int z) => ((new Vector3(x, y, z) + new Vector3(0.5f)) * scale) - Vector3.One;
        Probe[] flat = [.. survey.Flat.Where((_, i) => i % ((survey.Flat.Length / MostVoxels) + 1) == 0)];
        float[][] bases = Array.ConvertAll(flat, probe => Basis(Place(probe.X, probe.Y, probe.Z)));

        // The slopes within flat bodies need no phases, which shading may have run together. The commonest solid then refines them.
        float[] weights = Fit(flat.SelectMany(probe => Enumerable.Range(0, 3).Select(axis =>
            (Derivative(Place(probe.X, probe.Y, probe.Z), axis, scale[axis]), probe.Slope[axis]))));
        float pore = (float)phases.All[0].Grey + (0.3f * phases.Contrast), scatter = phases.Scatter;
        int[] solid = [.. Enumerable.Range(0, flat.Length).Where(i => flat[i].Grey >= pore || phases.Contrast == 0)], own = solid;
        for (int round = 0; round < Rounds && solid.Length > 0; round++)
        {
            float[] levels = [.. flat.Select((probe, i) => probe.Grey - Dot(weights, bases[i]))];
            float peak = FlatHistogram.PeaksOf(solid.Select(i => levels[i]), survey.FlatSpread / 2).MaxBy(each => each.Count).Grey;
            own = Array.FindAll(solid, i => Math.Abs(levels[i] - peak) <= 3 * Math.Min(scatter, 1.5f * survey.FlatSpread));
            weights = Fit(own.Select(i => (bases[i], flat[i].Grey)));
            scatter = Math.Max(own.Scatter(i => flat[i].Grey - Dot(weights, bases[i])), survey.FlatSpread / 4);
        }
        if (own.Length == 0)
            return null;

        weights[0] -= own.Average(i => Dot(weights, bases[i]));
        double size = Math.Sqrt(own.Average(i => Math.Pow(Dot(weights, bases[i]), 2)));
        return size <= (scatter * Math.Sqrt(1000.0 / own.Length)) + (Artefact.Negligible * phases.Contrast) ? null
            : Artefact.Of("shading", phases, (row, x, y, z) => Fill(row, weights, x, scale.X, Place(x, y, z)));
    }

    private static float[] Basis(Vector3 p) => [1, p.X, p.Y, p.Z, p.X * p.X, p.Y * p.Y, p.Z * p.Z, p.X * p.Y, p.X * p.Z, p.Y * p.Z];

    // The quadratic along a row, whose first voxel lies at p.
    [MethodImpl(Hot.Loop)]
    private static void Fill(Span<float> row, float[] w, int first, float voxel, Vector3 p)
    {
        var (constant, linear, square, withY, withZ) = (w[0], w[1], w[4], w[7] * p.Y, w[8] * p.Z);
        float ofY = p.Y * (w[2] + (w[5] * p.Y) + (w[9] * p.Z)), ofZ = p.Z * (w[3] + (w[6] * p.Z));
        for (int i = 0; i < row.Length; i++)
        {
            float x = ((first + i + 0.5f) * voxel) - 1;
            row[i] = constant + (x * (linear + (square * x) + withY + withZ)) + ofY + ofZ;
        }
    }

    // A central difference is exact for a quadratic.
    private static float[] Derivative(Vector3 place, int axis, float voxel)
    {
        var step = Vector3.Zero.WithElement(axis, voxel / 2);
        float[] ahead = Basis(place + step), behind = Basis(place - step);
        for (int i = 0; i < Terms; i++)
            ahead[i] -= behind[i];
        return ahead;
    }

    [MethodImpl(Hot.Loop)]
    private static float Dot(float[] weights, float[] basis)
    {
        float sum = 0;
        for (int i = 0; i < Terms; i++)
            sum += weights[i] * basis[i];
        return sum;
    }

    // Least squares. A little damping leaves out the terms that a thin scan cannot tell.
    [MethodImpl(Hot.Loop)]
    private static float[] Fit(IEnumerable<(float[] Basis, float Value)> rows)
    {
        double[] normal = new double[Terms * Terms], right = new double[Terms];
        foreach (var (basis, value) in rows)
        {
            for (int i = 0; i < Terms; i++)
            {
                right[i] += (double)basis[i] * value;
                for (int j = 0; j <= i; j++)
                    normal[(i * Terms) + j] += (double)basis[i] * basis[j];
            }
        }
        var damping = CreateMatrix.DenseIdentity<double>(Terms) * ((1e-9 * normal.Max()) + 1e-30);
        var symmetric = CreateMatrix.Dense(Terms, Terms, (i, j) => normal[(Math.Max(i, j) * Terms) + Math.Min(i, j)]);
        return [.. (symmetric + damping).Solve(CreateVector.Dense(right)).Select(weight => (float)weight)];
    }
}
