using DigitalRock.Fem;
using DigitalRock.Hardware;
using DigitalRock.Imaging;
using DigitalRock.Validation;

namespace DigitalRock.Workflows;

/// <summary>The work of <c>devices --check</c>.</summary>
internal static class DeviceRun
{
    /// <summary>The check of a GPU on a grain pack of that size, and what the GPU is.</summary>
    public static (DeviceCheck Result, string Description) Check(DeviceRequest request, GridSize voxels, Work work)
    {
        var device = Devices.RequireGpu(request);
        return (device.WhyNot(voxels)
            ?? (new CpuDevice().BytesNeeded(voxels) > MemoryLimit.Bytes ? "the CPU has too little memory" : null)) is { } reason
            ? throw new InputException($"{device.Name} cannot be checked on {voxels} voxels: {reason}. Give a smaller --size.")
            : (DeviceCheck.Run(device, DeviceCheck.Rock(voxels, work), work), device.Description);
    }
}
