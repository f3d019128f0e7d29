using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace DigitalRock.Fem;

/// <summary>
/// The hot kernel: the forces of one row of cells. A butterfly along z, y and x turns corner values into <see cref="Modes{TNumber}"/>,
/// the <see cref="Element"/> answers, and the transposed butterfly along x, y and z joins its forces to those of the cells before.
/// It must all be inlined into one loop, and takes most of the locals that the JIT allows for that. A test holds that it still is.
/// </summary>
internal static unsafe class ElementRow<TLanes, TStored>
    where TLanes : unmanaged, ILanes<TLanes>
    where TStored : unmanaged
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    // A carry's place is its component plus its mode: what was summed or differenced across the axis along which it is carried. Along
    // y that is z alone. Along x it is y and z, for the displacement and then for the force. Constants become part of an instruction.
    private const int U = 0, V = 1, W = 2;
    private const int Sum = 0, Z = 3, Y = 6, YZ = 9;
    private const int Force = 12, NextNode = 3;

    /// <summary>With 32 vector registers, the force on a face stays in them. With 16 it would spill to an unaligned stack, at half the speed.</summary>
    private static bool HasManyRegisters { [MethodImpl(Inline)] get => Avx512F.IsSupported; }

    /// <summary>Leaves the force on the near row, with part of it on the copies of <see cref="GhostNodes{TLanes}"/>.</summary>
    [MethodImpl(Inline)]
    public static void Apply<TSums>(CellRow<TLanes>* row, nint segment) where TSums : struct
    {
        FirstFace(row);
        Cells<TSums>(row, segment);
        LastFace(row, segment);
    }

    /// <summary>Each step reads the face after a vector of cells, and finishes the force on the face before it.</summary>
    [MethodImpl(Hot)]
    [SkipLocalsInit]
    private static void Cells<TSums>(CellRow<TLanes>* cells, nint segment) where TSums : struct
    {
        CellRow<TLanes> row = *cells;
        TLanes* x = row.CarryX, y = row.CarryY, lame = row.Coefficients, end = lame + (2 * segment), stress = row.Stress;
        Face inRegisters = default;
        TLanes* force = HasManyRegisters ? (TLanes*)&inRegisters : x + Force;
        *(Face*)force = default;
        nint at = 0, ahead = 0;
        do
        {
            // The modes that are even under a mirror in z go first and the odd ones after, so that what is live fits 16 registers.
            TLanes l = lame[0], m = lame[1];
            EvenInZ(row, at, NextNode + U, out TLanes u, out TLanes uY);
            EvenInZ(row, at, NextNode + V, out TLanes v, out TLanes vY);
            OddInZ(row, at, NextNode + W, out TLanes wZ, out TLanes wYZ);

            TLanes uX = Step(u, x, U + Sum), vXY = Split(ref vY, x, V + Y), wXZ = Split(ref wZ, x, W + Z);
            Element.Stretch(ref uX, ref vY, ref wZ, ref vXY, ref wXZ, l, m);
            if (typeof(TSums) == typeof(WithStress))
            {
                stress[0] = TLanes.Add(uX, stress);
                stress[1] = TLanes.Add(vY, stress + 1);
                stress[2] = TLanes.Add(wZ, stress + 2);
            }
            u = Join(uX, force, U + Sum);
            vY = Join(row, vY, vXY, force, V + Y);
            wZ = Join(row, wZ, wXZ, force, W + Z);

            TLanes vX = Step(v, x, V + Sum), uXY = Split(ref uY, x, U + Y), wXYZ = Split(ref wYZ, x, W + YZ);
            Element.ShearAlongX(ref uY, ref vX, ref uXY, ref wYZ, ref wXYZ, l, m);
            if (typeof(TSums) == typeof(WithStress))
                stress[5] = TLanes.Add(vX, stress + 5);
            TLanes uEven = Join(row, u, Join(row, uY, uXY, force, U + Y), y, U + Sum);
            TLanes vEven = Join(row, Join(vX, force, V + Sum), vY, y, V + Sum);
            TLanes wOdd = Join(row, wZ, Join(row, wYZ, wXYZ, force, W + YZ), y, W + Z);

            Prefetch(cells, ahead);

            OddInZ(row, at, NextNode + U, out TLanes uZ, out TLanes uYZ);
            OddInZ(row, at, NextNode + V, out TLanes vZ, out TLanes vYZ);
            EvenInZ(row, at, NextNode + W, out TLanes w, out TLanes wY);

            TLanes wX = Step(w, x, W + Sum), uXZ = Split(ref uZ, x, U + Z), vXYZ = Split(ref vYZ, x, V + YZ);
            Element.ShearAlongX(ref uZ, ref wX, ref uXZ, ref vYZ, ref vXYZ, l, m);
            if (typeof(TSums) == typeof(WithStress))
                stress[4] = TLanes.Add(wX, stress + 4);
            w = Join(wX, force, W + Sum);
            uZ = Join(row, uZ, uXZ, force, U + Z);
            vYZ = Join(row, vYZ, vXYZ, force, V + YZ);

            TLanes uXYZ = Split(ref uYZ, x, U + YZ), vXZ = Split(ref vZ, x, V + Z), wXY = Split(ref wY, x, W + Y);
            Element.ShearAcrossX(ref vZ, ref wY, ref uYZ, ref vXZ, ref wXY, ref uXYZ, l, m);
            if (typeof(TSums) == typeof(WithStress))
                stress[3] = TLanes.Add(vZ, stress + 3);
            Finish(row, at, U, uEven, Join(row, uZ, Join(row, uYZ, uXYZ, force, U + YZ), y, U + Z));
            Finish(row, at, V, vEven, Join(row, Join(row, vZ, vXZ, force, V + Z), vYZ, y, V + Z));
            Finish(row, at, W, Join(row, w, Join(row, wY, wXY, force, W + Y), y, W + Sum), wOdd);

            at += 3 * sizeof(TLanes);
            ahead += sizeof(TStored);
            y += CellRow<TLanes>.CarriesY;
            lame += 2;
        }
        while (lame < end);
        if (HasManyRegisters)
            *(Face*)(x + Force) = inRegisters;
    }

    /// <summary>The displacement of the face before the first cell.</summary>
    [MethodImpl(Hot)]
    private static void FirstFace(CellRow<TLanes>* cells)
    {
        CellRow<TLanes> row = *cells;
        TLanes* x = row.CarryX;
        FirstFace(row, x, U);
        FirstFace(row, x, V);
        FirstFace(row, x, W);
    }

    [MethodImpl(Inline)]
    private static void FirstFace(in CellRow<TLanes> row, TLanes* x, nint component)
    {
        EvenInZ(row, 0, component, out x[component + Sum], out x[component + Y]);
        OddInZ(row, 0, component, out x[component + Z], out x[component + YZ]);
    }

    /// <summary>The face after the last cell has the force of that cell alone.</summary>
    [MethodImpl(Hot)]
    private static void LastFace(CellRow<TLanes>* cells, nint segment)
    {
        CellRow<TLanes> row = *cells;
        TLanes* force = row.CarryX + Force, y = row.CarryY + (CellRow<TLanes>.CarriesY * segment);
        nint at = 3 * segment * sizeof(TLanes);
        Finish(row, at, U, Join(row, force[U + Sum], force[U + Y], y, U + Sum), Join(row, force[U + Z], force[U + YZ], y, U + Z));
        Finish(row, at, V, Join(row, force[V + Sum], force[V + Y], y, V + Sum), Join(row, force[V + Z], force[V + YZ], y, V + Z));
        Finish(row, at, W, Join(row, force[W + Sum], force[W + Y], y, W + Sum), Join(row, force[W + Z], force[W + YZ], y, W + Z));
    }

    /// <summary>A component summed along z, then summed and differenced along y.</summary>
    [MethodImpl(Inline)]
    private static void EvenInZ(in CellRow<TLanes> row, nint at, nint vector, out TLanes sum, out TLanes step)
    {
        TLanes low = TLanes.Add(*At(row.AcrossZ, at, vector), At(row.Near, at, vector));
        TLanes high = TLanes.Add(*At(row.Far, at, vector), At(row.AcrossY, at, vector));
        sum = high + low;
        step = high - low;
    }

    /// <summary>A component differenced along z, then summed and differenced along y.</summary>
    [MethodImpl(Inline)]
    private static void OddInZ(in CellRow<TLanes> row, nint at, nint vector, out TLanes sum, out TLanes step)
    {
        TLanes low = TLanes.Subtract(*At(row.AcrossZ, at, vector), At(row.Near, at, vector));
        TLanes high = TLanes.Subtract(*At(row.Far, at, vector), At(row.AcrossY, at, vector));
        sum = high + low;
        step = high - low;
    }

    /// <summary>Turns a value on the face after a cell into its sum with that on the face before, and returns their difference.</summary>
    [MethodImpl(Inline)]
    private static TLanes Split(ref TLanes value, TLanes* carries, nint place)
    {
        TLanes step = TLanes.Subtract(value, carries + place), sum = TLanes.Add(value, carries + place);
        carries[place] = value;
        value = sum;
        return step;
    }

    /// <summary>The difference alone, where the sum is a translation.</summary>
    [MethodImpl(Inline)]
    private static TLanes Step(TLanes value, TLanes* carries, nint place)
    {
        TLanes step = TLanes.Subtract(value, carries + place);
        carries[place] = value;
        return step;
    }

    /// <summary>The transpose of <see cref="Split"/>, along any axis: finishes the force on the lower side, and starts the upper's.</summary>
    [MethodImpl(Inline)]
    private static TLanes Join(in CellRow<TLanes> row, in TLanes sum, in TLanes step, TLanes* carries, nint place)
    {
        TLanes lower = TLanes.Add(sum - step, carries + place);
        carries[place] = Plus(row, sum, step);
        return lower;
    }

    /// <summary>The transpose of <see cref="Step"/>.</summary>
    [MethodImpl(Inline)]
    private static TLanes Join(in TLanes step, TLanes* carries, nint place)
    {
        TLanes lower = carries[place] - step;
        carries[place] = step;
        return lower;
    }

    /// <summary>The join along z, which finishes a component of the force on the near row.</summary>
    [MethodImpl(Inline)]
    private static void Finish(in CellRow<TLanes> row, nint at, nint vector, in TLanes sum, in TLanes step)
    {
        TLanes force = TLanes.Add(sum - step, At(row.CarryZ, at, vector));
        *At(row.CarryZ, at, vector) = Plus(row, sum, step);
        *At(row.Force, at, vector) = force;
    }

    /// <summary>a + b, to the last digit. The kernel has four additions to each product, so the idle multipliers take some, as a·1 + b.</summary>
    [MethodImpl(Inline)]
    private static TLanes Plus(in CellRow<TLanes> row, in TLanes a, in TLanes b) => HasManyRegisters ? TLanes.Fma(a, row.One, b) : a + b;

    /// <summary>An offset in bytes that all rows share, and a constant one in vectors, make one addressing mode.</summary>
    [MethodImpl(Inline)]
    private static TLanes* At(TLanes* row, nint at, nint vector) => (TLanes*)((byte*)row + at) + vector;

    [MethodImpl(Inline)]
    private static void Prefetch(CellRow<TLanes>* cells, nint ahead)
    {
        if (!Sse.IsSupported)
            return;
        Sse.Prefetch0((byte*)cells->AheadComponent + ahead);
        ahead *= 3;
        PrefetchNodes((byte*)cells->AheadRow + ahead);
        PrefetchNodes((byte*)cells->AheadOtherRow + ahead);
        PrefetchNodes((byte*)cells->AheadOwn + ahead);
    }

    [MethodImpl(Inline)]
    private static void PrefetchNodes(byte* nodes)
    {
        Sse.Prefetch0(nodes);
        if (3 * sizeof(TStored) > 64)
            Sse.Prefetch0(nodes + 64);
        if (3 * sizeof(TStored) > 128)
            Sse.Prefetch0(nodes + 128);
    }

    /// <summary>The three components of a field on a face across x, in four modes each.</summary>
    [InlineArray(Force)]
    private struct Face
    {
        private TLanes first;
    }
}

