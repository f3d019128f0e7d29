using DigitalRock.Imaging;
using static System.FormattableString;

namespace DigitalRock.Benchmarks;

/// <summary>The way from a 400³ file to its labels beside the solve: for bare rock, and for a plug in a tube with its ends in air.</summary>
internal static class ScanCost
{
    private const int Side = 400;

    /// <summary>The scan is mirrored up to that size. Each file is run once, as for a user.</summary>
    public static void Run(string greyScan)
    {
        using var scan = Scan.Open(greyScan);
        var rock = Slab.Whole(scan.Read(Work.Default));
        string file = Path.Combine(Path.GetTempPath(), $"{Guid.NewGuid():N}.tif");
        try
        {
            double bareSolve = 0;
            foreach (bool mounted in (bool[])[false, true])
            {
                VolumeWriter.Write(file, Enlarged(rock, mounted));
                var seconds = Upscale.Run(new Job { Volume = file, Threshold = "otsu" }).Seconds;
                double labels = seconds.Load + seconds.Filter + seconds.Segment;
                bareSolve = mounted ? bareSolve : seconds.Solve;
                Console.WriteLine(Invariant($"{(mounted ? "in a tube" : "bare"),-10} load and specimen {seconds.Load:F2} s, ")
                    + Invariant($"filter {seconds.Filter:F2} s, segment {seconds.Segment:F2} s: ")
                    + Invariant($"{labels / bareSolve:F3} of the {bareSolve:F1} s that solving {Side}^3 takes"));
            }
        }
        finally
        {
            File.Delete(file);
        }
    }

    private static Volume Enlarged(Slab rock, bool mounted)
    {
        static int Mirror(int at, int length) => Math.Min(at % (2 * length), (2 * length) - 1 - (at % (2 * length)));
        var levels = new GreyLevels(Histogram.Of(rock, Work.Default));
        var (volume, contrast) = (new Volume(GridSize.Cube(Side), SampleType.U16), levels.Grain - levels.Pore);
        Work.Default.For(Side, z =>
        {
            var (random, row) = (new Random(z), new float[rock.Size.X]);
            for (int y = 0; y < Side; y++)
            {
                rock.Read(Mirror(y, rock.Size.Y), Mirror(z, rock.Size.Z), row);
                for (int x = 0; x < Side; x++)
                {
                    double radius = double.Hypot(x - (Side / 2), y - (Side / 2)) / Side;
                    double grey = !mounted || (radius < 0.39 && z is > 30 and < Side - 30) ? row[Mirror(x, row.Length)]
                        : radius > 0.5 ? 0
                        : levels.Pore + (contrast * ((radius is > 0.41 and < 0.46 ? 0.7 : 0) + (0.1 * random.NextGaussian())));
                    volume.Plane<ushort>(z)[(y * Side) + x] = ushort.CreateSaturating(grey);
                }
            }
        });
        return volume;
    }
}
