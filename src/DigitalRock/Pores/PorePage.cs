using DigitalRock.Charts;
using DigitalRock.Imaging;
using DigitalRock.Tables;

namespace DigitalRock.Pores;

/// <summary>The tables, plots and page of <c>pores</c>.</summary>
internal static class PorePage
{
    public static string Write(string folder, string scanName, PoreResult result, byte[] poresPng, byte[] grainsPng, Drawing rock)
    {
        Json.Write(Path.Combine(folder, "pores.json"), result);
        WriteTable(Path.Combine(folder, "pores.csv"), result.Pores);
        WriteTable(Path.Combine(folder, "grains.csv"), result.Grains);

        string unit = Unit(result);
        Body[] pores = [.. result.Pores.Where(body => body.ShowsItsShape)],
            grains = [.. result.Grains.Where(body => body.ShowsItsShape)];
        var summary = Summary(result);
        var page = new Page($"Pores and grains of {scanName}", $"{result.Size} voxels")
            .Warnings(result.Warnings)
            .Beside(left => left.Drawings(rock), right => right
                .Facts(Facts(result).Select(fact => (fact[0], (string?)fact[1])))
                .Table(summary))
            .Note("Averages and plots leave out bodies that a face of the volume cuts, and those under "
                + $"{Body.LeastVoxelsForShape} voxels. pores.csv and grains.csv list every body.")
            .Pictures(new Picture("Pores", poresPng, "The middle slice in z, with one colour for each pore."),
                new Picture("Grains", grainsPng));
        if (pores.Length > 0)
        {
            var orientation = Shares("pore-orientation", "Pore orientation", "|cos| of the angle from the short axis to z",
                pores, 0, 1, 10, pore => pore.ShortAxis[2]);
            page.Section("Pores").Plots(
                Sizes("pore", unit, pores),
                Shares("pore-aspect-ratios", "Pore shape", "Aspect ratio", pores, 0, 1, 20, pore => pore.AspectRatio),
                orientation with { Caption = "Level for pores that lie at random; piled up at 1 for pores that lie flat in the xy plane." },
                new Chart("pore-shape-and-size", "Shape against size", new Axis($"Diameter ({unit})") { Log = true },
                    new Axis("Aspect ratio") { Min = 0, Max = 1 },
                    [Series.Points("Pores", pores.Select(pore => pore.Diameter), pores.Select(pore => pore.AspectRatio))]));
        }
        if (grains.Length > 0)
            page.Section("Grains").Plots(Sizes("grain", unit, grains), Coordination(grains));
        if (result.Elastic is { } elastic)
            page.Section("The shape that fits the moduli").Text(Comparison(result, elastic))
                .Plots(ModuliAgainstShape(result, elastic));
        return page.Write(folder, "pores.html");
    }

    public static string[][] Facts(PoreResult result) =>
    [
        ["Porosity", Show.Fixed(result.Porosity, 4)],
        ["Connected porosity", Show.Fixed(result.ConnectedPorosity, 4)],
        ["Isolated porosity", Show.Fixed(result.IsolatedPorosity, 4)],
        ["Specific surface", result.SpecificSurfacePerUm is { } perUm
            ? $"{Show.Number(perUm)} per µm"
            : $"{Show.Number(result.SpecificSurfacePerVoxel)} per voxel"],
    ];

    public static string[][] Summary(PoreResult result)
    {
        string[] Row(string name, Func<BodySummary, string> cell) => [name, cell(result.PoreSummary), cell(result.GrainSummary)];
        return
        [
            ["", "Pores", "Grains"],
            Row("Count", bodies => Show.Count(bodies.Count)),
            Row("Whole and large enough to measure", bodies => Show.Count(bodies.Measured)),
            Row($"Median diameter by volume ({Unit(result)})",
                bodies => Show.Number(bodies.MedianDiameterUm ?? bodies.MedianDiameterVoxels)),
            Row("Mean aspect ratio", bodies => Show.Fixed(bodies.MeanAspectRatio, 3)),
            Row("Mean aspect ratio by volume", bodies => Show.Fixed(bodies.VolumeWeightedAspectRatio, 3)),
            Row("Mean coordination", bodies => Show.Fixed(bodies.MeanCoordination, 2)),
        ];
    }

