// A stand-in for libcuda.so.1, with the calls that ILGPU makes. SIMULATED_GPUS describes the machine:
//     "CUDA_VERSION FAULT CAPABILITY:MEGABYTES..."   such as   "12040 none 80:40000 90:80000"
// The fault is none, init (the driver does not start), busy (no context is given out), wrong (kernels do nothing), taken (half of
// the memory that is called free cannot be had), integrated (the memory is the host's), lost (in the second solve, the first being the
// self-test, calls begin to fail for good) or garbled (from then on, it returns NaN). With -DSTUB it is the toolkit's stub.
#include "ptx.h"

namespace {
enum { Success = 0, OutOfMemory = 2, StubLibrary = 34, DevicesUnavailable = 46, NoDevice = 100, LaunchFailed = 719, DriverMismatch = 803 };

struct Gpu {
    int capability;
    size_t total, used = 0;
    Allocations allocations;
};

struct Module {
    Gpu* gpu;
    Kernel kernel;
};

int version;
std::string fault;
std::vector<Gpu> gpus;
thread_local Gpu* bound;
int streams, lateLaunches;

bool has(const char* lateFault) { return fault == lateFault && lateLaunches > 30; }
int status() { return has("lost") ? LaunchFailed : Success; }

Gpu& current() {
    require(bound, "this thread has no context");
    return *bound;
}
}

extern "C" {
int cuInit(unsigned) {
#ifdef STUB
    return StubLibrary;
#endif
    if (version == 0) {
        std::istringstream machine(getenv("SIMULATED_GPUS"));
        machine >> version >> fault;
        const char* visible = getenv("CUDA_VISIBLE_DEVICES");
        char colon, number = '0';
        for (Gpu gpu; machine >> gpu.capability >> colon >> gpu.total; number++)
            if (gpu.total *= 1000000; !visible || strchr(visible, number))
                gpus.push_back(gpu);
    }
    return fault == "init" ? DriverMismatch : gpus.empty() ? NoDevice : Success;
}

int cuGetErrorString(int error, const char** text) {
    *text = error == DriverMismatch ? "driver mismatch" : error == OutOfMemory ? "out of memory"
        : error == LaunchFailed ? "unspecified launch failure" : "device is busy";
    return Success;
}

int cuDeviceGetAttribute(int* value, int attribute, int device) {
    enum { WarpSize = 10, Integrated = 18, PciBus = 33, Major = 75, Minor = 76 };
    if (attribute == Integrated)
        return *value = fault == "integrated", Success;
    int capability = gpus[device].capability;
    *value = attribute == Major ? capability / 10 : attribute == Minor ? capability % 10 : attribute == PciBus ? device : attribute == WarpSize ? 32 : 49152;
    return Success;
}

int cuDriverGetVersion(int* value) { return *value = version, Success; }
int cuDeviceGetCount(int* count) { return *count = gpus.size(), Success; }
int cuDeviceGet(int* device, int ordinal) { return *device = ordinal, Success; }
int cuDeviceGetName(char* name, int length, int) { return snprintf(name, length, "Simulated GPU"), Success; }
int cuDeviceTotalMem_v2(size_t* bytes, int device) { return *bytes = gpus[device].total, Success; }
int cuCtxCreate_v2(Gpu** context, unsigned, int device) { return fault == "busy" ? DevicesUnavailable : (*context = bound = &gpus[device], Success); }
int cuCtxSetCurrent(Gpu* context) { return bound = context, Success; }
int cuCtxDestroy_v2(Gpu*) { return Success; }
int cuCtxGetCacheConfig(int* config) { return *config = 0, Success; }
int cuCtxGetSharedMemConfig(int* config) { return *config = 0, Success; }
int cuStreamCreate(Gpu** stream, unsigned) { return streams++, *stream = &current(), status(); }
int cuStreamSynchronize(Gpu*) { return status(); }
int cuStreamDestroy_v2(Gpu*) { return status(); }
int cuMemGetInfo_v2(size_t* free, size_t* total) { return *total = current().total, *free = *total - current().used, Success; }
int cuMemcpyAsync(void* to, const void* from, size_t bytes, Gpu*) { return has("garbled") ? memset(to, -1, bytes) : memcpy(to, from, bytes), status(); }
int cuMemsetD8Async(void* to, unsigned char value, size_t bytes, Gpu*) { return memset(to, value, bytes), Success; }

// New memory reads as NaN, so that a kernel which relies on it cannot go unnoticed.
int cuMemAlloc_v2(void** memory, size_t bytes) {
    if (current().used + bytes > current().total / (fault == "taken" ? 2 : 1) || posix_memalign(memory, 256, bytes) != 0)
        return OutOfMemory;
    current().used += current().allocations[Word(memset(*memory, -1, bytes))] = bytes;
    return Success;
}

int cuMemFree_v2(void* memory) {
    // As in the real driver. ILGPU's finalizer frees the null pointer of an allocation that failed.
    if (!memory) return Success;
    current().used -= current().allocations.extract(Word(memory)).mapped();
    return free(memory), status();
}

int cuModuleLoadDataEx(Module** module, const char* ptx, unsigned, void*, void*) { return *module = new Module{&current(), Kernel(ptx)}, Success; }
int cuModuleGetFunction(Module** function, Module* module, const char*) { return *function = module, Success; }
int cuModuleUnload(Module* module) { return delete module, Success; }

int cuLaunchKernel(Module* function, int gx, int gy, int gz, int bx, int by, int bz, unsigned, Gpu* stream, void**, void** extra) {
    require(function->gpu == &current() && stream == &current(), "a launch in another GPU's context");
    int grid[] = {gx, gy, gz}, block[] = {bx, by, bz};
    lateLaunches += streams > 1;
    if (fault != "wrong")
        function->kernel.launch(grid, block, (char*)extra[1], *(size_t*)extra[3], current().allocations);
    return status();
}
}
