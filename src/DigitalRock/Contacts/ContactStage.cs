using DigitalRock.Fem;
using DigitalRock.Imaging;
using DigitalRock.Lab;
using DigitalRock.Physics;

namespace DigitalRock.Contacts;

/// <summary>A solve, with any contacts that are asked for. Making one checks their options, before any long work.</summary>
internal sealed class ContactStage
{
    private const string NoNecks = "The solid has no necks, so no grain contacts were found";

    private readonly ContactOptions options;
    private readonly ContactCalibration? saved;
    private readonly DrySample lab;

    public ContactStage(ContactOptions options, FittedTable? table)
    {
        if (options is { From: not null } && (options.Fits || options.Ratio is not null))
            throw new InputException("--contacts and --contacts-from both set the contacts. Keep one.");
        this.options = options;
        saved = options.From is null ? null : ContactCalibration.Load(options.From);
        if (options is { AtPressureMpa: not null, StressMpa: not null })
            throw new InputException("--at-pressure and --stress both set the load on the contacts. Keep one.");
        if (options.MeanPressureMpa is not null && !options.IsCalibrated)
            throw new InputException((options.StressMpa is null ? "--at-pressure" : "--stress")
                + " needs contacts that close with pressure. Add --contacts fit or --contacts-from FILE.");
        if (options.Fits && table is null)
        {
            throw new InputException($"{options.Target.Needs()} of the rock. Add --lab TABLE, with columns such as pressure_mpa"
                + (options.Target == FitTarget.Both ? ", vp_km_s and vs_km_s." : " and vp_km_s."));
        }
        lab = options.IsCalibrated && table is not null ? DrySample.Of(table.CompareWith(null), options.Target) : DrySample.None;

        if (options.StressMpa is { } stress)
            (saved ?? ContactCalibration.Welded(lab.Points.Where(point => options.Target.Takes(point)).Select(point => point.PressureMpa)))
                .RequireCovers(stress);

        // A calibration without a law refuses a pressure that it does not reach.
        var reach = options.Target == FitTarget.Both ? ContactCalibration.Welded(lab.Both.Select(point => point.PressureMpa)) : saved;
        reach?.SoftnessAt(options.AtPressureMpa ?? reach.Pressures.Highest);
    }

    /// <summary>What they are fitted to or compared with.</summary>
    public DrySample Lab => lab;

    /// <summary>Whether they come from a calibration that was fitted on labels as they are.</summary>
    public bool NeedsSegmentedRock => saved is { Correction: null };

    /// <summary>Solves the rock once, unless its contacts are to be calibrated.</summary>
    public (VoxelModel Model, Solution Solution, ContactsResult? Contacts) Solve(
        VoxelModel welded, BoundaryCondition boundary, Func<VoxelModel, Solution> solveModel, Func<VoxelModel, Solution> probeModel, Work work)
    {
        if (options.IsWelded)
            return (welded, solveModel(welded), null);
        saved?.RequireSameKind(welded.Correction?.Method, options.From!);
        var (mesh, solution, contacts) = Solve(welded.Mesh, boundary, welded.DensityGCm3,
            each => solveModel(welded with { Mesh = each }), each => probeModel(welded with { Mesh = each }), work);
        var calibration = contacts.Calibration is { } found ? found with { Correction = welded.Correction?.Method } : null;
        return (welded with { Mesh = mesh, Warnings = [.. welded.Warnings, .. contacts.Warnings] }, solution,
            contacts with { Calibration = calibration });
    }

