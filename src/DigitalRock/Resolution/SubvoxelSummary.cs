namespace DigitalRock.Resolution;

/// <summary>The two ways to what a threshold loses.</summary>
internal enum SubvoxelMethod
{
    /// <summary>Each voxel has a share of solid, from its grey.</summary>
    PartialVolumes,

    /// <summary>The labels are solved at two resolutions.</summary>
    Extrapolation,
}

/// <summary>How the moduli were corrected for the scan's resolution.</summary>
/// <param name="Method">Which way.</param>
/// <param name="PureGreys">The grey of the pore and of each mineral, as <c>--pure-greys</c> would give them; none for labels.</param>
internal sealed record SubvoxelSummary(SubvoxelMethod Method, IReadOnlyList<double> PureGreys);
