using DigitalRock.Fem;
using DigitalRock.Fem.Gpu;
using DigitalRock.Imaging;

namespace DigitalRock.Hardware;

/// <summary>Something that can compute here, or would if it had no fault.</summary>
/// <param name="Name">As <c>--device</c> takes it.</param>
/// <param name="Description">What it is.</param>
/// <param name="MemoryBytes">The memory that a solve may use on it.</param>
/// <param name="Fault">Why it cannot be used.</param>
internal sealed record DeviceInfo(string Name, string Description, long MemoryBytes, string? Fault = null);

/// <summary>From a request to a device. One that was asked for and is missing is an error.</summary>
internal static class Devices
{
    public const string Auto = "auto", Cpu = "cpu", Cuda = "cuda", OpenCl = "opencl";

    /// <summary>Why a kind of device is absent.</summary>
    public static IEnumerable<string> Absences =>
        new[] { Cuda, OpenCl }.Where(kind => DriverOf(kind).Devices.Count == 0).Select(kind => $"No {kind} device: {DriverOf(kind).Absence}.");

    public static string CpuDescription => $"{Environment.ProcessorCount} threads, {new CpuDevice().VectorBits}-bit vectors";

    public static IReadOnlyList<DeviceInfo> List() =>
    [
        new(Cpu, CpuDescription, MemoryLimit.Bytes),
        .. Driver.Cuda.Devices.Concat(Driver.OpenCl.Devices)
            .Select(gpu => new DeviceInfo(gpu.Name, gpu.Description, gpu.MemoryBytes, gpu.KnownFault)),
    ];

    /// <summary>The best device that answers a request, for work of no great size.</summary>
    public static IDevice Open(string request) => For(DeviceRequest.Parse(request), GridSize.Cube(1));

    /// <summary>The first GPU that answers a request and works; null if it means the CPU. To have only broken ones is an error.</summary>
    public static GpuDevice? WorkingGpu(DeviceRequest request) => Candidates(request) is [var first, ..] candidates
        ? candidates.FirstOrDefault(gpu => gpu.Fault is null) ?? throw first.Refusal()
        : request.Kind == Auto && Driver.Cuda.IsBroken
            ? throw new InputException($"CUDA cannot be used: {Driver.Cuda.Absence}. --device cpu always works.")
            : null;

    /// <summary>
    /// The device that solves a mesh. Where none that was named has room, it is the first that works,
    /// which the check of memory then refuses with a crop that fits.
    /// </summary>
    public static IDevice For(DeviceRequest request, GridSize mesh) =>
        (request.Kind, Candidates(request).FirstOrDefault(gpu => gpu.WhyNot(mesh, request.KeepsDisplacement) is null)) switch
        {
            (Auto or Cpu, null) => new CpuDevice(),
            (Auto, var gpu) => new AutoDevice(gpu),
            (_, var gpu) => gpu ?? WorkingGpu(request)!,
        };

    /// <summary>The same for a mesh at hand. One that ranks share is solved on their processors.</summary>
    public static IDevice For(DeviceRequest request, VoxelMesh mesh) =>
        mesh.Labels.Ranks is { } ranks ? new CpuDevice { Ranks = ranks } : For(request, mesh.Size);

    /// <summary>The names of all GPUs that could solve a mesh. A sweep spreads its runs over them.</summary>
    public static string[] GpusFor(DeviceRequest request, GridSize mesh) =>
        [.. Candidates(request).Where(gpu => gpu.WhyNot(mesh, request.KeepsDisplacement) is null).Select(gpu => gpu.Name)];

    /// <summary>Whether a GPU that <see cref="GpusFor"/> gave to <c>auto</c> has failed since, so that its run is to choose again.</summary>
    public static bool HasFailedAuto(string request, string gpuName) =>
        DeviceRequest.Parse(request).Kind == Auto && Candidates(DeviceRequest.Parse(gpuName))[0].Fault is not null;

    /// <summary>The memory of this process that a solve on the device takes.</summary>
    public static long HostBytes(DeviceRequest request, IDevice device, GridSize mesh, Precision precision) =>
        ((device as AutoDevice)?.Gpu ?? device) is GpuDevice gpu
            ? gpu.IsIntegrated ? GpuDevice.BytesNeeded(mesh, request.KeepsDisplacement) : 0
            : device.BytesNeeded(mesh, precision) + (request.KeepsDisplacement ? precision.BytesToKeepDisplacement(mesh) : 0);

    /// <summary>Refuses a named GPU that has no room for the mesh of a crop, and names a crop that fits.</summary>
    public static void RequireRoom(DeviceRequest request, IDevice device, Box crop, Func<GridSize, GridSize> meshOf)
    {
        long Needed(GridSize size) => GpuDevice.BytesNeeded(meshOf(size), request.KeepsDisplacement);
        if (device is GpuDevice gpu)
            MemoryLimit.Require($"On {gpu.Name}, solving", crop, Needed, gpu.Room(Needed(crop.Size)));
    }

    /// <summary>Why <c>auto</c> solved on the CPU, on a machine that has a GPU.</summary>
    public static IEnumerable<string> Notes(DeviceRequest request, GridSize mesh, IDevice used) => used switch
    {
        AutoDevice { WhyCpu: { } reason } auto => [$"{auto.Gpu.Name} was passed over: {reason}."],
        CpuDevice when request.Kind == Auto => Candidates(request)
            .Select(gpu => $"{gpu.Name} was passed over: {gpu.WhyNot(mesh, request.KeepsDisplacement)}.")
            .Concat(Driver.Cuda.IsBroken ? [$"CUDA was passed over: {Driver.Cuda.Absence}."] : []),
        _ => [],
    };

    private static GpuDevice[] Candidates(DeviceRequest request)
    {
        var (kind, index) = request;
        if (kind == Cpu)
            return [];
        if (kind == Auto)
            return [.. new[] { Driver.Cuda, Driver.OpenCl }.Where(driver => driver.HasGpu)
                .SelectMany(driver => driver.Devices).Where(gpu => gpu.IsAutomatic)];

        var all = DriverOf(kind).Devices;
        GpuDevice[] named = index is null
            ? [.. all.Where(gpu => gpu.IsAutomatic || !all.Any(other => other.IsAutomatic))]
            : [.. all.Where(gpu => gpu.Name == $"{kind}:{index}")];
        string reason = all.Count == 0 ? DriverOf(kind).Absence : $"the driver offers {string.Join(", ", all.Select(gpu => gpu.Name))}";
        return named.Length > 0 ? named : throw new InputException(
            $"There is no device '{request}' here: {reason}. `digitalrock devices` lists those there are; --device cpu always works.");
    }

    private static Driver DriverOf(string kind) => kind == Cuda ? Driver.Cuda : Driver.OpenCl;
}
