using DigitalRock.Fem;
using static DigitalRock.Hardware.Devices;

namespace DigitalRock.Hardware;

/// <summary>What <c>--device</c> asks for: a kind of device, and perhaps which one of them.</summary>
internal sealed record DeviceRequest(string Kind, int? Index = null)
{
    private static readonly string[] Kinds = [Auto, Cpu, Cuda, OpenCl];

    /// <summary>Whether a solve will keep the displacement, for fields or derivatives, which takes more room.</summary>
    public bool KeepsDisplacement { get; private init; }

    public bool NamesGpu => Kind is Cuda or OpenCl;

    /// <summary>Checks the spelling alone, since the machine that plans a job need not be the one that runs it.</summary>
    public static DeviceRequest Parse(string text) => text.ToLowerInvariant().Split(':') switch
    {
        [var kind] when Kinds.Contains(kind) => new(kind),
        [(Cuda or OpenCl) and var kind, var number] when ushort.TryParse(number, out ushort index) => new(kind, index),
        var parts => throw new InputException(
            $"device is auto, cpu, cuda[:N] or opencl[:N], not '{text}'.{Spelling.Hint(parts[0], Kinds)}"),
    };

    /// <summary>Ranks and float64 are the CPU's alone, so <c>auto</c> looks no further for them.</summary>
    public DeviceRequest For(SolverOptions solver, bool onRanks = false, bool withFields = false) =>
        (Kind == Auto && (onRanks || solver.Tolerance < SolverOptions.TightestInFloat32) ? new(Cpu) : this) with
        {
            KeepsDisplacement = withFields || solver.WithDerivatives,
        };

    public override string ToString() => Index is null ? Kind : $"{Kind}:{Index}";
}
