using System.Security.Cryptography;
using System.Text;
using DigitalRock.Fem;
using DigitalRock.Hardware;
using DigitalRock.Imaging;
using DigitalRock.Jobs;
using DigitalRock.Workflows;

namespace DigitalRock.Sweeps;

/// <summary>What a file looked like when it was hashed.</summary>
internal sealed record FileStamp(string Path, long Length, DateTime Written)
{
    public static FileStamp Of(string path)
    {
        var file = new FileInfo(path);
        file = file.Exists && file.ResolveLinkTarget(returnFinalTarget: true) is FileInfo target ? target : file;
        return file.Exists ? new(path, file.Length, file.LastWriteTimeUtc) : new(path, -1, default);
    }
}

/// <summary>A file or a scan that a run reads, and its digest as a result gives it.</summary>
internal sealed record Input(string Sha256, IReadOnlyList<FileStamp> Files);

/// <summary>One run of a list, before it starts.</summary>
/// <param name="Job">What to run.</param>
/// <param name="Name">
/// The name of its folder: a digest of the program's version, the options and the inputs' contents, and of no path. A result is
/// therefore found again exactly when none of these has changed, wherever the files have gone.
/// </param>
/// <param name="ScanKey">The same for all runs that can share a loaded and filtered scan.</param>
/// <param name="Size">The voxels to read; none if the scan cannot be opened.</param>
/// <param name="Type">Their type.</param>
/// <param name="Inputs">What it reads and could be read, by the name of its key.</param>
internal sealed record RunPlan(Job Job, string Name, string ScanKey, GridSize Size, SampleType Type, IReadOnlyDictionary<string, Input> Inputs)
{
    /// <summary>Why the inputs cannot be read, if so.</summary>
    public Exception? Fault { get; init; }

    /// <summary>The names of the keys whose files are not there.</summary>
    public IReadOnlyList<string> Absent { get; init; } = [];

    /// <summary>The same for all runs that can share a solve.</summary>
    public object SolveKey => (Describe(Job, key => SolvedScan.DependsOn(key, Job)), Job.Whole);

    /// <summary>The peak memory of the run on the processor, above <see cref="RunMemory.BaseBytes"/>.</summary>
    public long Bytes => BytesOn(new CpuDevice());

    /// <summary>Opens each scan's header and hashes each file, once however many runs use it.</summary>
    public static RunPlan[] Of(IReadOnlyList<Job> jobs, Work work)
    {
        if (jobs.Any(job => job.Mpi))
            throw new InputException("mpi shares one upscale, not a list of runs. Leave it out; sweep --slurm spreads runs.");
        var planner = new Planner(work with { Progress = null });
        return [.. jobs.Select((job, index) =>
        {
            work.Report("plan", (double)index / jobs.Count);
            return planner.Plan(JobKey.WithFullPaths(job with { Out = null, Overwrite = false }));
        })];
    }

    /// <summary>The GPUs here that could take the run, and the memory that it then needs in this process.</summary>
    public (string[] Gpus, long Bytes) Needs()
    {
        try
        {
            var settings = new Settings(Job);
            var mesh = settings.Filter.Binned(Size);
            return Fault is null ? (Devices.GpusFor(settings.Device, mesh), BytesOn(Devices.For(settings.Device, mesh))) : ([], 0);
        }
        catch (InputException)
        {
            return ([], 0); // The run itself meets this again, and records it.
        }
    }

    /// <summary>A result must not be filed under the digest of other contents than it came from.</summary>
    public void RequireUnchangedInputs()
    {
        if (Inputs.Values.SelectMany(input => input.Files).FirstOrDefault(stamp => stamp != FileStamp.Of(stamp.Path)) is { } changed)
            throw new InputException($"{changed.Path} changed while the sweep ran. Run the sweep again.");
    }

