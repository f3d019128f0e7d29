using DigitalRock.Fem;
using DigitalRock.Imaging;
using DigitalRock.Physics;
using DigitalRock.Resolution;

namespace DigitalRock.Benchmarks;

/// <summary>A simulated scan of a known rock, read as the product reads any scan.</summary>
/// <param name="Rock">What was scanned.</param>
/// <param name="Shares">What was made of it.</param>
/// <param name="WasGivenPorosity">Whether the true porosity was given.</param>
internal sealed record KnownScan(KnownRock Rock, PartialVolumes Shares, bool WasGivenPorosity)
{
    public static readonly Work OneThread = new() { Threads = 1 };

    public static readonly SolverOptions Solver = new() { Tolerance = 3e-3, MaxIterations = 60 };

    /// <summary>How much of the mineral's stiffness the pores have taken, as a logarithm. Errors grow with it.</summary>
    public double Softness => Math.Clamp(Math.Log(Shares.Minerals[0].PWaveGpa / Rock.Truth.PWaveGpa), 0, 3);

    /// <summary>
    /// Null if the scan is refused, or shows no pores. The porosity is given where the product asks for it, and otherwise if
    /// <paramref name="givesPorosity"/> says so of the scan's phases. Two minerals are given their greys, which coarse scans may not show.
    /// </summary>
    public static KnownScan? Of(KnownRock rock, Scanner scanner, int seed, Func<GreyPhases, bool> givesPorosity)
    {
        var greys = Slab.Whole(scanner.Scan(rock.Labels, seed, OneThread));
        var scan = GreyReading.Of(greys, GreyRange.Of(greys, OneThread).Min, OneThread);
        double[]? pure = rock.Minerals.Length == 1
            ? null : [.. new[] { 0, 1, 1 + scanner.MineralStep }.Select(step => Scanner.PoreGrey + (step * Scanner.Contrast))];
        var materials = new LabelMaterials(rock.Minerals[0], rock.Minerals.Length == 1 ? [] : [$"2:{rock.Minerals[1]}"]);
        KnownScan? Read(bool withPorosity) =>
            PartialVolumes.Of(scan, null, materials, new(withPorosity ? rock.Porosity : null, pure), OneThread) is { } shares
            ? new(rock, shares, withPorosity)
            : null;
        try
        {
            return Read(givesPorosity(scan.Reading.Phases));
        }
        catch (InputException refusal)
        {
            return refusal.Message.StartsWith("The scan is too coarse", StringComparison.Ordinal) ? Of(rock, scanner, seed, _ => true) : null;
        }
    }

    public static Moduli Solve(VoxelModel model) => Homogenizer.Solve(model.Mesh, Solver, new CpuDevice(), OneThread).Stiffness.Voigt;

    /// <summary>The larger of the errors of K and G, as a logarithm.</summary>
    public double Error(Moduli found) => Modulus.Both.Select(modulus => Math.Log(modulus.Of(found) / modulus.Of(Rock.Truth))).MaxBy(Math.Abs);
}
