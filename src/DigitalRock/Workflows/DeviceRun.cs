using DigitalRock.Fem;
using DigitalRock.Hardware;
using DigitalRock.Imaging;
using DigitalRock.Validation;

namespace DigitalRock.Workflows;

/// <summary>The work of <c>devices --check</c>.</summary>
internal static class DeviceRun
{
    /// <summary>The check of a GPU, or else of the CPU alone, on a grain pack of that size; and what the device is.</summary>
    public static (DeviceCheck Result, string Description) Check(DeviceRequest request, GridSize voxels, Work work)
    {
        var gpu = Devices.WorkingGpu(request);
        var device = (IDevice?)gpu ?? new CpuDevice();
        return (gpu?.WhyNot(voxels)
            ?? (new CpuDevice().BytesNeeded(voxels) > MemoryLimit.Bytes ? "the CPU has too little memory" : null)) is { } reason
            ? throw new InputException($"{device.Name} cannot be checked on {voxels} voxels: {reason}. Give a smaller --size.")
            : (DeviceCheck.Run(device, DeviceCheck.Rock(voxels, work), work), gpu?.Description ?? Devices.CpuDescription);
    }
}
