namespace DigitalRock.Tests;

public sealed class FloorTests
{
    // The folders of the main project that lie above the stages, from the lowest up.
    private static readonly string[] Upper = ["Jobs", "Results", "Reports", "Workflows", "Inspecting", "Sweeps", "Studies", "Trends"];

    [Fact]
    public void No_folder_or_project_lies_on_a_circle()
    {
        var below = CompiledCode.Uses.ToLookup(use => use.From, use => use.To);
        HashSet<string> Reached(string folder, HashSet<string> seen) =>
            below[folder].Where(seen.Add).Aggregate(seen, (_, next) => Reached(next, seen));
        var circles = CompiledCode.Uses.GroupBy(use => (use.From, use.To)).Where(uses => Reached(uses.Key.To, []).Contains(uses.Key.From));

        Assert.Contains("DigitalRock.Core", Reached("DigitalRock.Cli/Commands", []));
        Assert.False(circles.Any(), string.Join('\n', circles.Select(uses =>
            $"{uses.Key.From} uses {uses.Key.To}: {string.Join(", ", uses.Take(5).Select(use => $"{use.User.Split('.')[^1]} > {use.Used.Split('.')[^1]}"))}")));
    }

    [Fact]
    public void Each_floor_uses_only_those_below_it()
    {
        static int Floor(string folder) => folder.Split('/') switch
        {
            ["DigitalRock.Cli", ..] => int.MaxValue,
            ["DigitalRock", var name, ..] => Array.IndexOf(Upper, name) + 1,
            _ => -1,
        };
        Assert.DoesNotContain(CompiledCode.Uses, use => Floor(use.From) < Floor(use.To));
    }

    [Fact]
    public void Reports_know_no_job() => Assert.DoesNotContain(CompiledCode.Uses, use =>
        use.From.StartsWith("DigitalRock/Reports", StringComparison.Ordinal) && use.To == "DigitalRock/Jobs");

    [Theory]
    [InlineData("DigitalRock.Tables", "Core")]
    [InlineData("DigitalRock.Charts", "Core Tables")]
    [InlineData("DigitalRock.Models", "Charts Core Physics Tables")]
    public void Tables_charts_and_models_know_nothing_of_scans(string project, string allowed) => Assert.Equal(
        allowed.Split(' ').Select(name => $"DigitalRock.{name}"),
        CompiledCode.Uses.Where(use => use.From.Split('/')[0] == project).Select(use => use.To.Split('/')[0]).Except([project]).Order());

    [Fact]
    public void The_command_line_neither_reads_scans_nor_solves_nor_writes_files() => Assert.DoesNotContain(CompiledCode.Uses, use =>
        use.From.StartsWith("DigitalRock.Cli", StringComparison.Ordinal)
        && use.Used.Split('.')[^1] is "Scan" or "Segmenter" or "Homogenizer" or "VoxelMesh" or "AtomicFile" or "OutputFolder");
}
