using DigitalRock.Physics;
using MathNet.Numerics.Statistics;

namespace DigitalRock.Lab;

/// <summary>One branch with its faulty rows flagged, and Shapiro's model and the velocity laws fitted to the rest.</summary>
internal sealed class BranchFit
{
    /// <summary>A model that misses the moduli by more than this does not describe the rock.</summary>
    public const double PoorMisfit = 0.05;

    private const int FewestForVelocityLaw = 5;

    public BranchFit(Branch branch, LabOptions options)
    {
        Branch = branch;
        Reading[] readings = [.. branch.Readings.Where(reading => reading.IsElastic)];
        var (points, misfits) = Screening.Points(readings, options);
        Result = new LabFit
        {
            Sample = branch.First.Sample,
            Branch = branch.Name,
            IsSaturated = branch.First.IsSaturated,
            Porosity = ElasticValues.Known(branch.First.Porosity),
            DensityGCm3 = ElasticValues.Known(readings.Select(reading => reading.DensityGCm3).Median()),
            Points = points,
            MisfitsMpa = misfits,
        };
        if (points.Length == 0)
            return;

        LabPoint[] used = [.. points.Where(point => point.IsFitted)];
        Moduli[] moduli = [.. used.Select(point => point.Measured!.Moduli)];
        if (SoftPorosityFit.WithTwoClosingPressures(Pressures(used), moduli, options.LinearTerm) is { Misfit: <= PoorMisfit } two)
            WithTwo = (WithParameters(Result, two, options.LinearTerm), two.Model);
        var (fit, failure) = SoftPorosityFit.Of(Pressures(used), moduli, options.LinearTerm);
        if (fit is { Misfit: > PoorMisfit } && WithTwo is null && !options.KeepOutliers)
            (fit, failure) = (null, "it misses the moduli by more than 5%" + (options.LinearTerm ? "" : "; --linear-term may follow them"));
        if (fit is not null)
            (Model, Result) = (fit.Model, WithParameters(Result, fit, options.LinearTerm));
        List<string> undetermined = [.. fit is null ? [$"Shapiro's model cannot be determined: {failure}."] : Result.Undetermined];
        Result = Result with
        {
            VpLaw = Law(points, "Vp", measured => measured.VpKmS, undetermined),
            VsLaw = Law(points, "Vs", measured => measured.VsKmS, undetermined),
            Undetermined = undetermined,
            Failure = used.Length > 0 ? failure : null,
        };
    }

    public Branch Branch { get; }

    public SoftPorosityModel? Model { get; }

    /// <summary>All that depends on the table alone.</summary>
    public LabFit Result { get; }

    /// <summary>The same with two closing pressures, if the data demand them.</summary>
    public (LabFit Result, SoftPorosityModel Model)? WithTwo { get; }

    private static double[] Pressures(LabPoint[] points) => [.. points.Select(point => point.PressureMpa)];

