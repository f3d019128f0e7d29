using DigitalRock.Jobs;
using DigitalRock.Lab;
using DigitalRock.Physics;
using DigitalRock.Sweeps;

namespace DigitalRock.Trends;

/// <summary>The lab's dry samples: the soft pores that they lend to a trend, and how each compares with it.</summary>
internal sealed class TrendLab
{
    private readonly BranchFit[] samples;
    private readonly bool hasContacts;

    /// <summary>Reads and fits each table that the jobs name.</summary>
    public TrendLab(IReadOnlyList<Job> jobs)
    {
        FittedTable[] tables = [.. jobs.Where(job => job.Lab is not null)
            .DistinctBy(job => RunPlan.Describe(job, key => key.About.Group == JobGroup.Lab))
            .Select(job => new FittedTable(job.ToLabOptions()! with { Fluid = null }))];
        foreach (var read in tables.Select(table => table.CompareWith(digital: null)))
        {
            Warnings.AddRange(read.Warnings);
            Notes.AddRange(read.Notes);
        }

        // Of a sample that was loaded and unloaded, the first branch.
        samples = [.. tables.SelectMany(table => table.BranchFits
            .Where(branch => !branch.Result.IsSaturated && branch.Result.Points.Any(point => point.IsFitted))
            .DistinctBy(branch => branch.Result.Sample))];
        hasContacts = jobs.Any(job => job.Contacts is not null || job.ContactsFrom is not null);
        if (tables.Length > 0 && samples.Length == 0)
        {
            throw new InputException("The lab table has no dry sample with both K and G, and a trend is of the dry rock. "
                + "Give dry Vp, Vs and density against pressure, or leave out --lab.");
        }
    }

    public List<string> Warnings { get; } = [];

    public List<string> Notes { get; } = [];

    /// <summary>The trend with the mean soft pores of the samples, and each sample against the trend at its own porosity.</summary>
    public (PorosityTrend? Trend, LabFit[] Samples) AddTo(PorosityTrend trend)
    {
        string[] outside =
            [.. samples.Select(sample => sample.Result).Where(fit => !trend.Covers(fit.Porosity ?? double.NaN)).Select(fit => fit.Sample)];
        if (outside.Length > 0)
        {
            Warnings.Add($"Lab samples whose porosity is unknown or outside the scanned ones are not compared with the trend: "
                + $"{Remarks.Some(outside)}. Choose others with --sample, or give --lab-porosity.");
        }
        return (samples.Length == 0 ? trend : WithSoftPores(trend), [.. samples.Select(sample => Compared(sample, trend))]);
    }

    private static (LabFit Fit, SoftPorosityModel? Model) Best(BranchFit sample) =>
        sample.WithTwo is var (fit, model) ? (fit, model) : (sample.Result, sample.Model);

    private PorosityTrend WithSoftPores(PorosityTrend trend)
    {
        // Without its stiff limit, a fit does not tell how much of the compliance is the soft pores'.
        var known = samples.Select(Best).Where(sample => sample.Fit is { StiffBulkModulusGpa: not null, StiffShearModulusGpa: not null })
            .Select(sample => (sample.Fit, Model: sample.Model!.Value)).ToArray();
        if (hasContacts || known.Length == 0)
        {
            Warnings.Add("The trend takes no soft pores from the lab, and so does not change with pressure: " + (hasContacts
                ? "its soft contacts stand for them already."
                : "Shapiro's model cannot be determined for any sample."));
            return trend;
        }
        if (samples.Length > 1)
            Notes.Add($"The trend has the mean soft pores of {known.Length} of the {samples.Length} dry samples. Choose others with --sample.");
        return trend with
        {
            SoftPores =
            [
                .. from sample in known
                   from pores in (SoftPores[])[sample.Model.First, sample.Model.Second]
                   where pores != default
                   select new SoftPores(pores.BulkExcessPerGpa / known.Length, pores.ShearExcessPerGpa / known.Length, pores.ClosingPressureMpa),
            ],
            MinPressureMpa = known.Max(sample => TrustedPressures.LowestMpa(
                sample.Fit.Points.Where(point => point.IsFitted).Min(point => point.PressureMpa), sample.Model.ClosingPressureMpa)),
        };
    }

    private LabFit Compared(BranchFit sample, PorosityTrend trend)
    {
        var (fit, model) = Best(sample);
        var rock = fit.Porosity is { } porosity && trend.Covers(porosity)
            ? new ComputedRock(Stiffness.Isotropic(trend.DryModuli(porosity)), porosity, (1 - porosity) * trend.MineralDensityGCm3, trend.Mineral)
            : null;
        fit = new Predictions(fit, model, trend.Mineral.BulkGpa, hasContacts ? null : rock, fluid: null).Added();
        return fit with { Comparison = rock is null ? null : Comparison.Of(fit, model, rock, fluid: null) };
    }
}
