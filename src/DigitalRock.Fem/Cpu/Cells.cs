using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using DigitalRock.Physics;

namespace DigitalRock.Fem;

/// <summary>The voxels, as one byte each that numbers the distinct materials. Pore is 0.</summary>
internal sealed unsafe class VoxelCells<TLanes> where TLanes : unmanaged, ILanes<TLanes>
{
    private const int Labels = 256;

    private readonly RowField<byte> phases;
    private readonly nint rowBytes;
    private readonly (Moduli Moduli, double MineralCompliance)[] materials;

    /// <summary>l and m of each material in turn.</summary>
    private readonly TLanes* table;

    /// <summary>The same as vectors, l and then m, for as many materials at a time as there are lanes. Shuffles can then do the looking up.</summary>
    private readonly TLanes* vectors;

    /// <summary>The mesh holds the planes of cells that the slab owns.</summary>
    public VoxelCells(Arena arena, LevelGrid grid, RowLayout layout, SlabPlanes slab, VoxelMesh mesh, IThreadPool pool)
    {
        (Moduli, double) MaterialOf(int label) => (mesh.Material(label), mesh.MineralCompliance(label));
        materials = [.. Enumerable.Range(0, mesh.Materials.Count).Select(MaterialOf).Prepend(default).Distinct()];
        if (materials.Length > Labels)
            throw new InputException("The volume has 256 different solid materials, and the solver takes 255. Give two labels the same one.");
        table = Table(arena, null);
        vectors = arena.Allocate<TLanes>(2 * Labels / TLanes.Count);
        fixed (byte* all = Enumerable.Range(0, Labels).Select(phase => (byte)phase).ToArray())
        {
            for (int first = 0; first < Labels; first += TLanes.Count)
                Scalars<TLanes>.LookUp(vectors + (2 * first / TLanes.Count), table, all + first);
        }

        rowBytes = layout.Segment * layout.Lanes;
        phases = new RowField<byte>(arena, grid.Y, slab, (int)rowBytes);
        byte[] phaseOf = [.. Enumerable.Range(0, Labels).Select(label => (byte)Array.IndexOf(materials, MaterialOf(label)))];
        long[] counts = new long[Labels];
        pool.ForPlanes(grid, slab.Own with { End = slab.Own.First + mesh.Labels.Size.Z }, z =>
        {
            Span<int> inPlane = stackalloc int[Labels];
            for (int y = 0; y < mesh.Size.Y; y++)
                Translate(mesh.Labels.Row(y, z - slab.Own.First), phaseOf, layout.Segment, phases[y, z], inPlane);
            for (int phase = 0; phase < materials.Length; phase++)
                Interlocked.Add(ref counts[phase], inPlane[phase]);
        });

        // From the table, rounded as the kernel sees it, so that the mean is that of the very same problem.
        double Total(int part) => counts.Select((count, phase) => count * Scalars<TLanes>.Read(table, (2 * phase) + part)).Sum() / Element.LameScale;
        TotalLame = [Total(0), Total(1)];
    }

    /// <summary>λ and μ, summed over this slab's voxels.</summary>
    public double[] TotalLame { get; }

    /// <inheritdoc cref="SlabPlanes.Exchange"/>
    public void Exchange(int depth) => phases.Exchange(depth);

    /// <summary>l and m of each material in turn, times its strain under any swelling.</summary>
    public TLanes* Table(Arena arena, Swelling? swelling)
    {
        TLanes* pairs = arena.Allocate<TLanes>(2 * Labels / TLanes.Count);
        for (int phase = 0; phase < materials.Length; phase++)
        {
            double scale = Element.LameScale * (swelling?.StrainOf(materials[phase].MineralCompliance) ?? 1);
            Scalars<TLanes>.Write(pairs, 2 * phase, materials[phase].Moduli.LameGpa * scale);
            Scalars<TLanes>.Write(pairs, (2 * phase) + 1, materials[phase].Moduli.ShearGpa * scale);
        }
        return pairs;
    }

    /// <summary>Writes a row's coefficients, from another <see cref="Table"/> if one is given.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Expand(int y, int z, TLanes* target, TLanes* other = null)
    {
        byte* row = phases[y, z], end = row + rowBytes;
        for (byte* ahead = row + (4 * rowBytes), last = ahead + rowBytes; Sse.IsSupported && ahead < last; ahead += 64)
            Sse.Prefetch0(ahead);
        if (other == null && Scalars<TLanes>.AreFloats && materials.Length <= TLanes.Count)
        {
            for (TLanes l = vectors[0], m = vectors[1]; row < end; row += TLanes.Count, target += 2)
            {
                TLanes words = TLanes.LoadWords(row);
                target[0] = TLanes.Shuffle(l, words);
                target[1] = TLanes.Shuffle(m, words);
            }
        }
        else if (other == null && typeof(TLanes) == typeof(Lanes512<float>) && Avx512F.IsSupported)
        {
            ShuffleMany((Vector512<float>*)target, (Vector512<float>*)vectors, materials.Length, row, end);
        }
        else
        {
            for (TLanes* pairs = other == null ? table : other; row < end; row += TLanes.Count, target += 2)
                Scalars<TLanes>.LookUp(target, pairs, row);
        }
    }

