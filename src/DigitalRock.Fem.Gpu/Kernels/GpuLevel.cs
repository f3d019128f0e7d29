namespace DigitalRock.Fem.Gpu;

/// <summary>An <see cref="GridAxis"/> as kernels see it. Its <see cref="TransferEntry"/> table starts at <paramref name="firstLink"/>.</summary>
internal readonly struct GpuAxis(int cells, int nodes, int firstLink)
{
    public readonly int Cells = cells, Nodes = nodes, FirstLink = firstLink;

    /// <summary>Right for up to one turn before the first node or past the last.</summary>
    public int Wrap(int node) => node < 0 ? node + Nodes : node >= Nodes ? node - Nodes : node;

    public int Next(int node) => node + 1 == Nodes ? 0 : node + 1;
}

/// <summary>What <see cref="GridAxis"/> says of one node and the cell after it, tabulated so that kernels hold no rule of coarsening.</summary>
internal struct TransferEntry
{
    /// <summary><see cref="GridAxis.Parent"/>.</summary>
    public int Parent;

    /// <inheritdoc cref="Parent"/>
    public float Share;

    /// <summary><see cref="GridAxis.Weight"/>.</summary>
    public float Weight;

    /// <summary>The finer level's nodes under the node before this one, under this one and under the next, not wrapped.</summary>
    public int Before, Under, After;

    /// <summary>1 if its parts of the finer level are just ½, 1 and ½ about <see cref="Under"/>, with no wrapping. Else 0.</summary>
    public int IsRegular;
}

/// <summary>One multigrid level. Its nodes lie in every <see cref="VectorField"/> from <paramref name="offset"/> on, x fastest.</summary>
internal readonly struct GpuLevel(GpuAxis x, GpuAxis y, GpuAxis z, long offset)
{
    public readonly GpuAxis X = x, Y = y, Z = z;
    public readonly long Offset = offset;

    /// <summary>The nodes of a plane. Like the voxels of one, they are counted in 32 bits.</summary>
    public readonly uint Plane = (uint)checked(x.Nodes * y.Nodes);

    public long Nodes => Product(Z.Nodes, Plane);

    public long At(int x, int y, int z) => Offset + (uint)((y * X.Nodes) + x) + Product(z, Plane);

    /// <summary>Of two unsigned words, this is one instruction.</summary>
    public static long Product(int planes, uint plane) => (long)((ulong)(uint)planes * plane);

    /// <summary>The place of the level's n-th node.</summary>
    public void Locate(long n, out int x, out int y, out int z) => Locate(n, X.Nodes, Y.Nodes, out x, out y, out z);

    /// <summary>The place of the n-th of anything that lies in rows and planes.</summary>
    public static void Locate(long n, int width, int height, out int x, out int y, out int z)
    {
        long row = n / width;
        z = (int)(row / height);
        y = (int)(row - ((long)z * height));
        x = (int)(n - (row * width));
    }
}
