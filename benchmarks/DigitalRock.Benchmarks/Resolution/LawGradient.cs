using System.Numerics;
using System.Runtime.CompilerServices;
using DigitalRock.Fem;
using DigitalRock.Imaging;
using DigitalRock.Physics;
using DigitalRock.Resolution;

namespace DigitalRock.Benchmarks;

/// <summary>How far the logarithm of a load case's energy is off, and its derivative by each weight of the law.</summary>
internal sealed record LawGradient(double Error, float[] Slopes)
{
    // A fractured rock may have no stiffness at all, so this share of the mineral's is added before the logarithm.
    private const double Floor = 0.03;

    /// <summary>
    /// A load case's energy is least at its solution. So its derivative by a voxel's moduli is just that voxel's strain energy, and one
    /// solve gives the whole gradient.
    /// </summary>
    public static LawGradient[] Of(BearingLaw law, KnownScan scan, int[] loads)
    {
        var (shares, work) = (scan.Shares, KnownScan.OneThread);
        var model = shares.ToModel(law, work);
        Moduli Slope(int label)
        {
            const double step = 1e-4;
            var (mineral, bearing) =
                (model.Materials[(((label - 1) / shares.Steps) + 1) * shares.Steps], Math.Max(shares.BearingOf(label), 2 * step));
            Moduli high = PartialVolumes.ModuliOf(mineral, bearing, shares.Fill), low = PartialVolumes.ModuliOf(mineral, bearing - step, shares.Fill);
            return new((high.BulkGpa - low.BulkGpa) / step, (high.ShearGpa - low.ShearGpa) / step);
        }
        var slopes = model.Mesh with { Materials = [default, .. Enumerable.Range(1, model.Materials.Count - 1).Select(Slope)] };
        var solver = KnownScan.Solver with { Tolerance = Math.Clamp(0.01 * scan.Softness, 1e-4, KnownScan.Solver.Tolerance) };
        var cases = Array.ConvertAll(loads, load =>
        {
            double[] strain = Homogenizer.Strains[load];
            var nodes = Homogenizer.Displace(model.Mesh, strain, solver, new CpuDevice(), work);
            double floor = Floor * KnownRock.Energy(Stiffness.Isotropic(model.Composition.Mineral), strain);
            double energy = Voigt.Dot([.. nodes.MeanStressGpa], strain) + floor;
            return (Field: new VoxelField(slopes, nodes, strain), Energy: energy, Truth: scan.Rock.Energies[load] + floor,
                Sums: new Vector<float>[law.Weights.Length]);
        });

        ShapeMeasures.Visit(shares.Solid.Shares, shares.Measures, work, layout =>
        {
            var (deltas, lanes) = (Network.NewUnits(), new float[Network.Block]);
            return (z, at, units) =>
            {
                law.Run(units);
                if (Vector.Abs(units[^1]) == Vector<float>.One && Vector.Abs(units[^2]) == Vector<float>.One)
                    return;
                foreach (var (field, _, _, sums) in cases)
                {
                    // The answer runs from −1 to 1, and ε·C·ε is twice the energy: the twos cancel.
                    for (int lane = 0; lane < lanes.Length; lane++)
                    {
                        var (y, x) = Math.DivRem(at + lane - layout.First, layout.Stride);
                        bool counts = x < layout.Size.X && y < layout.Size.Y
                            && Math.Abs(units[^(2 - (lane / Vector<float>.Count))][lane % Vector<float>.Count]) < 1;
                        lanes[lane] = counts ? field.EnergyGpa(x, y, z) : 0;
                    }
                    Array.Clear(deltas);
                    (deltas[^2], deltas[^1]) = (lanes.At(0), lanes.At(Vector<float>.Count));
                    Backward(law.Weights, units, deltas, sums);
                }
            };
        });
        return Array.ConvertAll(cases, each =>
            new LawGradient(
                Math.Log(each.Energy / each.Truth), Array.ConvertAll(each.Sums, sum => (float)(Vector.Sum(sum) / (each.Energy * model.Size.Count)))));
    }

    // The chain rule, from the last layer down. Where the saturation has the value y, its slope is √(1 − |y|).
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Backward(float[] weights, Vector<float>[] units, Vector<float>[] deltas, Vector<float>[] sums)
    {
        int weight = weights.Length, end = units.Length;
        for (int layer = Network.Layers.Length - 1; layer > 0; layer--)
        {
            int inputs = Network.Layers[layer - 1], first = end - (2 * Network.Layers[layer]);
            Span<Vector<float>> below = units.AsSpan(first - (2 * inputs), 2 * inputs), passed = deltas.AsSpan(first - (2 * inputs), 2 * inputs);
            for (end -= 2; end >= first; end -= 2)
            {
                var one = deltas[end] * Vector.SquareRoot(Vector<float>.One - Vector.Abs(units[end]));
                var other = deltas[end + 1] * Vector.SquareRoot(Vector<float>.One - Vector.Abs(units[end + 1]));
                weight -= inputs + 1;
                sums[weight] += one + other;
                var row = sums.AsSpan(weight + 1, inputs);
                for (int i = 0; i < row.Length; i++)
                    row[i] = Vector.FusedMultiplyAdd(one, below[2 * i], Vector.FusedMultiplyAdd(other, below[(2 * i) + 1], row[i]));
                for (int i = 0; layer > 1 && i < inputs; i++)
                {
                    passed[2 * i] += weights[weight + 1 + i] * one;
                    passed[(2 * i) + 1] += weights[weight + 1 + i] * other;
                }
            }
            end = first;
        }
    }
}
