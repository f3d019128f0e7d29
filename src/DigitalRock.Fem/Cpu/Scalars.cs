using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace DigitalRock.Fem;

/// <summary>One entry of a sparse matrix between two rows, with the places as <see cref="RowLayout.Index"/> gives them.</summary>
internal readonly record struct Term(int Target, int Source, double Weight);

/// <summary>Work on the single numbers in vectors, for what follows no pattern of lanes.</summary>
internal static unsafe class Scalars<TLanes> where TLanes : unmanaged, ILanes<TLanes>
{
    public static bool AreFloats
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => sizeof(TLanes) == sizeof(float) * TLanes.Count;
    }

    public static double Read(TLanes* row, int index) => AreFloats ? ((float*)row)[index] : ((double*)row)[index];

    public static void Write(TLanes* row, int index, double value)
    {
        if (AreFloats)
            ((float*)row)[index] = (float)value;
        else
            ((double*)row)[index] = value;
    }

    /// <summary>Adds the product of a sparse matrix with each of the source's two or three components to that of the target.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddProduct(TLanes* target, Term[] matrix, TLanes* source, int components)
    {
        if (AreFloats)
            AddProduct((float*)target, matrix, (float*)source, components);
        else
            AddProduct((double*)target, matrix, (double*)source, components);
    }

    /// <summary>Fills a pair of vectors from a table of pairs, by one byte for each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void LookUp(TLanes* pair, TLanes* table, byte* indices)
    {
        if (AreFloats && Sse.IsSupported)
            LookUpByFours((float*)pair, (double*)table, indices);
        else if (AreFloats)
            LookUp((float*)pair, (float*)table, indices);
        else
            LookUp((double*)pair, (double*)table, indices);
    }

    // Neighbouring terms share a target, and wait for each other. The components fill that time.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddProduct<T>(T* target, Term[] matrix, T* source, int components) where T : unmanaged, IFloatingPoint<T>
    {
        foreach (ref readonly Term term in matrix.AsSpan())
        {
            T weight = T.CreateTruncating(term.Weight);
            T* to = target + term.Target, from = source + term.Source;
            to[0] += weight * from[0];
            to[TLanes.Count] += weight * from[TLanes.Count];
            if (components == 3)
                to[2 * TLanes.Count] += weight * from[2 * TLanes.Count];
        }
    }

    // A pair of floats is loaded as one double, and two shuffles part four pairs.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void LookUpByFours(float* pair, double* table, byte* indices)
    {
        for (nint lane = 0; lane < TLanes.Count; lane += 4)
        {
            var low = Sse.LoadHigh(Vector128.CreateScalarUnsafe(table[indices[lane]]).AsSingle(), (float*)(table + indices[lane + 1]));
            var high = Sse.LoadHigh(Vector128.CreateScalarUnsafe(table[indices[lane + 2]]).AsSingle(), (float*)(table + indices[lane + 3]));
            Sse.Shuffle(low, high, 0b10_00_10_00).Store(pair + lane);
            Sse.Shuffle(low, high, 0b11_01_11_01).Store(pair + lane + TLanes.Count);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void LookUp<T>(T* pair, T* table, byte* indices) where T : unmanaged
    {
        for (nint lane = 0; lane < TLanes.Count; lane += 2)
        {
            T* first = table + (2 * (nint)indices[lane]), second = table + (2 * (nint)indices[lane + 1]);
            (pair[lane], pair[lane + 1]) = (first[0], second[0]);
            (pair[lane + TLanes.Count], pair[lane + TLanes.Count + 1]) = (first[1], second[1]);
        }
    }
}