    /// <summary>The values of some keys as text, which is the same exactly for jobs that agree in them.</summary>
    public static string Describe(Job job, Func<JobKey, bool> included) =>
        string.Join('\n', JobKey.All.Where(included).SelectMany(key => key.Texts(job).Select(text => $"{key.Name}={TomlEntry.Quote(text)}")));

    private long BytesOn(IDevice device) => Fault is null ? RunMemory.Bytes(new Settings(Job), Size, Type, device) : 0;

    private sealed class Planner(Work work)
    {
        private readonly Dictionary<string, Lazy<OpenedScan>> scans = [];
        private readonly Dictionary<string, Input> inputs = [];

        public RunPlan Plan(Job job)
        {
            string scanKey = Describe(job, key => key.About.Group is JobGroup.None or JobGroup.Scan or JobGroup.Filter);
            var files = InputFiles.Of(job);
            string[] absent = [.. files.Append(new("volume", job.Volume ?? "")).Where(file => !Path.Exists(file.Value)).Select(file => file.Key)];
            Dictionary<string, Input> read = [];
            try
            {
                // Of a missing table, the run itself will tell.
                foreach (var (key, path) in files.ExceptBy(absent, file => file.Key))
                    read[key] = HashFile(path);
                var scan = Open(job);
                read["volume"] = scan.Input;

                // The box of a plug in labels depends on which of them are named, and which are pore.
                var materials = new LabelMaterials(job.Solid, job.Phase);
                scanKey += string.Concat(materials.NamedLabels.Order().Select(label => $"\n{label}:{materials[label].IsPoreSpace}"));
                return new RunPlan(job, NameOf(job, read, scan.Reading), scanKey, scan.Size, scan.Type, read) { Absent = absent };
            }
            catch (Exception fault) when (fault is not OperationCanceledException)
            {
                return new RunPlan(job, NameOf(job, read, ""), scanKey, default, default, read) { Fault = fault, Absent = absent };
            }
        }

        // A file that cannot be read has only its path to go by.
        private static string NameOf(Job job, Dictionary<string, Input> read, string reading) => "run-" + Digest(Encoding.UTF8.GetBytes(string.Join(
            '\n', [Product.Version, Describe(job, key => !read.ContainsKey(key.Name)), reading + job.Whole?.Region,
                .. read.Select(input => $"{input.Key}={input.Value.Sha256}")])));

        private static string Digest(byte[] bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes))[..16];

        private OpenedScan Open(Job job)
        {
            string key = Describe(job, key => key.About.Group is JobGroup.None or JobGroup.Scan);
            // A failure to open the scan is kept for all its runs, so a mistake in this run's other keys must show first.
            var settings = new Settings(job);
            scans.TryAdd(key, new(() =>
            {
                using var scan = settings.OpenScan(work);
                string files = string.Join('\0', scan.Files);
                if (!inputs.TryGetValue(files, out var input))
                {
                    FileStamp[] stamps = [.. scan.Files.Select(FileStamp.Of)];
                    input = new Input(scan.Hash(work) is var hash && hash.Split(':') is ["sha256", var digest] ? digest : hash, stamps);
                    // The other kind of digest covers this crop alone.
                    if (!input.Sha256.Contains(':'))
                        inputs[files] = input;
                }
                // The name of a raw file can give its size, type and byte order, so the same bytes need not be the same voxels.
                string firstPlane = scan.Planes(Box.Whole(scan.Size) with { Z1 = 1 }, work).Select(Digest).First();
                return new OpenedScan(scan.Crop.Size, scan.Type, input, $"{scan.Size} {scan.Type} {scan.VoxelSize} {firstPlane}");
            }));
            return scans[key].Value;
        }

        private Input HashFile(string path)
        {
            var stamp = FileStamp.Of(path);
            return inputs.GetValueOrDefault(path) ?? (inputs[path] = new Input(InputFiles.Sha256(path), [stamp]));
        }

        private sealed record OpenedScan(GridSize Size, SampleType Type, Input Input, string Reading);
    }
}
