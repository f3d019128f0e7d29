namespace DigitalRock.Imaging;

/// <summary>
/// Decides whether numbered files are the parts of one scan, or scans of their own. Single slices are parts, and so are blocks that
/// state their place. Of other volumes, each must go on where the one before it ends.
/// </summary>
internal static class ScanParts
{
    private const int WindowSide = 256;

    public static StoredVolume Join(string pattern, IReadOnlyList<Source> files, IReadOnlyList<StoredVolume> parts, ScanContext context)
    {
        if (parts.All(part => part.Part is { Total: var total } && total > part.Size.Z))
            return Blocks([.. files.Zip(parts).OrderBy(block => block.Second.Part!.Value.First)]);
        // A stack among single slices is no part of them.
        if (2 * parts.Count(part => part.Size.Z == 1) > parts.Count)
            return Slices(files, parts);

        string several = $"holds several volumes: {Wording.Names(files)}. Choose one with --dataset";
        if (parts.DistinctBy(part => (part.Size.X, part.Size.Y, part.Type, part.VoxelSize)).Count() > 1)
            throw new UnreadableException($"{several}.");
        var whole = SliceStack.Join(files, parts);
        if (Break(parts) is not { } seam)
            context.Note($"{Wording.Names(files)} were joined along z, since each goes on where the one before it ends.");
        else if (context.Options.Dataset is { } chosen && chosen.Contains('*'))
            context.Warn(
                $"{files[seam + 1].FileName} does not seem to go on where {files[seam].FileName} ends. They were joined, as --dataset asks.");
        else
            throw new UnreadableException($"{several}. {files[seam + 1].FileName} does not seem to go on where {files[seam].FileName} ends, " +
                $"but --dataset '{pattern}' joins them all the same.");
        return whole;
    }

    /// <summary>Files of which each must be one slice.</summary>
    public static StoredVolume Slices(IReadOnlyList<Source> files, IReadOnlyList<StoredVolume> slices) =>
        slices.ToList().FindIndex(slice => slice.Size.Z > 1) is var thick and >= 0
            ? throw new InputException($"{files[thick].Name} is {slices[thick].Size}, but the other files are single slices. " +
                "Move it away if it is no slice.")
            : SliceStack.Join(files, slices);

    private static StoredVolume Blocks((Source File, StoredVolume Volume)[] blocks)
    {
        foreach (var (before, after) in blocks.Zip(blocks.Skip(1)))
        {
            var ((start, total), (next, otherTotal)) = (before.Volume.Part!.Value, after.Volume.Part!.Value);
            int end = start + before.Volume.Size.Z;
            if (next != end || total != otherTotal)
            {
                string fault = next > end && total == otherTotal ? $"lacks slices {end} to {next - 1}" : "has blocks that are not of one scan";
                throw new UnreadableException($"{fault}: after {before.File.FileName} comes {after.File.FileName}. Copy the folder again.");
            }
        }
        var joined = SliceStack.Join([.. blocks.Select(block => block.File)], [.. blocks.Select(block => block.Volume)]);
        return joined with { Part = blocks[0].Volume.Part };
    }

    // The first seam at which the slices are not neighbours. Across a true one they differ about as neighbours within a part do, and
    // clearly less than the far ends of both parts. In air all differ alike, but if they do so everywhere, nothing shows a join.
    private static int? Break(IReadOnlyList<StoredVolume> parts)
    {
        const double clearly = 1.25;
        var window = Box.Whole(parts[0].Size).Centre(WindowSide);
        double[][] Read(StoredVolume part, int z0, int z1) => [.. part.Planes(window with { Z0 = Math.Max(z0, 0), Z1 = Math.Min(z1, part.Size.Z) })
            .Select(plane => StoredType.Of(part.Type).Numbers(plane))];
        static double Difference(double[] a, double[] b) => a.Zip(b, (u, v) => Math.Abs(u - v)).Where(double.IsFinite).Sum();

        bool isShown = false;
        double[][] head = Read(parts[0], 0, 2), tail = Read(parts[0], parts[0].Size.Z - 2, parts[0].Size.Z);
        for (int i = 1; i < parts.Count; i++)
        {
            double[][] nextHead = Read(parts[i], 0, 2), nextTail = Read(parts[i], parts[i].Size.Z - 2, parts[i].Size.Z);
            double near = Math.Max(Difference(tail[0], tail[^1]), Difference(nextHead[0], nextHead[^1]));
            double seam = Difference(tail[^1], nextHead[0]), far = Difference(head[0], nextTail[^1]);
            // Parts that overlap share a slice.
            if (seam > Math.Max(clearly * near, (near + far) / 2) || (seam == 0 && near > 0))
                return i - 1;
            isShown |= far > 1.1 * seam;
            (head, tail) = (nextHead, nextTail);
        }
        return isShown ? null : 0;
    }
}

/// <summary>A volume whose slices lie in several files.</summary>
internal static class SliceStack
{
    /// <summary>The volumes one after another along z. Each comes from the file of its place in the list.</summary>
    public static StoredVolume Join(IReadOnlyList<Source> files, IReadOnlyList<StoredVolume> parts)
    {
        static (GridSize, SampleType) Slice(StoredVolume part) => (part.Size with { Z = 1 }, part.Type);
        var usual = parts.GroupBy(Slice).MaxBy(group => group.Count())!.First();
        if (parts.Sum(part => (long)part.Size.Z) > Limits.Side)
            throw new UnreadableException($"has more slices than the limit of {Limits.Side}. Choose some with --dataset.");
        if (parts.ToList().FindIndex(part => Slice(part) != Slice(usual)) is var odd and >= 0)
        {
            throw new InputException($"{files[odd].Name} is {parts[odd].Size} {parts[odd].Type.Name()}, but the other slices " +
                $"are {usual.Size} {usual.Type.Name()}. Export it again, or move it away if it is no slice.");
        }
        Pixels.RequireOnePolarity(files.Zip(parts, (file, part) => (file.FileName, part.WhiteIsZero)));

        int[] starts = new int[parts.Count + 1];
        for (int i = 0; i < parts.Count; i++)
            starts[i + 1] = starts[i] + parts[i].Size.Z;
        return usual with
        {
            Format = $"{usual.Format} {(starts[^1] == parts.Count ? "slices" : "parts")}",
            Size = usual.Size with { Z = starts[^1] },
            Planes = box => Enumerable.Range(0, parts.Count).Where(i => starts[i] < box.Z1 && starts[i + 1] > box.Z0).SelectMany(i =>
                parts[i].Planes(box with { Z0 = Math.Max(box.Z0 - starts[i], 0), Z1 = Math.Min(box.Z1, starts[i + 1]) - starts[i] })),
            IsSequential = false,
            Part = null,
        };
    }
}
