namespace DigitalRock.Tests;

/// <summary>Which label is the pore is never guessed without a word.</summary>
public sealed class LabelTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(0, 255, new string[0])]
    [InlineData(1, 0, new[] { "--phase", "1:pore" })]
    [InlineData(255, 0, new[] { "--phase", "255:pore" })]
    [InlineData(1, 2, new[] { "--phase", "1:pore" })]
    [InlineData(7, 3, new[] { "--phase", "7:pore", "--phase", "3:K=37,G=44,rho=2.65" })]
    public void The_same_rock_under_other_labels_has_the_same_stiffness(int pore, int solid, string[] flags)
    {
        var plain = CliRun.Result("upscale", scratch.Pack());
        var relabelled = CliRun.Result(["upscale", scratch.Pack(pore, solid), .. flags]);

        Assert.Equal(plain.GetProperty("stiffness_gpa").ToString(), relabelled.GetProperty("stiffness_gpa").ToString());
        Assert.Equal(plain.Value("vp_km_s"), relabelled.Value("vp_km_s"), 1e-12);
        Assert.Empty(relabelled.WarningsText());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(255)]
    public void Pore_stored_as_the_bright_label_draws_a_warning_that_names_the_flag(int pore)
    {
        var run = CliRun.Of("upscale", scratch.Pack(pore, solid: 0));
        Assert.Contains($"--phase {pore}:pore", run.Error);
        Assert.Matches(@"0\s+(79|80)\.\d\d%\s+pore", run.Output);
    }

    [Fact]
    public void Labels_1_and_2_are_refused_with_their_shares() =>
        Assert.Matches(@"(?s)labels 1 \(25%\), 2 \(75%\).*--phase 1:pore", CliRun.Refusal("upscale", scratch.Raw(GridSize.Cube(12), (x, _, _) => x < 3 ? 1 : 2)));

    [Theory]
    [InlineData("1:calcite", "No material is given for label 2 (50%), so quartz")]
    [InlineData("2:pore", "Label 0 is taken as solid")]
    [InlineData("9:calcite", "label 9, which no voxel has")]
    public void A_third_label_is_not_settled_silently(string phase, string expected)
    {
        string rock = scratch.Raw(GridSize.Cube(12), (x, _, _) => Math.Min(x / 3, 2));
        Assert.Contains(expected, CliRun.Result("upscale", rock, "--phase", phase).WarningsText());
    }

    [Fact]
    public void Quartz_by_default_is_said_and_the_label_table_is_printed()
    {
        var run = CliRun.Of("upscale", scratch.Pack());
        Assert.Contains("taken as quartz (K 37, G 44 GPa)", run.Error);
        Assert.Matches(@"1\s+(79|80)\.\d\d%\s+quartz\s+37.00\s+44.00\s+2.65", run.Output);
    }

    [Theory]
    [InlineData("calcite", "LABEL:MATERIAL")]
    [InlineData("256:calcite", "from 0 to 255")]
    [InlineData("1:clay 1:quartz", "two materials")]
    public void A_faulty_phase_is_refused_before_the_scan_is_opened(string phases, string expected) =>
        Assert.Contains(expected, CliRun.Refusal(["upscale", "absent.tif", .. phases.Split(' ').Select(phase => $"--phase={phase}")]));
}