    private static LabFit WithParameters(LabFit result, SoftPorosityFit fit, bool linearTerm)
    {
        List<(string Name, string Reason)> undetermined = [];
        (double? Value, double? Error) Positive(string name, Func<SoftPorosityModel, double> parameter, string? extrapolated = null)
        {
            var (value, error) = fit.Estimate(parameter);
            if (value > error && extrapolated is null)
                return (value, error);
            undetermined.Add((name, extrapolated ?? "its standard error is larger than its value"));
            return default;
        }

        (double? Value, double? Error) Slope(Func<SoftPorosityModel, double> parameter) =>
            linearTerm ? fit.Estimate(parameter) : default((double?, double?));

        var (isDry, hasSecond) = (!result.IsSaturated, fit.Model.Second != default);
        var bulk = Positive("stiff bulk modulus", model => model.Stiff.BulkGpa, fit.FarFromLimit);
        var shear = Positive("stiff shear modulus", model => model.Stiff.ShearGpa, fit.FarFromLimit);
        var closing = Positive("closing pressure", model => model.ClosingPressureMpa);
        var soft = isDry ? Positive("soft porosity", model => model.SoftPorosity, fit.FarFromLimit ?? fit.FarFromZero) : default;
        var theta = isDry ? Positive("stress sensitivity θ", model => model.Theta, fit.FarFromLimit) : default;
        var shearTheta = soft.Value is null ? default : Positive("stress sensitivity θ of G", model => model.ShearTheta);
        var secondClosing = hasSecond ? Positive("second closing pressure", model => model.Second.ClosingPressureMpa) : default;
        var secondSoft = hasSecond && isDry ? Positive("second soft porosity", model => model.Second.Porosity) : default;
        var secondShearTheta = secondSoft.Value is null ? default
            : Positive("second stress sensitivity θ of G", model => model.Second.ShearExcessPerGpa * model.Stiff.ShearGpa / model.Second.Porosity);
        var bulkSlope = Slope(model => model.BulkSlopePerGpaMpa);
        var shearSlope = Slope(model => model.ShearSlopePerGpaMpa);
        T Filled<T>(T blank, Func<(double? Value, double? Error), double?> part)
            where T : LabParameters => blank with
            {
                StiffBulkModulusGpa = part(bulk),
                StiffShearModulusGpa = part(shear),
                ClosingPressureMpa = part(closing),
                SoftPorosity = part(soft),
                Theta = part(theta),
                ShearTheta = part(shearTheta),
                SecondClosingPressureMpa = part(secondClosing),
                SecondSoftPorosity = part(secondSoft),
                SecondShearTheta = part(secondShearTheta),
                BulkSlopePerGpaMpa = part(bulkSlope),
                ShearSlopePerGpaMpa = part(shearSlope),
            };

        return Filled(result, estimate => estimate.Value) with
        {
            StandardErrors = Filled(new LabErrors { DegreesOfFreedom = fit.Freedom }, estimate => estimate.Error),
            Misfit = fit.Misfit,
            Undetermined = [.. undetermined.Select(parameter => $"The {parameter.Name} cannot be determined: {parameter.Reason}.")],
            Extrapolated = fit.FarFromLimit ?? (isDry ? fit.FarFromZero : null),
        };
    }

    private static VelocityLaw? Law(LabPoint[] points, string wave, Func<ElasticValues, double?> velocity, List<string> undetermined)
    {
        LabPoint[] used = [.. points.Where(point => !point.Excluded && velocity(point.Measured!) is not null)];
        if (used.Length == 0)
            return null;
        if (used.DistinctBy(point => point.PressureMpa).Count() < FewestForVelocityLaw)
        {
            undetermined.Add($"The law for {wave} cannot be determined: it needs {FewestForVelocityLaw} pressures or more.");
            return null;
        }
        var fit = new DecayFit(Pressures(used), [[.. used.Select(point => velocity(point.Measured!)!.Value)]], terms: 2);
        var (a, k) = (fit.Estimate(curves => curves[0].Constant), fit.Estimate(curves => curves[0].Slope));
        var (b, d) = (fit.Estimate(curves => -curves[0].Amplitude), fit.Estimate(curves => 1 / curves[0].Length));
        string? failure = fit.IsAtLimit || !(d.Value > d.Error && b.Value > Math.Max(b.Error, 1e-6 * a.Value))
            ? "its exponential does not stand out from its line"
            : TrustedPressures.ToZero(Pressures(used).Min(), 1 / d.Value);
        if (failure is not null)
        {
            undetermined.Add($"The law for {wave} cannot be determined: {failure}.");
            return null;
        }
        return new VelocityLaw(a.Value, k.Value, b.Value, d.Value)
        {
            StandardErrors = new VelocityLaw(a.Error, k.Error, b.Error, d.Error),
            Misfit = Math.Sqrt(fit.SumOfSquares / used.Length),
        };
    }
}
