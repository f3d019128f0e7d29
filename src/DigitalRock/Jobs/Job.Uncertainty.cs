using DigitalRock.Jobs;
using DigitalRock.Resolution;
using DigitalRock.Uncertainty;

namespace DigitalRock;

public sealed partial record Job
{
    /// <summary>
    /// Whether to give the moduli of the rock and not of its thresholded image. If null, greys are corrected so, unless a
    /// <see cref="Threshold"/> or a <see cref="Filter"/> is named. If true, any scan is, and <see cref="UpscaleResult.Segmented"/> holds
    /// the plain answer.
    /// </summary>
    [JobKey(JobGroup.Subvoxel, "", "Correct labels too, and add the plain answer; --no-subvoxel corrects nothing")]
    public bool? Subvoxel { get; init; }

    /// <summary>The measured porosity, which the correction for resolution then meets; taken from the scan if null.</summary>
    [JobKey(JobGroup.Subvoxel, "P", "The measured porosity, such as 0.21, for the corrected rock to meet; from the scan if absent")]
    public double? TotalPorosity { get; init; }

    /// <summary>The greys of pure pore and of each pure mineral, such as <c>40,180</c>; found if null.</summary>
    [JobKey(JobGroup.Subvoxel, "GREY,GREY", "The greys of pure pore and of each pure mineral, for the corrected rock; found if absent")]
    public string? PureGreys { get; init; }

    /// <summary>Whether to draw up an <see cref="ErrorBudget"/>, which takes two to five solves more.</summary>
    [JobKey(JobGroup.Uncertainty, "", "Add an error budget for K and G; it takes two to five solves more")]
    public bool Uncertainty { get; init; }

    /// <summary>Whether to find <see cref="UpscaleResult.Sensitivity"/>, which takes no further solve, but about twice the memory.</summary>
    [JobKey(JobGroup.Uncertainty, "", "Add each material's share of the load, and the derivatives of K and G by its moduli")]
    public bool Sensitivity { get; init; }

    /// <summary>How far a threshold may be off, as a share of the contrast between the two classes that it parts.</summary>
    [JobKey(JobGroup.Uncertainty, "SHARE", "How far a threshold may be off, as a share of the contrast between its classes",
        Minimum = 0)]
    public double ThresholdError { get; init; } = 0.1;

    /// <summary>The relative error of the materials' moduli.</summary>
    [JobKey(JobGroup.Uncertainty, "SHARE", "The relative error of the materials' moduli", Minimum = 0)]
    public double MineralError { get; init; } = 0.05;

    internal Correcting Corrects => Subvoxel switch
    {
        true => Correcting.Always,
        null when Threshold is null && Filter is null => Correcting.Greys,
        _ => Correcting.Never,
    };

    internal SubvoxelOptions ToSubvoxelOptions() => SubvoxelOptions.Parse(TotalPorosity, PureGreys) with { When = Corrects, Whole = Whole };

    internal BudgetOptions ToBudgetOptions() => ThresholdError <= 0.4 && MineralError <= 0.9
        ? new(ThresholdError, MineralError)
        : throw new InputException("--threshold-error is a share of at most 0.4, and --mineral-error one of at most 0.9. Write 5% as 0.05.");
}
