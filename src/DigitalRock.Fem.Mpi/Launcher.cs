using System.Globalization;

namespace DigitalRock.Fem.Mpi;

/// <summary>What started this process as one of several, as its environment tells.</summary>
/// <param name="Name">What a user calls it.</param>
/// <param name="Count">How many processes it started; at least, if it does not <see cref="TellsCount"/>.</param>
/// <param name="Libraries">The MPI libraries that can talk to it, the likeliest first.</param>
internal sealed record Launcher(string Name, int Count, IReadOnlyList<string> Libraries)
{
    public const string LibraryVariable = "DIGITALROCK_MPI_LIBRARY";

    private static readonly string[] OpenMpi = ["libmpi.so.40", "libmpi.40.dylib"];
    private static readonly string[] Mpich = ["libmpi.so.12", "libmpich.so.12", "libmpi_cray.so.12", "libmpi_gnu.so.12", "libmpi.12.dylib"];
    private static readonly string[] StandardAbi = ["libmpi_abi.so.1", "libmpi_abi.so"];

    /// <summary>Some launchers tell each process its rank alone.</summary>
    public bool TellsCount { get; private init; }

    /// <summary>The <see cref="Count"/> in words.</summary>
    public string Processes => $"{(TellsCount ? "" : "at least ")}{Count} processes";

    /// <summary>This process's launcher, or null if it was started alone.</summary>
    public static Launcher? Find() => Find(Environment.GetEnvironmentVariable);

    public static Launcher? Find(Func<string, string?> variable)
    {
        int? Number(string name) => int.TryParse(variable(name), CultureInfo.InvariantCulture, out int number) ? number : null;
        string[] Chosen(string[] libraries) => variable(LibraryVariable) is { Length: > 0 } chosen ? [chosen] : [.. libraries, .. StandardAbi];
        Launcher? WithCount(string name, int? count, string[] libraries) =>
            count is null ? null : new(name, count.Value, Chosen(libraries)) { TellsCount = true };
        Launcher? WithRank(string name, int? rank, int? onNode, string[] libraries) =>
            rank is null ? null : new(name, Math.Max(rank.Value + 1, onNode ?? 1), Chosen(libraries));

        string[] either = variable("PMIX_RANK") is null ? [.. Mpich, .. OpenMpi] : [.. OpenMpi, .. Mpich];

        // Slurm comes after those that it may host: in a batch job mpirun starts its daemons through srun, and the ranks inherit their variables.
        return WithCount("Open MPI's mpirun", Number("OMPI_COMM_WORLD_SIZE"), OpenMpi)
            ?? WithCount("MPICH's mpirun or srun --mpi=pmi2", Number("PMI_SIZE"), either)
            ?? WithRank("Cray's mpiexec or aprun", Number("PALS_RANKID") ?? Number("ALPS_APP_PE"), Number("PALS_LOCAL_SIZE"), [.. Mpich, .. OpenMpi])
            ?? WithRank("MPICH's mpirun", Number("PMI_RANK") ?? Number("PMI_ID"), Number("MPI_LOCALNRANKS"), either)
            ?? WithCount("srun", Number("SLURM_STEP_NUM_TASKS"), either)
            ?? WithRank("A PMIx launcher", Number("PMIX_RANK"), null, either);
    }
}
