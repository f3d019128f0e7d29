using System.Runtime.CompilerServices;

namespace DigitalRock.Fem;

/// <summary><see cref="IBackend.Energies"/>: one pass over the displacement, a row of cells at a time.</summary>
internal sealed unsafe class StrainEnergies<TLanes>(RowLayout layout, RowField<FullWidth<TLanes>> displacement, LoadCase load)
    where TLanes : unmanaged, ILanes<TLanes>
{
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    /// <summary>Neighbouring lanes mostly have one label. With sums of their own, their additions do not wait for each other.</summary>
    private const int Copies = 4;

    /// <summary>The linear modes of the mean strain: along x, y and z, for u, then for v and w.</summary>
    private readonly TLanes[] uniform = [.. Enumerable.Range(0, 9).Select(i => TLanes.Of(Element.LinearMode * load.Tensor(i / 3, i % 3)))];

    /// <summary>The two sums of each label in turn, over the plane z of cells.</summary>
    [MethodImpl(Hot)]
    public double[] OfPlane(int z, ReadOnlySpan<byte> labels, int width)
    {
        double[] sums = new double[Copies * 2 * LabelEnergy.Labels];
        fixed (TLanes* energies = new TLanes[2 * layout.Segment])
        fixed (double* copies = sums)
        {
            for (int y = 0; y < labels.Length / width; y++)
            {
                OfRow(y, z, energies);
                AddByLabel(energies, labels.Slice(y * width, width), copies);
            }
        }
        for (int i = 2 * LabelEnergy.Labels; i < sums.Length; i++)
            sums[i % (2 * LabelEnergy.Labels)] += sums[i];
        return sums[..(2 * LabelEnergy.Labels)];
    }

    [MethodImpl(Hot)]
    private void OfRow(int y, int z, TLanes* energies)
    {
        TLanes* near = (TLanes*)displacement[y, z], acrossY = (TLanes*)displacement[y + 1, z];
        TLanes* acrossZ = (TLanes*)displacement[y, z + 1], far = (TLanes*)displacement[y + 1, z + 1];
        Modes<TLanes>* modes = stackalloc Modes<TLanes>[3];
        for (nint at = 0; at < 3 * layout.Segment; energies += 2)
        {
            for (int component = 0; component < 3; component++, at++)
            {
                var mode = Element.ModesOf(near[at], near[at + 3], acrossY[at], acrossY[at + 3], acrossZ[at], acrossZ[at + 3], far[at], far[at + 3]);
                mode.X += uniform[3 * component];
                mode.Y += uniform[(3 * component) + 1];
                mode.Z += uniform[(3 * component) + 2];
                modes[component] = mode;
            }
            Element.Energies(modes[0], modes[1], modes[2], out energies[0], out energies[1]);
        }
    }

    [MethodImpl(Hot)]
    private void AddByLabel(TLanes* energies, ReadOnlySpan<byte> labels, double* copies)
    {
        for (int vector = 0, segment = layout.Segment; vector < segment; vector++, energies += 2)
        {
            for (int lane = 0, x = vector; (uint)x < (uint)labels.Length; lane++, x += segment)
            {
                double* sums = copies + (2 * (((lane & (Copies - 1)) * LabelEnergy.Labels) + labels[x]));
                sums[0] += Scalars<TLanes>.Read(energies, lane);
                sums[1] += Scalars<TLanes>.Read(energies + 1, lane);
            }
        }
    }
}
