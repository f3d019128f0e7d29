namespace DigitalRock.Benchmarks;

/// <summary>What a user's C# program calls in place of each command, on the inputs of <c>benchmarks/commands.py</c>, which times it.</summary>
internal static class PublicCalls
{
    public static object Run(string name) => name switch
    {
        "upscale" => ScanStages.Read("greys.tif").ToModel().Solve(),
        "report" => Upscale.Run(new Job { Volume = "greys.tif", Out = "out" }),
        "labels" => ScanStages.Read("labels.npy").ToModel().Solve(),
        "trend" => Trend.Run([new Job { Volume = "greys.tif" }]),
        "read" => ScanStages.Read("greys.tif"),
        "filter" => ScanStages.Read("greys.tif").Filter(),
        "segment" => ScanStages.Read("greys.tif").Filter().Segment(),
        "lab" => LabAnalysis.Read(new Job { Lab = "lab.csv" }).CompareWith(null),
        "strain" => LabAnalysis.Read(new Job { Lab = "strain.csv", LabPorosity = 0.2 }).CompareWith(null),
        _ => throw new ArgumentException($"There is no call '{name}'.", nameof(name)),
    };
}