    public static string Comparison(PoreResult result, ElasticShape elastic)
    {
        static string Fit(double aspectRatio) =>
            double.IsNaN(aspectRatio) ? "no aspect ratio" : $"an aspect ratio of {Show.Number(aspectRatio, 2)}";
        var (bulk, shear) = elastic.Computed;
        return $"In the self-consistent model with oblate pores, {Fit(elastic.BulkAspectRatio)} fits the scan's K of "
            + $"{Show.Number(bulk)} GPa, and {Fit(elastic.ShearAspectRatio)} its G of {Show.Number(shear)} GPa."
            + (result.PoreSummary.VolumeWeightedAspectRatio is { } measured
                ? $" Its pores measure {Show.Number(measured, 2)} by volume."
                : "");
    }

    /// <summary>The middle slice, with a light colour for each body on black.</summary>
    public static byte[] Slice(Bodies bodies)
    {
        var size = bodies.Grid.Size;
        byte[] pixels = new byte[3 * size.PlaneCount];
        for (int i = 0; i < pixels.Length; i++)
            if (bodies[i / 3 % size.X, i / 3 / size.X, size.Z / 2] is var number and not 0)
                pixels[i] = (byte)(96 + (((uint)number * 2654435761u >> (8 + (8 * (i % 3)))) % 160));
        return PngWriter.Rgb(size.X, size.Y, pixels);
    }

    private static string Unit(PoreResult result) => result.VoxelSizeUm is null ? "voxels" : "µm";

    private static Chart Sizes(string kind, string unit, Body[] bodies) =>
        Shares($"{kind}-sizes", $"Sizes of {kind}s", $"Diameter of the equal sphere ({unit})", bodies, 0,
            1.05 * bodies[0].Diameter, 20, body => body.Diameter);

    private static Chart Shares(
        string name, string title, string label, Body[] bodies, double from, double to, int bins, Func<Body, double> value)
    {
        double width = (to - from) / bins, total = bodies.Sum(body => body.VolumeVoxels);
        var inBin = bodies.ToLookup(body => Math.Min((int)((value(body) - from) / width), bins - 1));
        var shares = Enumerable.Range(0, bins).Select(bin => 100 * inBin[bin].Sum(body => body.VolumeVoxels) / total);
        return new Chart(name, title, label, "Share of their volume (%)",
            [Series.Histogram("Share", Enumerable.Range(0, bins + 1).Select(edge => from + (edge * width)), shares)]);
    }

    private static Chart Coordination(Body[] grains)
    {
        var having = grains.ToLookup(grain => grain.Coordination);
        int[] numbers = [.. Enumerable.Range(0, grains.Max(grain => grain.Coordination) + 2)];
        return new Chart("grain-coordination", "Coordination", new Axis("Grains touched") { Whole = true },
            new Axis("Grains") { Whole = true },
            [Series.Histogram("Grains", numbers.Select(n => n - 0.5), numbers[..^1].Select(n => (double)having[n].Count()))]);
    }

    private static Chart ModuliAgainstShape(PoreResult result, ElasticShape elastic) =>
        new("moduli-against-pore-shape", "Self-consistent moduli against pore shape", "Aspect ratio of the pores",
            "Modulus (GPa)",
        [
            Series.Curve("K", 0.01, 1, aspectRatio => elastic.WithPores(aspectRatio).BulkGpa) with { Ink = Ink.Blue },
            Series.Curve("G", 0.01, 1, aspectRatio => elastic.WithPores(aspectRatio).ShearGpa) with { Ink = Ink.Orange },
        ])
        {
            Marks =
            [
                Mark.AtY("K of the scan", elastic.Computed.BulkGpa) with { Ink = Ink.Blue },
                Mark.AtY("G of the scan", elastic.Computed.ShearGpa) with { Ink = Ink.Orange },
                Mark.AtX("Measured, by volume", result.PoreSummary.VolumeWeightedAspectRatio ?? double.NaN),
            ],
            Caption = "Pores between grains are concave and joined, "
                + "so they soften a rock more than spheroids of their measured shape.",
        };

    private static void WriteTable(string path, Body[] bodies) => Csv.Write(
        path,
        [
            "volume_voxels", "volume_um3", "diameter_voxels", "diameter_um", "aspect_ratio",
            "short_voxels", "middle_voxels", "long_voxels",
            "centre_x_voxels", "centre_y_voxels", "centre_z_voxels", "short_axis_x", "short_axis_y", "short_axis_z",
            "long_axis_x", "long_axis_y", "long_axis_z", "coordination", "cut_by_face",
        ],
        bodies.Select(body => (object?[])
        [
            body.VolumeVoxels, body.VolumeUm3, body.DiameterVoxels, body.DiameterUm, body.AspectRatio, .. body.AxesVoxels,
            .. body.CentreVoxels, .. body.ShortAxis, .. body.LongAxis, body.Coordination, body.CutByFace,
        ]));
}
