using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace DigitalRock.Fem;

/// <summary>A vector of float or double. The kernels are written once, over this. <see cref="RowLayout"/> says what its lanes hold.</summary>
internal unsafe interface ILanes<TSelf> : IArithmetic<TSelf> where TSelf : unmanaged, ILanes<TSelf>
{
    static abstract int Count { get; }

    /// <summary>a + *b in one instruction. Given the operator, the JIT spends another on the load.</summary>
    static abstract TSelf Add(TSelf a, TSelf* b);

    /// <summary>a − *b, likewise.</summary>
    static abstract TSelf Subtract(TSelf a, TSelf* b);

    /// <summary>Picks the 32-bit words of a value by the 32-bit indices in <paramref name="words"/>.</summary>
    static abstract TSelf Shuffle(TSelf value, TSelf words);

    /// <summary>Indices for <see cref="Shuffle"/>, from one byte each. It may read 16 bytes.</summary>
    static abstract TSelf LoadWords(byte* source);

    static abstract TSelf ReciprocalOrZero(TSelf value);

    static abstract double Sum(TSelf value);
}

/// <summary>It needs no more than portable operations, so that the tests can run it, slowly, on any processor.</summary>
internal readonly unsafe struct Lanes512<T>(Vector512<T> lanes) : ILanes<Lanes512<T>> where T : unmanaged, IFloatingPointIeee754<T>
{
    public readonly Vector512<T> V = lanes;

    public static int Count => Vector512<T>.Count;

    [MethodImpl(AggressiveInlining)] public static Lanes512<T> operator +(Lanes512<T> a, Lanes512<T> b) => new(a.V + b.V);

    [MethodImpl(AggressiveInlining)] public static Lanes512<T> operator -(Lanes512<T> a, Lanes512<T> b) => new(a.V - b.V);

    [MethodImpl(AggressiveInlining)] public static Lanes512<T> operator *(Lanes512<T> a, Lanes512<T> b) => new(a.V * b.V);

    [MethodImpl(AggressiveInlining)] public static Lanes512<T> Add(Lanes512<T> a, Lanes512<T>* b) => new(a.V + b->V);

    [MethodImpl(AggressiveInlining)] public static Lanes512<T> Subtract(Lanes512<T> a, Lanes512<T>* b) => new(a.V - b->V);

    [MethodImpl(AggressiveInlining)] public static Lanes512<T> Min(Lanes512<T> a, Lanes512<T> b) => new(Vector512.MinNative(a.V, b.V));

    [MethodImpl(AggressiveInlining)] public static Lanes512<T> Max(Lanes512<T> a, Lanes512<T> b) => new(Vector512.MaxNative(a.V, b.V));

    [MethodImpl(AggressiveInlining)] public static double Sum(Lanes512<T> value) => double.CreateTruncating(Vector512.Sum(value.V));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> Fma(Lanes512<T> a, Lanes512<T> b, Lanes512<T> c) => new(typeof(T) == typeof(float)
        ? Vector512.MultiplyAddEstimate(a.V.AsSingle(), b.V.AsSingle(), c.V.AsSingle()).As<float, T>()
        : Vector512.MultiplyAddEstimate(a.V.AsDouble(), b.V.AsDouble(), c.V.AsDouble()).As<double, T>());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> Of(double value) =>
        new(typeof(T) == typeof(float) ? Vector512.Create((float)value).As<float, T>() : Vector512.Create(value).As<double, T>());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> Shuffle(Lanes512<T> value, Lanes512<T> words) =>
        new(Vector512.ShuffleNative(value.V.AsSingle(), words.V.AsInt32()).As<float, T>());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> LoadWords(byte* source) =>
        new((Avx512F.IsSupported
            ? Avx512F.ConvertToVector512UInt32(Vector128.Load(source))
            : Vector512.WidenLower(Vector256.WidenLower(Vector128.Load(source).ToVector256Unsafe()).ToVector512Unsafe())).As<uint, T>());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> ReciprocalOrZero(Lanes512<T> value) =>
        new(Vector512.AndNot(Vector512<T>.One / value.V, Vector512.Equals(value.V, Vector512<T>.Zero)));
}

