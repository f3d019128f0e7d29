using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace DigitalRock.Fem;

/// <summary>A vector as it lies in a field in main memory. The arithmetic, and the rows in cache, are always of full width.</summary>
internal unsafe interface IStored<TSelf, TLanes> where TSelf : unmanaged, IStored<TSelf, TLanes>
{
    static abstract TLanes Load(TSelf* source);

    /// <summary>Where digits are lost, the <see cref="Dither{TLanes}"/> decides which way it rounds; with none, towards zero.</summary>
    static abstract void Store(TSelf* target, TLanes value, TLanes dither);
}

internal readonly unsafe struct FullWidth<TLanes>(TLanes lanes) : IStored<FullWidth<TLanes>, TLanes> where TLanes : unmanaged
{
    private readonly TLanes lanes = lanes;

    [MethodImpl(AggressiveInlining)] public static TLanes Load(FullWidth<TLanes>* source) => source->lanes;

    [MethodImpl(AggressiveInlining)] public static void Store(FullWidth<TLanes>* target, TLanes value, TLanes dither) => *(TLanes*)target = value;
}

/// <summary>Bfloat16: the upper half of a float32, with all of its range and 8 of its 24 bits.</summary>
internal readonly unsafe struct HalfWidth512(Vector256<ushort> halves) : IStored<HalfWidth512, Lanes512<float>>
{
    private readonly Vector256<ushort> halves = halves;

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<float> Load(HalfWidth512* source) => new((Vector512.WidenLower(source->halves.ToVector512Unsafe()) << 16).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static void Store(HalfWidth512* target, Lanes512<float> value, Lanes512<float> dither)
    {
        var words = (value.V.AsUInt32() + dither.V.AsUInt32()) >> 16;
        *target = new(Avx512F.IsSupported ? Avx512F.ConvertToVector256UInt16(words) : Vector256.Narrow(words.GetLower(), words.GetUpper()));
    }
}

/// <inheritdoc cref="HalfWidth512"/>
internal readonly unsafe struct HalfWidth256(Vector128<ushort> halves) : IStored<HalfWidth256, Lanes256<float>>
{
    private readonly Vector128<ushort> halves = halves;

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<float> Load(HalfWidth256* source) => new((Avx2.ConvertToVector256Int32(source->halves) << 16).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static void Store(HalfWidth256* target, Lanes256<float> value, Lanes256<float> dither)
    {
        var words = (value.V.AsInt32() + dither.V.AsInt32()) >>> 16;
        *target = new(Sse41.PackUnsignedSaturate(words.GetLower(), words.GetUpper()));
    }
}

/// <inheritdoc cref="HalfWidth512"/>
internal readonly unsafe struct HalfWidth128(ulong halves) : IStored<HalfWidth128, Lanes128<float>>
{
    private readonly ulong halves = halves;

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<float> Load(HalfWidth128* source) =>
        new((Vector128.WidenLower(Vector128.CreateScalarUnsafe(source->halves).AsUInt16()) << 16).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static void Store(HalfWidth128* target, Lanes128<float> value, Lanes128<float> dither)
    {
        var words = (value.V.AsUInt32() + dither.V.AsUInt32()) >> 16;
        *target = new(Vector128.Narrow(words, words).AsUInt64().ToScalar());
    }
}

/// <summary>
/// What is added to the bits that half width drops, spread evenly over their range. The first residual takes only a few values, and to
/// round each to the nearest would move the whole load by up to 0.4%. With dither the errors cancel. It depends on the row alone.
/// </summary>
internal readonly unsafe struct Dither<TLanes> where TLanes : unmanaged
{
    private readonly TLanes* table;

    public Dither(Arena arena)
    {
        // Multiples of an irrational number, modulo 1, are as even as can be: here the golden ratio's, in 16 bits.
        table = arena.Allocate<TLanes>(256);
        for (uint i = 0; i < 256 * sizeof(TLanes) / sizeof(uint); i++)
            ((uint*)table)[i] = (i * 0x9E3779B9) >> 16;
    }

    public TLanes* this[int y, int z]
    {
        [MethodImpl(AggressiveInlining)]
        get => table + ((((uint)y * 0xC13FA9A9) + ((uint)z * 0x91E10DA5)) >> 24);
    }
}