/// <summary>What the kernel works on: a row of cells, in a <see cref="RowLayout"/>.</summary>
internal unsafe struct CellRow<TLanes> where TLanes : unmanaged
{
    /// <summary>The vectors in <see cref="CarryX"/>, and those for each vector of nodes in <see cref="CarryY"/>.</summary>
    public const int CarriesX = 24, CarriesY = 6;

    /// <summary>1. Given the constant, the JIT would load it for every use.</summary>
    public TLanes One;

    /// <summary>The displacements on the four rows of nodes around the cells, named for their offsets in y and z.</summary>
    public TLanes* Near, AcrossY, AcrossZ, Far;

    /// <summary>l and m.</summary>
    public TLanes* Coefficients;

    /// <summary>Receives the force on the near row.</summary>
    public TLanes* Force;

    /// <summary>Hands the face between two cells along x from one to the next: its displacement, and the force on it so far.</summary>
    public TLanes* CarryX;

    /// <summary>Hands forces from one row of cells to the next along y.</summary>
    public TLanes* CarryY;

    /// <summary>A row that hands forces from one plane of cells to the next along z.</summary>
    public TLanes* CarryZ;

    /// <summary>Six vectors, to which the cells' linear mode forces are added, in a kernel <see cref="WithStress"/>.</summary>
    public TLanes* Stress;

    /// <summary>Three stored rows, and one of a single component, that the sweep will read next. The kernel fetches them as it computes.</summary>
    public void* AheadRow, AheadOtherRow, AheadOwn, AheadComponent;
}

/// <summary>Has the kernel sum the stress. As a type argument it costs no branch, and nothing where it is not wanted.</summary>
internal struct WithStress;

/// <summary>The kernel without <see cref="WithStress"/>.</summary>
internal struct ForcesOnly;
