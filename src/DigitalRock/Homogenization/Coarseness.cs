using DigitalRock.Imaging;

namespace DigitalRock.Homogenization;

/// <summary>Tells a plain run when its voxels are large enough to matter. The bias grows with the pore wall that a voxel holds.</summary>
/// <param name="WallArea">The area of the pore walls for each unit of volume, in 1/voxel.</param>
/// <param name="Voxels">How many there are.</param>
internal readonly record struct Coarseness(double WallArea, long Voxels)
{
    // Thresholded at their true porosity, the scans of docs/validation.md are 5 to 40% too stiff beyond the second of these.
    private const double Noticeable = 0.05, Severe = 0.13;

    // A smaller volume is a trial, and has worse errors than this one.
    private const long FewestToWarn = 50 * 50 * 50;

    private const string WayOut = "--subvoxel corrects for that, and `digitalrock study resolution` shows it.";

    public IEnumerable<string> Warnings => IsSevere
        ? ["The scan is coarse for its pores. A threshold closes every gap thinner than a voxel, so K and G may be 10 to 30% too high, "
            + $"and more in a microporous rock. {WayOut}"]
        : [];

    public IEnumerable<string> Notes => WallArea > Noticeable && !IsSevere
        ? [$"The scan is coarse enough for the gaps that a threshold closes to raise K and G by about 5% or more. {WayOut}"]
        : [];

    private bool IsSevere => WallArea > Severe && Voxels >= FewestToWarn;

    public static Coarseness Of(LabelVolume labels, LabelSet solid, GridSize whole, Work work) =>
        new(Coarsening.WallArea(labels, solid, work), whole.Count);
}
