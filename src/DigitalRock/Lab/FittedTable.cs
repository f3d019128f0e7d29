using DigitalRock.Materials;
using DigitalRock.Physics;
using static System.FormattableString;

namespace DigitalRock.Lab;

/// <summary>What a table says of its samples, and of a digital rock if there is one.</summary>
internal sealed record TableFits(
    string Table, IReadOnlyDictionary<string, string> Columns, IReadOnlyList<LabFit> Fits,
    IReadOnlyList<string> Warnings, IReadOnlyList<string> Notes);

/// <summary>A lab table, read and fitted, ready to be compared with a digital rock.</summary>
internal sealed class FittedTable
{
    private readonly LabOptions options;
    private readonly Remarks onReading = new();
    private readonly IReadOnlyDictionary<string, string> columns;
    private readonly BranchFit[] branches;
    private readonly Material? solid;
    private readonly Material? fluid;

    public FittedTable(LabOptions options)
    {
        (this.options, solid, fluid) = (options, options.Solid, options.Fluid);
        (var readings, columns) = LabTable.Read(options, onReading);
        Branch[] all = [.. Branches.Of(readings, onReading)];
        if (new ColumnChoices(options.Column, options.Unit).Allows(Role.Sample))
            Array.ForEach(all, branch => Assumptions.CheckOneSample(branch, options.Table));
        branches = [.. all.Select(branch => new BranchFit(branch, options))];
    }

    public IReadOnlyList<BranchFit> BranchFits => branches;

    /// <summary>The fits, the strains and the fluid's effect, compared with a digital rock if one is given.</summary>
    /// <param name="digital">The digital rock.</param>
    /// <param name="isSoftened">Whether it has soft contacts already, so that the lab's soft pores must not be added to it.</param>
    public TableFits CompareWith(ComputedRock? digital, bool isSoftened = false)
    {
        var remarks = new Remarks();
        if (digital?.Fluid is not null)
        {
            remarks.Warnings.Add("The digital rock has voxels of fluid, and is not compared. Solve it with dry pores, and use --fluid.");
            digital = null;
        }
        if (digital is not null && isSoftened)
        {
            remarks.Warnings.Add("The digital rock has soft contacts, so it is not corrected by Shapiro's model, which would count them twice. "
                + "Compare a run without --contacts, or one with --contacts fit.");
        }
        var mineral = solid?.Moduli ?? (digital is { Mineral.BulkGpa: > 0 } ? digital.Mineral : Minerals.Quartz.Moduli);
        double mineralGpa = mineral.BulkGpa;
        var all = branches.Select(branch => Completed(branch, mineralGpa, digital, isSoftened, remarks)).ToArray();
        var fits = Paired(all);
        remarks.Warnings.AddRange(FitWarnings.AboutRows(all));
        remarks.Warnings.AddRange(FitWarnings.AboutFits(fits, options));
        remarks.Warnings.AddRange(FitWarnings.AboutOptions(options, all, columns));
        remarks.Warnings.AddRange(digital is null ? [] : FitWarnings.AboutComparison(fits, digital, fluid));
        if (solid is null && digital is null && (fluid is not null || all.Any(fit => fit.Strain is not null)))
            remarks.Notes.Add(Invariant($"The grains are taken as quartz (K {mineralGpa} GPa). Name another mineral with --solid."));
        return new TableFits(Path.GetFullPath(options.Table), columns, fits,
            [.. onReading.AllWarnings.Union(remarks.AllWarnings)], [.. onReading.AllNotes.Union(remarks.AllNotes)]);
    }

    private LabFit Completed(BranchFit branch, double mineralGpa, ComputedRock? digital, bool isSoftened, Remarks remarks)
    {
        LabFit Predicted(LabFit result, SoftPorosityModel? model)
        {
            var fit = new Predictions(result, model, mineralGpa, isSoftened ? null : digital, fluid).Added();
            return fit with { Comparison = digital is null ? null : Comparison.Of(fit, model, digital, fluid) };
        }

        var (strain, undetermined) = StrainAnalysis.Of(branch, mineralGpa, options.StiffAboveMpa, remarks);
        return Predicted(branch.Result, branch.Model) with
        {
            TwoClosingPressures = branch.WithTwo is var (two, model) ? Predicted(two, model) : null,
            Strain = strain,
            Undetermined = undetermined is null ? branch.Result.Undetermined : [.. branch.Result.Undetermined, undetermined],
        };
    }

    // A saturated branch goes inside the dry one of the same sample and name, if there is one.
    private static LabFit[] Paired(LabFit[] fits) =>
    [
        .. fits.GroupBy(fit => new { fit.Sample, fit.Branch }).Select(states => states.OrderBy(fit => fit.IsSaturated).ToArray())
            .Select(states => states[0] with { Saturated = states.ElementAtOrDefault(1) }),
    ];
}
