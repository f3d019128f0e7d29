using static DigitalRock.Imaging.Hdf5Cursor;

namespace DigitalRock.Imaging;

/// <summary>A virtual dataset: blocks of other datasets, which may lie in other files, set side by side (III.F).</summary>
internal sealed class Hdf5Virtual : IHdf5Storage
{
    private const int EarlierFile = 1, EarlierPath = 2, SameFile = 4;

    private readonly List<Mapping> mappings = [];
    private readonly int width;

    public Hdf5Virtual(Hdf5Dataset dataset, Hdf5Cursor layout, ScanContext context)
    {
        width = dataset.Stored.Bytes;
        if (layout.Rest().Address() == Undefined)
            return;
        var list = Hdf5Heaps.Global(layout);
        long version = list.Number(1);
        if (version > 1)
            throw Hdf5File.Unread($"a virtual dataset of version {version}");
        Dictionary<Hdf5Object, Hdf5Dataset> sources = [];
        List<(string File, string Path)> names = [];
        (string File, string Path) Earlier() => list.Length() is var entry and >= 0 && entry < names.Count
            ? names[(int)entry]
            : throw Hdf5File.Damage("mapping");
        for (long count = list.Length(); count > 0; count--)
        {
            // From version 1 on, a name that an earlier mapping has is given by that one's number.
            long flags = version == 0 ? 0 : list.Number(1);
            string fileName = (flags & SameFile) != 0 ? "." : (flags & EarlierFile) != 0 ? Earlier().File : list.Text();
            string path = (flags & EarlierPath) != 0 ? Earlier().Path : list.Text();
            names.Add((fileName, path));
            var (from, to) = (Selection(list), Selection(list));
            // HDF5 itself fills in for a source that is missing, without a word.
            var file = list.File.Beside(fileName) ?? throw DataFiles.Missing(fileName);
            var header = Hdf5Link.Follow(file.Root, path) ?? throw DataFiles.Missing($"{fileName}:{path}");
            var source = sources.GetValueOrDefault(header) ?? (sources[header] = new Hdf5Dataset(header, context, isSource: true));
            var mapping = new Mapping(source, Within(from, source.Dims), Within(to, dataset.Dims));
            if (source.Stored != dataset.Stored || !Sides(mapping.From).SequenceEqual(Sides(mapping.To)))
                throw Hdf5File.Unread("a virtual dataset that changes the type or the shape of its sources");
            mappings.Add(mapping);
        }
        list.Verify();
        IsComplete = mappings.Sum(mapping => mapping.To.Elements) == Hyperslab.Whole(dataset.Dims).Elements && AreApart();
    }

    private sealed record Mapping(Hdf5Dataset Source, Hyperslab From, Hyperslab To)
    {
        // The axes of both blocks that are longer than 1 belong together in turn.
        public Hyperslab Supplying(Hyperslab part)
        {
            long[] start = [.. From.Start], count = [.. From.Count];
            foreach (var (from, to) in LongAxes(From).Zip(LongAxes(To)))
                (start[from], count[from]) = (From.Start[from] + part.Start[to] - To.Start[to], part.Count[to]);
            return new Hyperslab(start, count);
        }

        public long Depth(int axis) =>
            LongAxes(From).Zip(LongAxes(To)).Where(pair => pair.Second == axis).Select(pair => Source.Storage.Depth(pair.First)).FirstOrDefault(1);
    }

    public bool IsComplete { get; }

    public long Depth(int axis) => mappings.Select(mapping => mapping.Depth(axis)).DefaultIfEmpty(1).Max();

    public void Read(Hyperslab region, Span<byte> into)
    {
        foreach (var mapping in mappings)
        {
            if (mapping.To.Overlap(region) is not { } part)
                continue;
            byte[] bytes = new byte[part.Elements * width];
            mapping.Source.Read(mapping.Supplying(part), bytes);
            part.CopyTo(bytes, region, into, width);
        }
    }

    private bool AreApart()
    {
        Hyperslab[] blocks = [.. mappings.Select(mapping => mapping.To).OrderBy(block => block.Start[0])];
        return !blocks.Where((block, i) => blocks.Skip(i + 1).TakeWhile(later => later.Start[0] < block.Start[0] + block.Count[0])
            .Any(later => later.Overlap(block) is not null)).Any();
    }

    private static IEnumerable<int> LongAxes(Hyperslab block) => Enumerable.Range(0, block.Count.Length).Where(axis => block.Count[axis] > 1);

    private static IEnumerable<long> Sides(Hyperslab block) => block.Count.Where(side => side > 1);

    private static Hyperslab Within(Hyperslab? block, long[] dims) => block is null ? Hyperslab.Whole(dims)
        : block.Count.Length == dims.Length && block.Overlap(Hyperslab.Whole(dims))?.Elements == block.Elements ? block
        : throw Hdf5File.Unread("a virtual dataset that maps more than its sources hold");

    // One block, or null for all of a dataset. It is spelt as a list of corners, or as a pattern that repeats along each axis.
    private static Hyperslab? Selection(Hdf5Cursor list)
    {
        const int hyperslab = 2, all = 3;
        var (type, version) = (list.Number(4), list.Number(4));
        if (type == all)
        {
            list.Skip(8);
            return null;
        }
        var scattered = Hdf5File.Unread("a virtual dataset whose sources are interleaved, scattered or without limit");
        if (type != hyperslab)
            throw scattered;
        bool isPattern = version > 1 && (list.Number(1) & 1) != 0;
        int bytes = version switch { 1 => 4, 2 => 8, _ => (int)list.Number(1) };
        long rank = list.Skip(version switch { 1 => 8, 2 => 4, _ => 0 }).Number(4);
        long Next() => list.Extent(bytes) is var number and >= 0 and <= int.MaxValue ? number : throw scattered;
        if (!isPattern)
        {
            long[] first = Next() == 1 ? Many(rank, Next) : throw scattered;
            return new Hyperslab(first, [.. first.Select(start => Next() + 1 - start)]);
        }
        (long Start, long Stride, long Repeats, long Block)[] axes = [.. Many(4 * rank, Next).Chunk(4).Select(n => (n[0], n[1], n[2], n[3]))];
        return axes.All(axis => axis.Repeats == 1 || axis.Stride == axis.Block)
            ? new Hyperslab([.. axes.Select(axis => axis.Start)], [.. axes.Select(axis => axis.Repeats * axis.Block)])
            : throw scattered;
    }
}