internal readonly unsafe struct Lanes256<T>(Vector256<T> lanes) : ILanes<Lanes256<T>> where T : unmanaged, IFloatingPointIeee754<T>
{
    public readonly Vector256<T> V = lanes;

    public static int Count => Vector256<T>.Count;

    [MethodImpl(AggressiveInlining)] public static Lanes256<T> operator +(Lanes256<T> a, Lanes256<T> b) => new(a.V + b.V);

    [MethodImpl(AggressiveInlining)] public static Lanes256<T> operator -(Lanes256<T> a, Lanes256<T> b) => new(a.V - b.V);

    [MethodImpl(AggressiveInlining)] public static Lanes256<T> operator *(Lanes256<T> a, Lanes256<T> b) => new(a.V * b.V);

    [MethodImpl(AggressiveInlining)] public static Lanes256<T> Add(Lanes256<T> a, Lanes256<T>* b) => new(a.V + b->V);

    [MethodImpl(AggressiveInlining)] public static Lanes256<T> Subtract(Lanes256<T> a, Lanes256<T>* b) => new(a.V - b->V);

    [MethodImpl(AggressiveInlining)] public static Lanes256<T> Min(Lanes256<T> a, Lanes256<T> b) => new(Vector256.MinNative(a.V, b.V));

    [MethodImpl(AggressiveInlining)] public static Lanes256<T> Max(Lanes256<T> a, Lanes256<T> b) => new(Vector256.MaxNative(a.V, b.V));

    [MethodImpl(AggressiveInlining)] public static double Sum(Lanes256<T> value) => double.CreateTruncating(Vector256.Sum(value.V));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> Fma(Lanes256<T> a, Lanes256<T> b, Lanes256<T> c) => new(typeof(T) == typeof(float)
        ? Vector256.MultiplyAddEstimate(a.V.AsSingle(), b.V.AsSingle(), c.V.AsSingle()).As<float, T>()
        : Vector256.MultiplyAddEstimate(a.V.AsDouble(), b.V.AsDouble(), c.V.AsDouble()).As<double, T>());

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> Of(double value) =>
        new(typeof(T) == typeof(float) ? Vector256.Create((float)value).As<float, T>() : Vector256.Create(value).As<double, T>());

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> Shuffle(Lanes256<T> value, Lanes256<T> words) =>
        new(Vector256.ShuffleNative(value.V.AsSingle(), words.V.AsInt32()).As<float, T>());

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> LoadWords(byte* source) => new(Avx2.ConvertToVector256Int32(source).As<int, T>());

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> ReciprocalOrZero(Lanes256<T> value) =>
        new(Vector256.AndNot(Vector256<T>.One / value.V, Vector256.Equals(value.V, Vector256<T>.Zero)));
}

/// <summary>The width that every processor has, ARM included.</summary>
internal readonly unsafe struct Lanes128<T>(Vector128<T> lanes) : ILanes<Lanes128<T>> where T : unmanaged, IFloatingPointIeee754<T>
{
    public readonly Vector128<T> V = lanes;

    public static int Count => Vector128<T>.Count;

    [MethodImpl(AggressiveInlining)] public static Lanes128<T> operator +(Lanes128<T> a, Lanes128<T> b) => new(a.V + b.V);

    [MethodImpl(AggressiveInlining)] public static Lanes128<T> operator -(Lanes128<T> a, Lanes128<T> b) => new(a.V - b.V);

    [MethodImpl(AggressiveInlining)] public static Lanes128<T> operator *(Lanes128<T> a, Lanes128<T> b) => new(a.V * b.V);

    [MethodImpl(AggressiveInlining)] public static Lanes128<T> Add(Lanes128<T> a, Lanes128<T>* b) => new(a.V + b->V);

    [MethodImpl(AggressiveInlining)] public static Lanes128<T> Subtract(Lanes128<T> a, Lanes128<T>* b) => new(a.V - b->V);

    [MethodImpl(AggressiveInlining)] public static Lanes128<T> Min(Lanes128<T> a, Lanes128<T> b) => new(Vector128.MinNative(a.V, b.V));

    [MethodImpl(AggressiveInlining)] public static Lanes128<T> Max(Lanes128<T> a, Lanes128<T> b) => new(Vector128.MaxNative(a.V, b.V));

    [MethodImpl(AggressiveInlining)] public static double Sum(Lanes128<T> value) => double.CreateTruncating(Vector128.Sum(value.V));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> Fma(Lanes128<T> a, Lanes128<T> b, Lanes128<T> c) => new(typeof(T) == typeof(float)
        ? Vector128.MultiplyAddEstimate(a.V.AsSingle(), b.V.AsSingle(), c.V.AsSingle()).As<float, T>()
        : Vector128.MultiplyAddEstimate(a.V.AsDouble(), b.V.AsDouble(), c.V.AsDouble()).As<double, T>());

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> Of(double value) =>
        new(typeof(T) == typeof(float) ? Vector128.Create((float)value).As<float, T>() : Vector128.Create(value).As<double, T>());

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> Shuffle(Lanes128<T> value, Lanes128<T> words) =>
        new(Vector128.ShuffleNative(value.V.AsSingle(), words.V.AsInt32()).As<float, T>());

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> LoadWords(byte* source) => new(Vector128.WidenLower(Vector128.WidenLower(Vector128.Load(source))).As<uint, T>());

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> ReciprocalOrZero(Lanes128<T> value) =>
        new(Vector128.AndNot(Vector128<T>.One / value.V, Vector128.Equals(value.V, Vector128<T>.Zero)));
}
