using DigitalRock.Imaging;

namespace DigitalRock.Workflows;

/// <summary>The work of <c>generate</c>. What is null takes its usual value.</summary>
/// <param name="Shape"><c>cavity</c>, <c>laminate</c> or <c>grains</c>.</param>
/// <param name="Size">The voxels.</param>
internal sealed record GenerateRun(string Shape, GridSize Size)
{
    // The labels, a field of floats and the scan, each at its widest.
    private const int BytesPerVoxel = 12;

    public double? Radius { get; init; }

    public int Axis { get; init; } = 2;

    public int[]? Layers { get; init; }

    public double? Porosity { get; init; }

    public double? GrainSize { get; init; }

    public int Seed { get; init; } = 1;

    public double? Blur { get; init; }

    public double? Noise { get; init; }

    public SampleType? Type { get; init; }

    public bool LabelsOnly { get; init; }

    public double? VoxelSizeUm { get; init; }

    public bool IsGrey => !LabelsOnly && (Shape == "grains" || (Blur ?? Noise) is not null || Type is not null);

    public IEnumerable<string> Warnings => LabelsOnly && ((Blur ?? Noise) is not null || Type is not null)
        ? ["--blur, --noise and --dtype have no effect with --labels."]
        : [];

    /// <summary>Writes the volume, and returns its type and its true porosity.</summary>
    public (SampleType Type, double Porosity) Write(string path, bool overwrite, Work work)
    {
        Check();
        using var output = Outputs.Volume("generate", path, null, overwrite);
        var labels = Labels(work);
        var scan = IsGrey ? Synthetic.Scan(labels, Blur ?? 0.7, Noise ?? 0.1, Seed, Type ?? SampleType.U8, work) : null;
        var header = new VolumeHeader(Size, scan?.Type ?? SampleType.U8, VoxelSizeUm is { } edge ? VoxelSize.Cube(edge) : null);
        VolumeWriter.Write(path, header, scan?.Planes ?? labels.Planes, output);
        output.Commit();
        return (header.Type, (double)labels.Counts()[0] / Size.Count);
    }

    private void Check()
    {
        if (Type is { } type and not (SampleType.U8 or SampleType.U16))
            throw new InputException($"A synthetic scan is u8 or u16, not {type.Name()}.");
        if (Layers?.Length is < 2 or >= StoredLabels.Most)
            throw new InputException($"--layers takes from 2 to {StoredLabels.Most - 1} thicknesses, such as 4,6.");
        if (Math.Max(Size.X, Math.Max(Size.Y, Size.Z)) > Limits.Side || (long)Size.X * Size.Y * sizeof(float) > Limits.PlaneBytes)
            throw new InputException($"--size {Size} is past the limit of {Limits.Side} voxels along an axis and 16384x16384 in a slice.");
        if (Size.Count * BytesPerVoxel > MemoryLimit.Bytes)
        {
            throw new InputException($"Generating {Size} voxels needs {MemoryLimit.Describe(Size.Count * BytesPerVoxel)} of memory, "
                + $"but the limit here is {MemoryLimit.Describe(MemoryLimit.Bytes)}. Lower --size.");
        }
    }

    private LabelVolume Labels(Work work)
    {
        double shortest = Math.Min(Size.X, Math.Min(Size.Y, Size.Z)), longest = Math.Max(Size.X, Math.Max(Size.Y, Size.Z));
        return Shape switch
        {
            "cavity" => Synthetic.Cavity(Size, Radius ?? (shortest / 8)),
            "grains" => Synthetic.Grains(Size, Porosity ?? 0.2, GrainSize ?? Math.Clamp(longest / 3, 4, 24), Seed, work),
            _ => Synthetic.Laminate(Size, Axis, Layers ?? [(Size[Axis] + 1) / 2, (Size[Axis] + 1) / 2]),
        };
    }
}
