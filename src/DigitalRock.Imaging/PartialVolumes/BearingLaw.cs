using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text.Json;

namespace DigitalRock.Imaging;

/// <summary>
/// How much of a voxel bears load. Half a voxel of solid bears much on a wall, less in a porous patch, little in a neck and nothing across
/// a slit, and the shape of the greys around it tells which. The benchmark <c>fit-law</c> fits the law through the solver, to whole rocks of
/// known moduli, and writes <c>bearing-law.json</c>.
/// </summary>
/// <param name="Weights">Those of the <see cref="Network"/>.</param>
/// <param name="Error">The weights of the terms of its likely error.</param>
internal sealed record BearingLaw(float[] Weights, double[] Error)
{
    // A voxel bears nothing with less solid around it, or if it would bear less. Such wisps would only slow the solver.
    private const float LeastSolid = 0.15f, LeastBearing = 0.04f;

    public static BearingLaw Fitted => field ??= Read(typeof(BearingLaw).Assembly.GetManifestResourceStream("bearing-law.json")!);

    public static BearingLaw Read(Stream json)
    {
        using var file = JsonDocument.Parse(json);
        IEnumerable<double> Numbers(string key) => file.RootElement.GetProperty(key).EnumerateArray().Select(number => number.GetDouble());
        return new([.. Numbers("weights").Select(weight => (float)weight)], [.. Numbers("error")]);
    }

    /// <summary>The share that bears load at a step. The steps are finest near none, where a little solid across a gap matters most.</summary>
    public static double Bearing(int step, int steps) => Math.Pow((double)step / steps, 2);

    /// <summary>Labels each voxel 0 if it bears nothing, and otherwise with its step, from 1, above the last label before its mineral's.</summary>
    /// <param name="solid">The shares of solid.</param>
    /// <param name="ofScan">The measures of the scan.</param>
    /// <param name="before">For each mineral, the label before its first step.</param>
    /// <param name="steps">How many steps each has.</param>
    /// <param name="work">Threads, progress and cancellation.</param>
    public LabelVolume Apply(SolidShares solid, float[] ofScan, int[] before, int steps, Work work)
    {
        var labels = solid.Shares.NewLabels();
        int done = 0;
        ShapeMeasures.Visit(solid.Shares, ofScan, work, layout =>
        {
            float[] plane = layout.NewPlane();
            return [MethodImpl(Hot.Loop)] (z, at, units) =>
            {
                Run(units);
                for (int half = 0; half < 2; half++)
                    (steps * Vector.SquareRoot(0.5f * (units[^(2 - half)] + Vector<float>.One))).CopyTo(plane, at + (half * Vector<float>.Count));
                if (at + Network.Block < layout.End)
                    return;
                for (int y = 0; y < layout.Size.Y; y++)
                    Label(layout.Row(plane, y), solid.Hosts.Row(y, z), before, labels.Row(y, z));
                work.Report("solid", (double)Interlocked.Increment(ref done) / labels.Size.Z);
            };
        });
        return labels;
    }

    /// <summary>Runs the network on a block of voxels. Its last unit is then twice the share that bears load, less one.</summary>
    [MethodImpl(Hot.Loop)]
    public void Run(Span<Vector<float>> units)
    {
        Network.Run(Weights, units);
        for (int half = 0; half < 2; half++)
        {
            var (solid, bearing) = (units[half], units[^(2 - half)]);
            var isWisp = Vector.LessThan(solid, new((2 * LeastSolid) - 1)) | Vector.LessThan(bearing, new((2 * LeastBearing) - 1));
            units[^(2 - half)] = Vector.ConditionalSelect(isWisp, -Vector<float>.One, bearing);
        }
    }

    [MethodImpl(Hot.Loop)]
    private static void Label(ReadOnlySpan<float> steps, ReadOnlySpan<byte> hosts, int[] before, Span<byte> labels)
    {
        for (int x = 0; x < labels.Length; x++)
            labels[x] = (int)(steps[x] + 0.5f) is var step and > 0 ? (byte)(before[hosts[x]] + step) : (byte)0;
    }
}
