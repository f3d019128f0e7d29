using DigitalRock.Imaging;
using DigitalRock.Physics;

namespace DigitalRock.Resolution;

/// <summary>How far the law's K and G were from the truth, in nine scans out of ten or more, for scans like this one.</summary>
/// <param name="Law">It holds the weights, which were fitted with it.</param>
/// <param name="Measures">Those of the scan.</param>
/// <param name="PoreDoubt">How far the grey of the pore may be off, as a share of the contrast.</param>
/// <param name="Mineral">The moduli of the solid.</param>
internal sealed record LikelyError(BearingLaw Law, float[] Measures, double PoreDoubt, Moduli Mineral)
{
    /// <summary>The logarithm of the error is linear in these. The pores matter more, the more of the solid's stiffness they have taken.</summary>
    public double[] Terms(Moduli rock) =>
    [
        1, Math.Log(0.03 + Math.Clamp(Math.Log(Mineral.PWaveGpa / rock.PWaveGpa), 0, 4)), 10 * PoreDoubt,
        .. Measures.Select(measure => (double)measure),
    ];

    public Moduli[] Extremes(Moduli rock)
    {
        double factor = Math.Exp(Math.Exp(Terms(rock).Zip(Law.Error, (term, weight) => term * weight).Sum()));
        return [new(rock.BulkGpa / factor, rock.ShearGpa / factor), new(rock.BulkGpa * factor, rock.ShearGpa * factor)];
    }
}
