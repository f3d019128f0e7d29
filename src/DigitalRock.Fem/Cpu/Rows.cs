using System.Runtime.CompilerServices;

namespace DigitalRock.Fem;

/// <summary>
/// Node-by-node arithmetic on rows that are in cache. Lengths count vectors, of which a node has three and its scale one.
/// Each step takes the three, and sums them apart so that no addition waits for the one before.
/// </summary>
internal static unsafe class Rows<TLanes, TStored>
    where TLanes : unmanaged, ILanes<TLanes>
    where TStored : unmanaged, IStored<TStored, TLanes>
{
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>target = x + weight·scale·(load − force).</summary>
    [MethodImpl(Inline)]
    public static void Relax(TLanes* target, TLanes* x, double weight, TStored* scale, TStored* load, TLanes* force, nint length)
    {
        TLanes weights = TLanes.Of(weight);
        for (TLanes* end = target + length; target < end; target += 3, x += 3, scale++, load += 3, force += 3)
        {
            TLanes step = weights * TStored.Load(scale);
            target[0] = TLanes.Fma(step, TLanes.Subtract(TStored.Load(load), force), x[0]);
            target[1] = TLanes.Fma(step, TLanes.Subtract(TStored.Load(load + 1), force + 1), x[1]);
            target[2] = TLanes.Fma(step, TLanes.Subtract(TStored.Load(load + 2), force + 2), x[2]);
        }
    }

    /// <summary>target = weight·scale·load.</summary>
    [MethodImpl(Inline)]
    public static void RelaxFromZero(TLanes* target, double weight, TStored* scale, TStored* load, nint length)
    {
        TLanes weights = TLanes.Of(weight);
        for (TLanes* end = target + length; target < end; target += 3, scale++, load += 3)
        {
            TLanes step = weights * TStored.Load(scale);
            target[0] = step * TStored.Load(load);
            target[1] = step * TStored.Load(load + 1);
            target[2] = step * TStored.Load(load + 2);
        }
    }

    /// <summary>target += factor·change.</summary>
    [MethodImpl(Hot)]
    public static void Advance(TStored* target, double factor, TStored* change, TLanes* dither, nint length)
    {
        TLanes factors = TLanes.Of(factor), rounding = *dither;
        for (TStored* end = target + length; target < end; target += 3, change += 3)
        {
            TStored.Store(target, TLanes.Fma(factors, TStored.Load(change), TStored.Load(target)), rounding);
            TStored.Store(target + 1, TLanes.Fma(factors, TStored.Load(change + 1), TStored.Load(target + 1)), rounding);
            TStored.Store(target + 2, TLanes.Fma(factors, TStored.Load(change + 2), TStored.Load(target + 2)), rounding);
        }
    }

    /// <summary>target = keep·old + factor·row.</summary>
    [MethodImpl(Hot)]
    public static void Combine(TStored* target, double keep, TStored* old, double factor, TLanes* row, TLanes* dither, nint length)
    {
        TLanes keeps = TLanes.Of(keep), factors = TLanes.Of(factor), rounding = *dither;
        for (TStored* end = target + length; target < end; target += 3, old += 3, row += 3)
        {
            TStored.Store(target, TLanes.Fma(keeps, TStored.Load(old), factors * row[0]), rounding);
            TStored.Store(target + 1, TLanes.Fma(keeps, TStored.Load(old + 1), factors * row[1]), rounding);
            TStored.Store(target + 2, TLanes.Fma(keeps, TStored.Load(old + 2), factors * row[2]), rounding);
        }
    }

    /// <summary>target = soFar + weight·(load − force).</summary>
    [MethodImpl(Hot)]
    public static void AddResidual(TLanes* target, TLanes* soFar, double weight, TStored* load, TLanes* force, nint length)
    {
        TLanes weights = TLanes.Of(weight);
        for (TLanes* end = target + length; target < end; target += 3, soFar += 3, load += 3, force += 3)
        {
            target[0] = TLanes.Fma(weights, TLanes.Subtract(TStored.Load(load), force), soFar[0]);
            target[1] = TLanes.Fma(weights, TLanes.Subtract(TStored.Load(load + 1), force + 1), soFar[1]);
            target[2] = TLanes.Fma(weights, TLanes.Subtract(TStored.Load(load + 2), force + 2), soFar[2]);
        }
    }

    /// <summary>Adds x·(factor·load − force) to the total.</summary>
    [MethodImpl(Hot)]
    public static void Dot(TLanes* x, double factor, TStored* load, TLanes* force, nint length, TLanes* total)
    {
        TLanes factors = TLanes.Of(-factor), u = default, v = default, w = default;
        for (TLanes* end = x + length; x < end; x += 3, load += 3, force += 3)
        {
            u = TLanes.Fma(TLanes.Fma(factors, TStored.Load(load), force[0]), x[0], u);
            v = TLanes.Fma(TLanes.Fma(factors, TStored.Load(load + 1), force[1]), x[1], v);
            w = TLanes.Fma(TLanes.Fma(factors, TStored.Load(load + 2), force[2]), x[2], w);
        }
        *total -= u + v + w;
    }

    /// <summary>q = force + beta·oldQ. Adds z·r, z·force and z·oldQ to the sums.</summary>
    [MethodImpl(Hot)]
    public static void UpdateDirection(
        TStored* q, TLanes* force, double beta, TStored* oldQ, TLanes* z, TStored* r, TLanes* dither, nint length, TLanes* sums)
    {
        TLanes betas = TLanes.Of(beta), rounding = *dither, zr = default, zkz = default, zq = default;
        for (TStored* end = q + length; q < end; q += 3, force += 3, oldQ += 3, z += 3, r += 3)
        {
            TLanes u = z[0], v = z[1], w = z[2], forceU = force[0], forceV = force[1], forceW = force[2];
            TLanes oldU = TStored.Load(oldQ), oldV = TStored.Load(oldQ + 1), oldW = TStored.Load(oldQ + 2);
            zr += TLanes.Fma(u, TStored.Load(r), TLanes.Fma(v, TStored.Load(r + 1), w * TStored.Load(r + 2)));
            zkz += TLanes.Fma(u, forceU, TLanes.Fma(v, forceV, w * forceW));
            zq += TLanes.Fma(u, oldU, TLanes.Fma(v, oldV, w * oldW));
            TStored.Store(q, TLanes.Fma(betas, oldU, forceU), rounding);
            TStored.Store(q + 1, TLanes.Fma(betas, oldV, forceV), rounding);
            TStored.Store(q + 2, TLanes.Fma(betas, oldW, forceW), rounding);
        }
        sums[0] += zr;
        sums[1] += zkz;
        sums[2] += zq;
    }

    [MethodImpl(Hot)]
    public static void Store(TStored* target, TLanes* row, TLanes* dither, nint length)
    {
        TLanes rounding = *dither;
        for (TStored* end = target + length; target < end; target++, row++)
            TStored.Store(target, *row, rounding);
    }

    [MethodImpl(Hot)]
    public static void Load(TLanes* target, TStored* row, nint length)
    {
        for (TLanes* end = target + length; target < end; target++, row++)
            *target = TStored.Load(row);
    }
}
