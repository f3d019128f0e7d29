using DigitalRock.Physics;

namespace DigitalRock.Resolution;

/// <summary>How far the law's K and G were from the truth, in nine scans out of ten, for scans like this one.</summary>
internal sealed class LikelyError
{
    private readonly double[] weights, ofScan;
    private readonly Moduli mineral;

    /// <param name="weights">Those of the terms, which were fitted with the law.</param>
    /// <param name="scan">What was read.</param>
    /// <param name="mineral">The moduli of its solid.</param>
    public LikelyError(double[] weights, PartialVolumes scan, Moduli mineral)
    {
        var phases = scan.Scan.Reading.Phases;
        (this.weights, this.mineral) = (weights, mineral);
        ofScan =
        [
            Math.Log(0.01 + Math.Max(scan.Porosity, 0)), 10 * scan.PoreDoubt, 40 * phases.Scatter / Math.Abs(scan.Ends.Contrast),
            Math.Min(4 * phases.Unevenness, 3) - 1, Math.Min(phases.Blur, 2),
        ];
    }

    /// <summary>The logarithm of the error is linear in these. It is large where few pores have taken much of the solid's stiffness.</summary>
    public double[] Terms(Moduli rock) => [1, Math.Log(0.03 + Softness(rock)), .. ofScan];

    public Moduli[] Extremes(Moduli rock)
    {
        // The error is no greater than all that the pores do.
        double error = Math.Exp(Terms(rock).Zip(weights, (term, weight) => term * weight).Sum());
        double factor = Math.Exp(Math.Min(error, Math.Min(Softness(rock), 1)));
        return [new(rock.BulkGpa / factor, rock.ShearGpa / factor), new(rock.BulkGpa * factor, rock.ShearGpa * factor)];
    }

    private double Softness(Moduli rock) => Math.Clamp(Math.Log(mineral.PWaveGpa / rock.PWaveGpa), 0, 4);
}