    private (VoxelMesh Mesh, Solution Solution, ContactsResult Contacts) Solve(
        VoxelMesh mesh, BoundaryCondition boundary, double densityGCm3, Func<VoxelMesh, Solution> solve, Func<VoxelMesh, Solution> probe, Work work)
    {
        var contacts = new ContactMesh(mesh, work, oriented: options.StressMpa is not null);
        MemoryLimit.Reclaim(mesh.Size);
        double? voxelUm = mesh.Labels.VoxelSize?.XUm;
        ContactsResult Describe(Softness softness, bool hasTwo) => new()
        {
            Ratio = options.Ratio ?? softness.NormalRatio,
            ShearRatio = hasTwo ? softness.ShearRatio : null,
            Grains = contacts.GrainCount,
            VoxelFraction = contacts.ContactFraction,
            NormalStiffnessGpaPerUm = softness.NormalStiffnessGpaPerUm(contacts.Grain, voxelUm),
            ShearStiffnessGpaPerUm = softness.ShearStiffnessGpaPerUm(contacts.Grain, voxelUm),
            ShearToNormal = softness.ShearToNormal(contacts.Grain),
            Warnings = contacts.ContactFraction == 0 ? [$"{NoNecks}, and --contacts changes nothing."]
                : boundary == BoundaryCondition.Periodic ? ["Grains that meet across the periodic faces stay welded, "
                    + "since contacts are sought inside the volume only."]
                : [],
        };
        if (options.Ratio is { } given)
        {
            var softened = contacts.Softened(given);
            return (softened, solve(softened), Describe(Softness.FromRatio(given), hasTwo: false));
        }
        if (contacts.ContactFraction == 0)
            throw new InputException($"{NoNecks} to calibrate. Use a larger part of a granular rock, or drop the contacts.");

        var fit = new ContactFit(contacts, densityGCm3, solve, probe);
        if (fit.At(default).Stiffness.Voigt.ShearGpa < 1e-3 * contacts.Grain.ShearGpa)
            throw new InputException("Even with welded grains this volume carries next to no load, "
                + "so its contacts cannot be calibrated. Check --crop and --threshold.");
        var (calibration, softness, rock) = fit.Settle(
            response => options.Target switch
            {
                FitTarget.Vp => fit.OnVp(response, lab, voxelUm),
                FitTarget.Both => fit.OnBoth(response, lab, voxelUm),
                _ => saved!.For(voxelUm, contacts.Grain),
            },
            options.MeanPressureMpa);

        var response = fit.Response;
        var result = Describe(softness, calibration.HasTwoStiffnesses) with
        {
            PressureMpa = options.MeanPressureMpa ?? calibration.Pressures.Highest,
            StressMpa = options.StressMpa,
            WeldedStiffnessGpa = fit.At(default).Stiffness,
            Calibration = calibration,
            Solves = fit.Solves,
            Fitted = [.. Fitted(calibration, response, contacts.Grain, densityGCm3)],
            Predicted = [.. Predicted(calibration, response, densityGCm3)],
        };
        result = result with { Warnings = [.. result.Warnings, .. CalibrationWarnings.About(result, saved, densityGCm3)] };
        if (result.UnequalStressMpa is not { } stress)
            return (softness.PutInto(contacts), rock with { Converged = fit.Converged }, result);
        var stressed = calibration.Under(stress, contacts);
        var solution = solve(stressed);
        return (stressed, solution with { Converged = solution.Converged && fit.Converged }, result);
    }

    private IEnumerable<FittedPoint> Fitted(ContactCalibration calibration, ContactResponse response, Moduli grain, double density) =>
        from point in lab.Points
        where options.Target.Takes(point)
        let softness = calibration.SoftnessAt(point.PressureMpa)
        let moduli = response.At(softness)
        let fitted = new FittedPoint { PressureMpa = point.PressureMpa, VpKmS = moduli.VpKmS(density), LabVpKmS = point.Measured!.VpKmS!.Value }
        select options.Target == FitTarget.Vp ? fitted : fitted with
        {
            VsKmS = moduli.VsKmS(density),
            LabVsKmS = point.Measured!.VsKmS,
            NormalStiffnessGpaPerUm = softness.NormalStiffnessGpaPerUm(grain, calibration.VoxelSizeUm),
            ShearStiffnessGpaPerUm = softness.ShearStiffnessGpaPerUm(grain, calibration.VoxelSizeUm),
            ShearToNormal = softness.ShearToNormal(grain),
        };

    // At the lab's pressures, or else at the calibration's own. A row of which both velocities were fitted has nothing left to predict.
    private IEnumerable<PredictedPoint> Predicted(ContactCalibration calibration, ContactResponse response, double density)
    {
        PredictedPoint At(double pressure, ElasticValues? measured, bool vpWasFitted)
        {
            var softness = calibration.SoftnessAt(pressure);
            var moduli = response.At(softness);
            return new()
            {
                PressureMpa = pressure,
                Ratio = softness.NormalRatio,
                BulkModulusGpa = moduli.BulkGpa,
                ShearModulusGpa = moduli.ShearGpa,
                VpKmS = vpWasFitted ? null : moduli.VpKmS(density),
                VsKmS = moduli.VsKmS(density),
                LabVpKmS = vpWasFitted ? null : measured?.VpKmS,
                LabVsKmS = measured?.VsKmS,
                ShearRatio = calibration.HasTwoStiffnesses ? softness.ShearRatio : null,
            };
        }

        LabPoint[] known = [.. lab.Points.Where(point => calibration.Law is not null || calibration.Covers(point.PressureMpa))];
        return known.Length == 0
            ? calibration.Points.Select(point => At(point.PressureMpa, null, vpWasFitted: false))
            : known.Where(point => options.Target != FitTarget.Both || !options.Target.Takes(point))
                .Select(point => At(point.PressureMpa, point.Measured, options.Target.Takes(point)));
    }
}