    /// <summary>AVX-512 picks among 32 materials in one instruction, so a few of those serve the many steps of partial voxels.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void ShuffleMany(Vector512<float>* target, Vector512<float>* vectors, int count, byte* row, byte* end)
    {
        for (Vector512<float>* last = vectors + (count + 7 >> 3); row < end; row += 16, target += 2)
        {
            Vector512<int> words = Avx512F.ConvertToVector512Int32(Vector128.Load(row));
            Vector512<float> l = default, m = default;
            for (Vector512<float>* next = vectors; next < last; next += 4, words -= Vector512.Create(32))
            {
                var isReached = Vector512.GreaterThanOrEqual(words, Vector512<int>.Zero).AsSingle();
                l = Vector512.ConditionalSelect(isReached, Avx512F.PermuteVar16x32x2(next[0], words, next[2]), l);
                m = Vector512.ConditionalSelect(isReached, Avx512F.PermuteVar16x32x2(next[1], words, next[3]), m);
            }
            (target[0], target[1]) = (l, m);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Translate(ReadOnlySpan<byte> labels, byte[] phaseOf, int segment, byte* phases, Span<int> counts)
    {
        for (int first = 0; first < labels.Length; first += segment, phases++)
        {
            byte* target = phases;
            foreach (byte label in labels.Slice(first, Math.Min(segment, labels.Length - first)))
            {
                counts[*target = phaseOf[label]]++;
                target += TLanes.Count;
            }
        }
    }
}

/// <summary>The cells of a coarse level, each with coefficients of its own.</summary>
internal static unsafe class CoarseCells<TLanes, TStored>
    where TLanes : unmanaged, ILanes<TLanes>
    where TStored : unmanaged, IStored<TStored, TLanes>
{
    public static RowField<TStored> Merge(CpuLevel<TLanes, TStored> level, CpuLevel<TLanes, TStored> fine, IThreadPool pool)
    {
        var coefficients = level.NewField(level.CellsLength);
        static int Index(RowLayout layout, int cell) => layout.Index(layout.Cell(cell), components: 2);
        Term[] alongX = [.. Enumerable.Range(0, fine.Grid.X.Cells).Select(child =>
            new Term(Index(level.Layout, fine.Grid.X.Parent(child).CoarseNode), Index(fine.Layout, child), fine.Grid.X.Weight(child)))];
        IndexRange planes = level.Slab.Own with { End = Math.Min(level.Slab.Own.End, level.Grid.Z.Cells) };
        pool.ForPlanes(fine.Grid, planes, z => Merge(coefficients, level, fine, alongX, z));
        coefficients.Exchange(level.Halo);
        return coefficients;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Merge(RowField<TStored> coefficients, CpuLevel<TLanes, TStored> level, CpuLevel<TLanes, TStored> fine, Term[] alongX, int z)
    {
        var (_, alongY, alongZ) = fine.Grid;
        int length = fine.CellsLength;
        fixed (TLanes* scratch = new TLanes[(2 * length) + level.CellsLength])
        {
            TLanes* sum = scratch + length, merged = sum + length;
            for (int y = 0; y < level.Grid.Y.Cells; y++)
            {
                new Span<TLanes>(sum, length + level.CellsLength).Clear();
                for (int childZ = alongZ.NodeUnder(z), endZ = alongZ.NodeUnder(z + 1); childZ < endZ; childZ++)
                {
                    for (int childY = alongY.NodeUnder(y), endY = alongY.NodeUnder(y + 1); childY < endY; childY++)
                    {
                        TLanes weight = TLanes.Of(LevelGrid.ChildShare * alongY.Weight(childY) * alongZ.Weight(childZ));
                        TLanes* children = fine.Coefficients(childY, childZ, scratch);
                        for (int i = 0; i < length; i++)
                            sum[i] = TLanes.Fma(weight, children[i], sum[i]);
                    }
                }
                Scalars<TLanes>.AddProduct(merged, alongX, sum, components: 2);
                Rows<TLanes, TStored>.Store(coefficients[y, z], merged, level.Dither[y, z], level.CellsLength);
            }
        }
    }
}
