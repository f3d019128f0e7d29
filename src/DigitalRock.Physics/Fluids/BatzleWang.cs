using MathNet.Numerics;

namespace DigitalRock.Physics;

/// <summary>A liquid or a gas in the pores.</summary>
/// <param name="BulkGpa">Its adiabatic bulk modulus.</param>
/// <param name="DensityGCm3">Its density.</param>
public readonly record struct PoreFluid(double BulkGpa, double DensityGCm3)
{
    /// <summary>The speed of sound in it.</summary>
    public double VpKmS => Math.Sqrt(BulkGpa / DensityGCm3);
}

/// <summary>
/// Reservoir fluids by the correlations of Batzle and Wang (1992), "Seismic properties of pore fluids". They were fitted to
/// measurements up to about 100 MPa and 100 °C, and are commonly used to 150 °C.
/// </summary>
public static class BatzleWang
{
    /// <summary>
    /// Sodium chloride brine with no gas in it. <paramref name="salinity"/> is a weight fraction: 0.035 for sea water.
    /// </summary>
    public static PoreFluid Brine(double temperatureC, double pressureMpa, double salinity)
    {
        double t = temperatureC, p = pressureMpa, s = salinity;
        double InT(params double[] coefficients) => Polynomial.Evaluate(t, coefficients);
        double InP(params double[] coefficients) => Polynomial.Evaluate(p, coefficients);

        double water = 1 + (1e-6 * InP(InT(0, -80, -3.3, 0.00175), InT(489, -2, 0.016, -1.3e-5), InT(-0.333, -0.002)));
        double salt = 0.668 + (0.44 * s) + (1e-6 * InP(InT(0, 80 - (3300 * s), 3), InT(300 - (2400 * s), (47 * s) - 13)));
        double speedInWater = InP(
            InT(1402.85, 4.871, -0.04783, 1.487e-4, -2.197e-7), InT(1.524, -0.0111, 2.747e-4, -6.503e-7, 7.987e-10),
            InT(3.437e-3, 1.739e-4, -2.135e-6, -1.455e-8, 5.230e-11), InT(-1.197e-5, -1.628e-6, 1.237e-8, 1.327e-10, -4.614e-13));
        double speedFromSalt =
            InP(InT(1170, -9.6, 0.055, -8.5e-5), InT(2.6, -0.0029), -0.0476) + (Math.Sqrt(s) * InP(780, -10, 0.16)) - (820 * s);
        return FromSpeed(speedInWater + (s * speedFromSalt), water + (s * salt));
    }

    /// <summary>
    /// Hydrocarbon gas; <paramref name="gasGravity"/> is its density over air's. It is NaN below the pseudo-critical temperature,
    /// where it may condense and the correlation fails.
    /// </summary>
    public static PoreFluid Gas(double temperatureC, double pressureMpa, double gasGravity)
    {
        const double gasConstant = 8.314462, airGramsPerMole = 28.8;
        double kelvin = temperatureC + 273.15, p = pressureMpa / (4.892 - (0.4048 * gasGravity));
        double t = kelvin / (94.72 + (170.75 * gasGravity));
        if (t < 1)
            return new(double.NaN, double.NaN);

        double linear = 0.03 + (0.00527 * Math.Pow(3.5 - t, 3));
        double decay = (0.45 + (8 * Math.Pow(0.56 - (1 / t), 2))) * Math.Pow(p, 1.2) / t;
        double dip = 0.109 * Math.Pow(3.85 - t, 2) * Math.Exp(-decay);
        double z = (linear * p) + (0.642 * t) - (0.007 * Math.Pow(t, 4)) - 0.52 + dip;
        double pTimesSlope = (linear * p) - (1.2 * decay * dip);
        double heatRatio = 0.85 + (5.6 / (p + 2)) + (27.1 / Math.Pow(p + 3.5, 2)) - (8.7 * Math.Exp(-0.65 * (p + 1)));
        return new(heatRatio * pressureMpa / (1 - (pTimesSlope / z)) / 1000,
            airGramsPerMole * gasGravity * pressureMpa / (z * gasConstant * kelvin));
    }

    /// <summary>
    /// Oil, dead if <paramref name="gasOilRatio"/> is 0, and otherwise live and above its bubble point. A live oil has the density
    /// of its bubble point, so far above that its density and modulus are a few percent low.
    /// </summary>
    /// <param name="temperatureC">Temperature.</param>
    /// <param name="pressureMpa">Pore pressure.</param>
    /// <param name="apiGravity">Degrees API of the oil at the surface.</param>
    /// <param name="gasOilRatio">
    /// Litres of gas in a litre of oil, both at the surface; at most <see cref="MostDissolvedGas"/>.
    /// </param>
    /// <param name="gasGravity">The density of that gas over air's.</param>
    public static PoreFluid Oil(
        double temperatureC, double pressureMpa, double apiGravity, double gasOilRatio = 0, double gasGravity = 0.6)
    {
        double t = temperatureC, p = pressureMpa, surface = SurfaceDensity(apiGravity);
        double Speed(double density) => (2096 * Math.Sqrt(density / (2.6 - density))) - (3.7 * t) + (4.64 * p)
            + (0.0115 * ((4.12 * Math.Sqrt((1.08 / density) - 1)) - 1) * t * p);

        if (gasOilRatio == 0)
        {
            double compressed = surface + (((0.00277 * p) - (1.71e-7 * p * p * p)) * Math.Pow(surface - 1.15, 2)) + (3.49e-4 * p);
            return FromSpeed(Speed(surface), compressed / (0.972 + (3.81e-4 * Math.Pow(t + 17.78, 1.175))));
        }
        double swelling = 0.972 + (0.00038 * Math.Pow((2.4 * gasOilRatio * Math.Sqrt(gasGravity / surface)) + t + 17.8, 1.175));
        return FromSpeed(
            Speed(surface / swelling / (1 + (0.001 * gasOilRatio))), (surface + (0.0012 * gasGravity * gasOilRatio)) / swelling);
    }

    /// <summary>The gas–oil ratio at the bubble point, in litres per litre.</summary>
    public static double MostDissolvedGas(double temperatureC, double pressureMpa, double apiGravity, double gasGravity) =>
        0.02123 * gasGravity * Math.Pow(
            pressureMpa * Math.Exp((4.072 / SurfaceDensity(apiGravity)) - (0.00377 * temperatureC)), 1.205);

    private static double SurfaceDensity(double apiGravity) => 141.5 / (apiGravity + 131.5);

    private static PoreFluid FromSpeed(double metresPerSecond, double densityGCm3) =>
        new(densityGCm3 * metresPerSecond * metresPerSecond / 1e6, densityGCm3);
}
