using System.Numerics;
using System.Text.RegularExpressions;
using DigitalRock.Imaging;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.PixelFormats;

namespace DigitalRock.Tests;

public sealed class CutAwayTests : IDisposable
{
    private static readonly GridSize Size = new(40, 32, 24);

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_faces_and_the_cut_show_the_voxels_that_lie_there()
    {
        // Calcite in the far half of x, a pore on the floor of the cut, and one in the octant that is cut away.
        static bool Near(Vector3 centre, int x, int y, int z) => Vector3.Distance(centre, new(x, y, z)) < 4;
        string rock = scratch.Raw(Size, (x, y, z) => Near(new(26, 22, 11), x, y, z) || Near(new(39, 31, 23), x, y, z) ? 0 : x < 20 ? 2 : 1);

        CliRun.Result("upscale", rock, "--phase", "1:quartz", "--phase", "2:calcite", "--plug", "keep", "--out", scratch["out"]);

        var at = Picture("out/pictures/cut-away.svg");
        Assert.Equal(["beige", "beige", "orange", "orange", "beige", "blue"], new Vector3[]
        {
            new(40, 8, 6), new(30, 8, 24), new(10, 32, 6), new(10, 8, 24), new(36, 29, 12), new(26.5f, 22.5f, 12),
        }.Select(point => at(point) is var colour && colour.B > colour.R ? "blue" : colour.B < colour.R / 4 ? "orange" : "beige"));
        Assert.Equal(new Rgb24(255, 255, 255), at(new(40, 2, -3)));
    }

    // Layers in series share a stress, so their energies go as 1/(K + 4G/3): here 19/10 and 1/10 of the mean.
    [Fact]
    public void With_fields_the_colours_are_those_of_the_energy_on_the_bar()
    {
        CliRun.Result("upscale", scratch.Raw(Size, (x, _, _) => x < 20 ? 2 : 1), "--phase", "1:K=57,G=57", "--phase", "2:K=3,G=3",
            "--plug", "keep", "--fields", "--field-load", "xx", "--out", scratch["out"]);

        var at = Picture("out/pictures/cut-away.svg");
        using var bar = Images("out/pictures/cut-away.svg")[1];
        double Read(Rgb24 seen) => Math.Pow(10, (2 * (0.5 + Enumerable.Range(0, bar.Width)
            .MinBy(x => Math.Abs(bar[x, 0].R - seen.R) + Math.Abs(bar[x, 0].G - seen.G) + Math.Abs(bar[x, 0].B - seen.B))) / bar.Width) - 1);
        Assert.Equal([1.9, 0.1], [Read(at(new(10, 8, 24))), Read(at(new(30, 8, 24)))],
            (expected, actual) => Math.Abs((actual / expected) - 1) < 0.08);
    }

    [Theory]
    [InlineData("inspect", "out/inspection.html")]
    [InlineData("pores", "out/pores.html")]
    [InlineData("segment", "out.nrrd.preview.html")]
    [InlineData("study subvolumes", "out/report.html")]
    [InlineData("study trend", "out/report.html")]
    public void Every_page_of_a_rock_has_it(string command, string page)
    {
        CliRun.Result([.. command.Split(' '), scratch.Pack(), "--out", scratch[command == "segment" ? "out.nrrd" : "out"]]);

        Assert.Contains("x: 18 voxels", File.ReadAllText(scratch[page]));
    }

    private Image<Rgb24>[] Images(string svg) =>
    [
        .. Regex.Matches(File.ReadAllText(scratch[svg]), "base64,([^\"]+)")
            .Select(match => Image.Load<Rgb24>(Convert.FromBase64String(match.Groups[1].Value))),
    ];

    private Func<Vector3, Rgb24> Picture(string svg)
    {
        var (image, view) = (Images(svg)[0], new BlockView(Size));
        Rgb24 At(Vector2 share) => image[(int)(share.X * image.Width), (int)(share.Y * image.Height)];
        return point => At(view.Project(point) / view.Frame);
    }
}
