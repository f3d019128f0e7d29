namespace DigitalRock.Fem.Gpu;

/// <summary>What a pass does. With none of these it is a plain smoothing step from the spare to the correction.</summary>
[Flags]
internal enum PassKind
{
    None = 0,

    /// <summary>x is the first smoothing step from zero, which is one multiplication and so is never stored.</summary>
    FromZero = 1,

    /// <summary>The next level's correction is first added to x.</summary>
    Interpolate = 2,

    /// <summary>Writes b − Kx in place of a smoothing step.</summary>
    Residual = 4,

    /// <summary>Carries the residual that the pass before wrote to the next level's b, and nothing else.</summary>
    Restrict = 8,

    /// <summary>Reads the correction and writes the spare.</summary>
    ToSpare = 16,
}

/// <summary>One pass over one level, as data, so that it can be a launch of its own or a line in the list that one launch runs.</summary>
internal struct CyclePass
{
    public GpuLevel Level, Coarse;
    public PassKind Kind;
    public float FirstWeight, Weight;

    /// <summary>Where its groups' partial sums go.</summary>
    public int FirstSum;

    public readonly bool Is(PassKind kind) => (Kind & kind) != 0;

    public readonly VectorField Source(Fields fields) => Is(PassKind.ToSpare) ? fields.Correction : fields.Spare;

    /// <summary>What it writes; for a restriction, what the pass before wrote.</summary>
    public readonly VectorField Target(Fields fields) => Is(PassKind.ToSpare) ? fields.Spare : fields.Correction;
}

/// <summary>What the load case holds on the faces across x, y and z.</summary>
internal readonly struct Held(Components x, Components y, Components z)
{
    public readonly Components X = x, Y = y, Z = z;

    public Components InColumn(GpuLevel level, int x, int y) => OnFace(level.X, x, X) | OnFace(level.Y, y, Y);

    public Components InPlane(GpuLevel level, int z) => OnFace(level.Z, z, Z);

    private static Components OnFace(GpuAxis axis, int node, Components held) => node == 0 | node == axis.Cells ? held : Components.None;
}
