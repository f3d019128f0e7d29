using DigitalRock.Segmenting;

namespace DigitalRock;

/// <summary>How a scan is made ready for a threshold: cut to the rock, binned and filtered.</summary>
public sealed record FilterOptions
{
    /// <summary>Whether the voxels are grey values or labels.</summary>
    public VoxelContent Content { get; init; }

    /// <summary>What is done about air, a holder or a mask around the rock.</summary>
    public PlugHandling Plug { get; init; }

    /// <summary>How many voxels along each axis are merged into one, before filtering.</summary>
    public int Bin { get; init; } = 1;

    /// <summary>The filter for a greyscale scan; <see cref="FilterKind.Diffusion"/> if null.</summary>
    public FilterKind? Kind { get; init; }

    /// <summary>The filter's strength, in the unit that each <see cref="FilterKind"/> names; from the noise if null.</summary>
    public double? Strength { get; init; }

    /// <summary>The standard deviation of the noise in grey values, after any binning; measured if null.</summary>
    public double? Noise { get; init; }

    /// <summary>The labels that have a material of their own.</summary>
    internal IReadOnlyList<int> Named { get; init; } = [];

    /// <summary>Whether there are any, which lets a constant volume pass for one phase.</summary>
    internal bool NamesPhases => Named.Count > 0;

    /// <summary>Whether the materials say what label 0 is, or name another label as the pore.</summary>
    internal bool NamesPore { get; init; }

    /// <summary>The labels that are not pore.</summary>
    internal Imaging.LabelSet Solids { get; init; } = Imaging.LabelSet.NonZero;

    /// <summary>Where the voxels are a part of a larger scan, what was found in that.</summary>
    internal WholeScan? Whole { get; init; }

    internal bool IsPart => Whole is not null;

    /// <summary>Whether the scan may be cut to its specimen.</summary>
    internal bool MayCut => !IsPart && Plug != PlugHandling.Keep;

    /// <summary>These, with what the materials tell of the voxels.</summary>
    internal FilterOptions For(LabelMaterials materials) =>
        this with { Solids = materials.SolidLabels, Named = [.. materials.NamedLabels], NamesPore = !materials.ZeroIsPoreByDefault };

    /// <summary>The size of the labels that a crop becomes.</summary>
    internal GridSize Binned(GridSize crop) => new(Math.Max(crop.X / Bin, 1), Math.Max(crop.Y / Bin, 1), Math.Max(crop.Z / Bin, 1));
}

/// <summary>What a volume's voxels hold.</summary>
public enum VoxelContent
{
    /// <summary>Told from the values.</summary>
    Auto,

    /// <summary>Grey values, to be filtered and segmented.</summary>
    Grey,

    /// <summary>Labels, to be left alone.</summary>
    Labels,
}

/// <summary>What is done about air, a holder or a mask around the rock.</summary>
public enum PlugHandling
{
    /// <summary>A plug or chip is cut to the largest box inside the rock, with a warning, unless a crop has chosen its rock.</summary>
    Auto,

    /// <summary>The volume is cut to the largest box inside the rock.</summary>
    Box,

    /// <summary>The volume is kept whole.</summary>
    Keep,
}

/// <summary>The 3D filters.</summary>
public enum FilterKind
{
    /// <summary>Regularised Perona–Malik diffusion. Its strength is the number of steps.</summary>
    Diffusion,

    /// <summary>
    /// Edge-preserving smoothing: the mean of the most homogeneous window. Its strength is the window's radius.
    /// </summary>
    Eps,

    /// <summary>Non-local means. Its strength is the tolerance h, in multiples of the noise.</summary>
    Nlm,

    /// <summary>The median of a cube. Its strength is the cube's radius.</summary>
    Median,

    /// <summary>A Gaussian blur. Its strength is the standard deviation, in voxels.</summary>
    Gaussian,

    /// <summary>No filter.</summary>
    None,
}
