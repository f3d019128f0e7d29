using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace DigitalRock.Fem;

/// <summary>
/// The hot kernel: the forces of one row of cells. A butterfly along z, y and x turns corner values into <see cref="Modes{TNumber}"/>,
/// the <see cref="Element"/> answers, and the transposed butterfly along x, y and z joins its forces to those of the cells before.
/// Modes that are even under a mirror in z do not couple to the odd ones, so each kind has a loop of its own, which fits the registers.
/// All that a loop calls must be inlined, and a test holds that it is.
/// </summary>
internal static unsafe class ElementRow<TLanes, TStored>
    where TLanes : unmanaged, ILanes<TLanes>
    where TStored : unmanaged
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    // A carry's place is its component, plus Y if it was differenced along y and not summed. Constants become part of an instruction.
    private const int U = 0, V = 1, W = 2, Y = 3, OnFace = 6, NextNode = 3;

    /// <summary>With 32 vector registers, the face between two cells stays in them. With 16 it would spill to an unaligned stack.</summary>
    private static bool HasManyRegisters { [MethodImpl(Inline)] get => Avx512F.IsSupported; }

    /// <summary>Leaves the force on the near row, with part of it on the copies of <see cref="GhostNodes{TLanes}"/>.</summary>
    [MethodImpl(Inline)]
    public static void Apply<TSums>(CellRow<TLanes>* row, nint segment) where TSums : struct
    {
        EvenModes<TSums>(row, segment);
        OddModes<TSums>(row, segment);
    }

    /// <summary>
    /// Each step reads the face after a vector of cells, and finishes the force on the face before it. The modes are those with u and v
    /// summed along z, and w differenced. Their forces wait in the near row for the others.
    /// </summary>
    [MethodImpl(Hot)]
    [SkipLocalsInit]
    private static void EvenModes<TSums>(CellRow<TLanes>* cells, nint segment) where TSums : struct
    {
        CellRow<TLanes> row = *cells;
        Face displacementOfFace, forceOnFace;
        TLanes* x = HasManyRegisters ? (TLanes*)&displacementOfFace : row.CarryX;
        TLanes* force = HasManyRegisters ? (TLanes*)&forceOnFace : row.CarryX + OnFace;
        TLanes* y = row.CarryY, lame = row.Coefficients, end = lame + (2 * segment), stress = row.Stress;
        nint at = 0, ahead = 0;

        // The face before the first cell has a displacement, and no force yet.
        *(Face*)force = default;
        EvenInZ(row, at, U, out x[U], out x[U + Y]);
        EvenInZ(row, at, V, out x[V], out x[V + Y]);
        OddInZ(row, at, W, out x[W], out x[W + Y]);
        do
        {
            TLanes l = lame[0], m = lame[1];
            EvenInZ(row, at, NextNode + U, out TLanes u, out TLanes uY);
            EvenInZ(row, at, NextNode + V, out TLanes v, out TLanes vY);
            OddInZ(row, at, NextNode + W, out TLanes wZ, out TLanes wYZ);

            TLanes uX = Step(u, x, U), vXY = Split(ref vY, x, V + Y), wXZ = Split(ref wZ, x, W);
            Element.Stretch(ref uX, ref vY, ref wZ, ref vXY, ref wXZ, l, m);
            if (typeof(TSums) == typeof(WithStress))
            {
                stress[0] = TLanes.Add(uX, stress);
                stress[1] = TLanes.Add(vY, stress + 1);
                stress[2] = TLanes.Add(wZ, stress + 2);
            }
            u = Join(uX, force, U);
            vY = Join(row, vY, vXY, force, V + Y);
            wZ = Join(row, wZ, wXZ, force, W);

            TLanes vX = Step(v, x, V), uXY = Split(ref uY, x, U + Y), wXYZ = Split(ref wYZ, x, W + Y);
            Element.ShearAlongX(ref uY, ref vX, ref uXY, ref wYZ, ref wXYZ, l, m);
            if (typeof(TSums) == typeof(WithStress))
                stress[5] = TLanes.Add(vX, stress + 5);
            *At(row.Force, at, U) = Join(row, u, Join(row, uY, uXY, force, U + Y), y, U);
            *At(row.Force, at, V) = Join(row, Join(vX, force, V), vY, y, V);
            *At(row.Force, at, W) = Join(row, wZ, Join(row, wYZ, wXYZ, force, W + Y), y, W);

            Prefetch(cells->AheadRow, ahead, components: 3);
            Prefetch(cells->AheadOtherRow, ahead, components: 3);
            at += 3 * sizeof(TLanes);
            ahead += sizeof(TStored);
            y += CellRow<TLanes>.CarriesY;
            lame += 2;
        }
        while (lame < end);

        // The face after the last cell has the force of that cell alone.
        *At(row.Force, at, U) = Join(row, force[U], force[U + Y], y, U);
        *At(row.Force, at, V) = Join(row, force[V], force[V + Y], y, V);
        *At(row.Force, at, W) = Join(row, force[W], force[W + Y], y, W);
    }

    /// <summary>The same with u and v differenced along z, and w summed. Then both kinds are joined along z.</summary>
    [MethodImpl(Hot)]
    [SkipLocalsInit]
    private static void OddModes<TSums>(CellRow<TLanes>* cells, nint segment) where TSums : struct
    {
        CellRow<TLanes> row = *cells;
        Face displacementOfFace, forceOnFace;
        TLanes* x = HasManyRegisters ? (TLanes*)&displacementOfFace : row.CarryX;
        TLanes* force = HasManyRegisters ? (TLanes*)&forceOnFace : row.CarryX + OnFace;
        TLanes* y = row.CarryY + (CellRow<TLanes>.CarriesY / 2), lame = row.Coefficients, end = lame + (2 * segment), stress = row.Stress;
        nint at = 0, ahead = 0;
        *(Face*)force = default;
        OddInZ(row, at, U, out x[U], out x[U + Y]);
        OddInZ(row, at, V, out x[V], out x[V + Y]);
        EvenInZ(row, at, W, out x[W], out x[W + Y]);
        do
        {
            TLanes l = lame[0], m = lame[1];
            OddInZ(row, at, NextNode + U, out TLanes uZ, out TLanes uYZ);
            OddInZ(row, at, NextNode + V, out TLanes vZ, out TLanes vYZ);
            EvenInZ(row, at, NextNode + W, out TLanes w, out TLanes wY);

            TLanes wX = Step(w, x, W), uXZ = Split(ref uZ, x, U), vXYZ = Split(ref vYZ, x, V + Y);
            Element.ShearAlongX(ref uZ, ref wX, ref uXZ, ref vYZ, ref vXYZ, l, m);
            if (typeof(TSums) == typeof(WithStress))
                stress[4] = TLanes.Add(wX, stress + 4);
            w = Join(wX, force, W);
            uZ = Join(row, uZ, uXZ, force, U);
            vYZ = Join(row, vYZ, vXYZ, force, V + Y);

            TLanes uXYZ = Split(ref uYZ, x, U + Y), vXZ = Split(ref vZ, x, V), wXY = Split(ref wY, x, W + Y);
            Element.ShearAcrossX(ref vZ, ref wY, ref uYZ, ref vXZ, ref wXY, ref uXYZ, l, m);
            if (typeof(TSums) == typeof(WithStress))
                stress[3] = TLanes.Add(vZ, stress + 3);
            Finish(row, at, U, *At(row.Force, at, U), Join(row, uZ, Join(row, uYZ, uXYZ, force, U + Y), y, U));
            Finish(row, at, V, *At(row.Force, at, V), Join(row, Join(row, vZ, vXZ, force, V), vYZ, y, V));
            Finish(row, at, W, Join(row, w, Join(row, wY, wXY, force, W + Y), y, W), *At(row.Force, at, W));

            Prefetch(cells->AheadOwn, ahead, components: 3);
            Prefetch(cells->AheadComponent, ahead, components: 1);
            at += 3 * sizeof(TLanes);
            ahead += sizeof(TStored);
            y += CellRow<TLanes>.CarriesY;
            lame += 2;
        }
        while (lame < end);
        Finish(row, at, U, *At(row.Force, at, U), Join(row, force[U], force[U + Y], y, U));
        Finish(row, at, V, *At(row.Force, at, V), Join(row, force[V], force[V + Y], y, V));
        Finish(row, at, W, Join(row, force[W], force[W + Y], y, W), *At(row.Force, at, W));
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
    private static void Prefetch(void* row, nint ahead, int components)
    {
        byte* nodes = (byte*)row + (components * ahead);
        if (Sse.IsSupported)
            Sse.Prefetch0(nodes);
        if (Sse.IsSupported && components * sizeof(TStored) > 64)
            Sse.Prefetch0(nodes + 64);
        if (Sse.IsSupported && components * sizeof(TStored) > 128)
            Sse.Prefetch0(nodes + 128);
    }

    /// <summary>The three components of a field on a face across x, summed and differenced along y.</summary>
    [InlineArray(OnFace)]
    private struct Face
    {
        private TLanes first;
    }
}

/// <summary>What the kernel works on: a row of cells, in a <see cref="RowLayout"/>.</summary>
internal unsafe struct CellRow<TLanes> where TLanes : unmanaged
{
    /// <summary>The vectors in <see cref="CarryX"/>, and those for each vector of nodes in <see cref="CarryY"/>.</summary>
    public const int CarriesX = 12, CarriesY = 6;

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
