namespace DigitalRock.Imaging;

/// <summary>
/// An array of a netCDF or HDF5 file or a Zarr store, read as its attributes say: by netCDF's conventions, by those of the Australian National
/// University's CT laboratory (ANU), and by the customs that give a voxel size.
/// </summary>
/// <param name="Name">Its name, without its group.</param>
/// <param name="Stored">Its type, as declared.</param>
/// <param name="Own">Its attributes.</param>
/// <param name="Globals">The file's attributes.</param>
internal sealed record Variable(string Name, StoredType Stored, Attributes Own, Attributes Globals)
{
    // What netCDF leaves in floats that were never written, and ANU in those outside the specimen.
    private const float UsualFill = 9.96921e36f, AnuMask = 1e30f;

    // The first is the custom of Fiji and ilastik. All but ANU's, the last, list their edges in the order of the array's axes, z first.
    private static readonly string[] SizeNames = ["element_size_um", "voxel_size_um", "voxel_size", "spacing", "voxel_size_xyz"];
    private static readonly string[] UnitNames = ["voxel_unit", "unit", "units"];

    /// <summary>The dimensions that are x, y and z.</summary>
    public required CoordinateAxis[] Axes { get; init; }

    private bool IsAnu => Axes[0].Name == $"{Name}_xdim" || Globals.Numbers("zdim_total").Length + Globals.Numbers("voxel_size_xyz").Length > 0;

    /// <param name="open">Opens the voxels, given their true type.</param>
    /// <param name="context">Told of what was applied.</param>
    public StoredVolume Open(Func<StoredType, StoredVolume> open, ScanContext context)
    {
        // The classic model has only signed integers. Unsigned ones are marked, or have a range that only they can reach, or are ANU's.
        double[] valid = [.. Own.Numbers("valid_range"), .. Own.Numbers("valid_min"), .. Own.Numbers("valid_max")];
        bool isUnsigned = Stored.Kind == 'i' && ("true".Equals(Own.Text("_Unsigned"), StringComparison.OrdinalIgnoreCase)
            || valid is [>= 0, < 0] || (valid is [>= 0, ..] && valid[^1] >= Math.ScaleB(1, (8 * Stored.Bytes) - 1)
                && valid[^1] < Math.ScaleB(1, 8 * Stored.Bytes))
            || (IsAnu && (Name, Stored.Bytes) is ("tomo", 2) or ("segmented", 1)));
        var volume = open(isUnsigned ? Stored with { Kind = 'u' } : Stored);
        if (Axes[0].Name is "y" or "Y" or "z" or "Z")
            context.Warn($"The file calls its last axis {Axes[0].Name}, but here the last axis is x, in --crop and in every result.");
        Pixels.WarnIfColourPicture(volume.Size, context);

        // Zero is a pore or a grey far more often than it is a gap.
        double[] gaps = [.. Own.Numbers("_FillValue").Concat(Own.Numbers("missing_value")).Where(value => value != 0 && !double.IsNaN(value))
            .Select(value => isUnsigned && value < 0 ? value + Math.ScaleB(1, 8 * Stored.Bytes) : value)];
        if (Stored.Kind == 'f' && Axes[0].Name != "")
            gaps = [.. gaps, UsualFill];
        if (Stored.Kind == 'f' && IsAnu)
            gaps = [.. gaps, AnuMask];
        var scale = new GreyScale(Own.Numbers("scale_factor").FirstOrDefault(1), Own.Numbers("add_offset").FirstOrDefault());
        return scale.Apply(volume, context, gaps) with { VoxelSize = VoxelSize(context), Part = PartOf(volume.Size) };
    }

    public static string? UnitOf(Attributes attributes) => UnitNames.Select(attributes.Text).FirstOrDefault(unit => unit is not null);

    private VoxelSize? VoxelSize(ScanContext context)
    {
        if (context.Options.VoxelSizeUm is null && Array.Find(Axes, axis => axis.IsUneven) is { } uneven)
        {
            throw new UnreadableException($"has uneven steps along {Wording.Quote(uneven.Name)}, so its voxels are not all alike. " +
                "Resample it on an even grid, or give --voxel-size if those coordinates are wrong.");
        }
        var (owner, name) = new[] { Own, Globals }.SelectMany(_ => SizeNames, (owner, name) => (owner, name))
            .FirstOrDefault(place => place.owner.Numbers(place.name).Length is > 0 and <= 3);
        var stated = name is null ? null : Spacing.ToVoxelSize(name == SizeNames[^1] ? owner.Numbers(name) : [.. owner.Numbers(name).Reverse()],
            [name.EndsWith("_um", StringComparison.Ordinal) ? "um" : UnitOf(owner)], context);
        var stepped = stated is not null && Axes[0].Unit is null
            ? null
            : Spacing.ToVoxelSize([.. Axes.Select(axis => axis.Step)], [.. Axes.Select(axis => axis.Unit)], context);
        return Spacing.Agreed(($"attribute {name}", stated), ("coordinates", stepped), context);
    }

    // ANU cuts a scan along z into blocks, each of which states its first and last slice.
    private (int First, int Total)? PartOf(GridSize size)
    {
        double[] Stated(string name) => [.. Own.Numbers(name), .. Globals.Numbers(name)];
        return (Stated("zdim_range"), Stated("zdim_total")) is ([>= 0 and var first, var last, ..], [<= Limits.Side and var total, ..])
            && last - first + 1 == size.Z && last < total ? ((int)first, (int)total) : null;
    }
}

/// <summary>A dimension, with the step of its coordinates if it has any.</summary>
internal sealed record CoordinateAxis(string Name, double Step = double.NaN, string? Unit = null)
{
    /// <summary>Whether a coordinate lies further from its place in an even row than rounding would put it.</summary>
    public bool IsUneven { get; private init; }

    public static CoordinateAxis Of(string name, StoredType stored, byte[] coordinates, Attributes attributes)
    {
        if (stored.Numbers(coordinates) is not [var first, .., var last] all)
            return new CoordinateAxis(name);
        var (step, unit) = ((last - first) / (all.Length - 1), Variable.UnitOf(attributes));
        double rounding = stored.Kind == 'f' || unit is null ? 0 : 0.5;
        // Whole numbers without a unit only count the voxels.
        return new CoordinateAxis(name, stored.Kind == 'f' || unit is not null ? step : double.NaN, unit)
        {
            IsUneven = all.Where((at, i) => Math.Abs(at - first - (i * step)) > Math.Max(0.15 * Math.Abs(step), rounding)).Any(),
        };
    }
}

/// <summary>The attributes of a netCDF or HDF5 file, or of one of its arrays. One of another type counts as absent.</summary>
internal sealed class Attributes
{
    private readonly Dictionary<string, double[]> numbers = [];
    private readonly Dictionary<string, Func<string>> texts = [];

    public void Add(string name, StoredType stored, ReadOnlySpan<byte> values) => numbers[name] = stored.Numbers(values);

    public void Add(string name, double[] values) => numbers[name] = values;

    /// <summary>Text is read only when it is asked for, since a file's history may be long.</summary>
    public void Add(string name, Func<string> text) => texts[name] = text;

    public double[] Numbers(string name) => numbers.GetValueOrDefault(name, []);

    public string? Text(string name) => texts.GetValueOrDefault(name)?.Invoke();
}
