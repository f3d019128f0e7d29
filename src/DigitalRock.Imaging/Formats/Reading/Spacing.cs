namespace DigitalRock.Imaging;

/// <summary>Turns the spacing that a header states into a voxel size.</summary>
internal static class Spacing
{
    // Programs that know no resolution write a screen's or a printer's, in dots per inch.
    private const int FinestScreenDpi = 290;
    private static readonly int[] PrinterDpi = [300, 400, 600];

    /// <param name="edges">Along x, y and z. One that is missing, zero or not a number is not stated.</param>
    /// <param name="units">The header's word for the unit of each; the first also serves those that have none.</param>
    /// <param name="context">Told of whatever had to be assumed.</param>
    public static VoxelSize? ToVoxelSize(double[] edges, string?[] units, ScanContext context)
    {
        if (!double.IsNormal(edges.FirstOrDefault()))
            return null;
        double? unit = Micrometres(units.FirstOrDefault());
        if (unit is null && edges.All(edge => edge == 1 || !double.IsNormal(edge)))
            return null;

        // ITK's habit is millimetres and Avizo's micrometres. Mostly just one reading gives a voxel that micro-CT could have.
        var (scale, guess) =
            Math.Abs(edges[0]) switch { < 1e-4 => (1e6, "metres"), < 0.1 => (1e3, "millimetres"), _ => (1.0, "micrometres") };
        double Edge(int axis) => double.IsNormal(edges.ElementAtOrDefault(axis))
            ? Tidy(edges[axis] * (Micrometres(units.ElementAtOrDefault(axis)) ?? unit ?? scale))
            : Edge(0);
        var voxel = new VoxelSize(Edge(0), Edge(1), Edge(2));
        if (unit is null && context.Options.VoxelSizeUm is null)
            context.Note($"The voxel spacing has no unit, and was taken for {guess}: {voxel}. --voxel-size sets another.");
        return voxel;
    }

    /// <summary>The voxel size of a header that may state it in two places, which must agree unless the user gives another.</summary>
    public static VoxelSize? Agreed((string Where, VoxelSize? Size) first, (string Where, VoxelSize? Size) second, ScanContext context)
    {
        static bool Near(double a, double b) => Math.Abs(a - b) <= 0.01 * a;
        return (first.Size, second.Size, context.Options.VoxelSizeUm) is ({ } a, { } b, null)
            && !(Near(a.XUm, b.XUm) && Near(a.YUm, b.YUm) && Near(a.ZUm, b.ZUm))
            ? throw new UnreadableException($"says that its voxels measure {a} in its {first.Where}, but {b} in its {second.Where}. " +
                "Give the true --voxel-size, with --slice-spacing if z differs.")
            : first.Size ?? second.Size;
    }

    /// <summary>The voxel size from a picture's resolution, unless that is merely a screen's or a printer's.</summary>
    public static VoxelSize? OfPicture(double xUm, double yUm) =>
        Micrometres("inch") / xUm is > FinestScreenDpi and < 1e9 and { } dpi
        && double.IsNormal(yUm) && !PrinterDpi.Any(usual => Math.Abs(dpi - usual) < 1)
            ? new VoxelSize(Tidy(xUm), Tidy(yUm), Tidy(xUm))
            : null;

    public static void NoteAssumedDepth(VoxelSize voxel, ScanContext context)
    {
        if (context.Options is { VoxelSizeUm: null, SliceSpacingUm: null })
            context.Note($"No spacing between the slices is stated, so voxels were taken to measure {voxel}. " +
                "--slice-spacing sets another.");
    }

    /// <summary>The file's voxel size, with whatever the user gave in its place.</summary>
    public static VoxelSize? Override(VoxelSize? stated, ScanContext context)
    {
        var options = context.Options;
        if (options.VoxelSizeUm is not null && stated is { IsCubic: false } && options.SliceSpacingUm is null)
            context.Warn($"The file says that its voxels measure {stated}, but --voxel-size makes them cubes. " +
                "--slice-spacing sets z apart.");
        var voxel = options.VoxelSizeUm is { } given ? VoxelSize.Cube(given) : stated;
        if (options.SliceSpacingUm is not { } z)
            return voxel;
        return voxel is { } inSlice
            ? inSlice with { ZUm = z }
            : throw new InputException("--slice-spacing needs the size of a voxel within a slice too. Give --voxel-size.");
    }

    /// <summary>The length of a unit, or null if it is none that is known, such as "pixel".</summary>
    public static double? Micrometres(string? unit) => unit?.Trim().ToLowerInvariant().TrimEnd('s') switch
    {
        "nm" or "nanometer" or "nanometre" => 1e-3,
        // The µ of Latin-1, which older programs write, is not UTF-8, and is read as the replacement character.
        "um" or "µm" or "μm" or "\uFFFDm" or @"\u00b5m" or "micron" or "micrometer" or "micrometre" => 1,
        "mm" or "millimeter" or "millimetre" => 1e3,
        "cm" or "centimeter" or "centimetre" => 1e4,
        "m" or "meter" or "metre" => 1e6,
        "in" or "inch" or "inche" => 25_400,
        _ => null,
    };

    // Seven digits are all that a single-precision header holds; beyond them lies binary noise.
    private static double Tidy(double edgeUm) => (double)(decimal)(float)Math.Clamp(Math.Abs(edgeUm), 1e-9, 1e9);
}

/// <summary>
/// How a header lays the stored axes in its own frame. The voxels are never turned, so that a crop counts as in any viewer of
/// the slices; but a tensor is then in other axes than the header's, and the user is told.
/// </summary>
internal static class Orientation
{
    private const double Tolerance = 0.01;

    /// <param name="directions">Where x, y and z point.</param>
    /// <param name="context">Told if they are swapped or tilted.</param>
    public static void Check(double[][] directions, ScanContext context)
    {
        if (!directions.All(direction => double.IsNormal(Length(direction))))
            return;
        double[][] units = [.. directions.Select(direction => direction.Select(part => part / Length(direction)).ToArray())];
        if (units.Where((a, i) => units.Take(i).Any(b => Math.Abs(Dot(a, b)) > Tolerance)).Any())
            throw new UnreadableException("has axes that are not at right angles. Resample it on a rectangular grid.");
        if (units.Where((unit, axis) => Math.Abs(unit.ElementAtOrDefault(axis)) < 1 - (Tolerance * Tolerance)).Any())
        {
            var each = units.Select((unit, axis) =>
                $"{"xyz"[axis]} along ({string.Join(", ", unit.Select(part => FormattableString.Invariant($"{Math.Round(part, 2) + 0.0}")))})");
            context.Note(
                $"--crop and every result are in the axes of the stored array. In its own frame, the header lays {string.Join(", ", each)}.");
        }
    }

    public static double Length(double[] vector) => Math.Sqrt(Dot(vector, vector));

    public static double Dot(double[] a, double[] b) => a.Zip(b, (u, v) => u * v).Sum();
}
