using System.Runtime.InteropServices;
using System.Text.Json;
using DigitalRock.Imaging;
using DigitalRock.Inspecting;

namespace DigitalRock.Tests.Inspecting;

public sealed class InspectAndConvertTests : IDisposable
{
    private static readonly GridSize Size = new(40, 30, 20);

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Inspect_gives_the_facts_of_a_layered_rock()
    {
        // A pore layer 5 thick across x cuts the solid there.
        VolumeWriter.Write(scratch["rock.nrrd"], LabelVolume.From(Size, (x, _, _) => x is >= 10 and < 15 ? 0 : 200));
        var result =
            CliRun.Result("inspect", scratch["rock.nrrd"], "--voxel-size", "2.5", "--crop", ":20,:,:", "--out", scratch["look"]);
        Assert.Equal([20, 30, 20], result.GetProperty("size").Deserialize<int[]>());
        Assert.Equal("u8", result.GetProperty("dtype").GetString());
        Assert.Equal([2.5, 0, 200, 150, 0.25],
            new[] { "voxel_size_um", "min", "max", "mean", "porosity" }.Select(key => result.GetProperty(key).GetDouble()));
        Assert.Equal([false, true, true], result.GetProperty("connectivity").GetProperty("solid_spans").Deserialize<bool[]>());
        Assert.Equal(new GridSize(20, 30, 1),
            CliRun.Result("inspect", scratch["look/slice.png"]).GetProperty("size").Deserialize<GridSize>(Json.Options));
        Assert.Contains("data:image/png", File.ReadAllText(scratch["look/inspection.html"]));
    }

    [Fact]
    public void Inspect_shows_the_porosity_that_a_solve_finds()
    {
        VolumeWriter.Write(scratch["grey.tif"], Synthetic.Scan(Synthetic.Grains(Size, 0.3, 12, 1), 0.8, 0.1, 1, SampleType.U16));
        double porosity = CliRun.Result("upscale", scratch["grey.tif"], "--tol", "0.05").GetProperty("porosity").GetDouble();
        string text = CliRun.Of("inspect", scratch["grey.tif"]).Output;
        Assert.Equal(porosity, CliRun.Result("inspect", scratch["grey.tif"]).Value("porosity"), 0.001);
        Assert.Contains("####", text);
    }

    [Theory, InlineData("i8"), InlineData("i16"), InlineData("i32"), InlineData("f32")]
    public void Signed_values_keep_their_sign_and_NaN_is_left_out(string dtype)
    {
        File.WriteAllBytes(scratch["rock.raw"], dtype switch
        {
            "i8" => Bytes<sbyte>(-3, 5, 1, 1),
            "i16" => Bytes<short>(-3, 5, 1, 1),
            "i32" => Bytes(-3, 5, 1, 1),
            _ => Bytes(-3, 5, 1, float.NaN),
        });
        var result = CliRun.Result("inspect", scratch["rock.raw"], "--size", "2x2x1", "--dtype", dtype);
        Assert.Equal([-3, 5, 1], new[] { "min", "max", "mean" }.Select(key => result.GetProperty(key).GetDouble()));
        Assert.Equal(dtype == "f32" ? 1 : 0, result.GetProperty("not_finite").GetInt32());
    }

    [Fact]
    public void A_scan_that_cannot_be_segmented_still_shows_its_facts()
    {
        VolumeWriter.Write(scratch["flat.tif"], LabelVolume.From(Size, (_, _, _) => 77));
        var result = CliRun.Result("inspect", scratch["flat.tif"], "--out", scratch["look"]);
        Assert.Equal(
            (77, JsonValueKind.Null), (result.GetProperty("mean").GetDouble(), result.GetProperty("porosity").ValueKind));
        Assert.Contains("constant", result.GetProperty("warnings")[0].GetString());
    }

    [Fact]
    public void Of_a_large_scan_all_labels_are_counted_and_the_middle_is_segmented()
    {
        // The first slice is pore, far from the middle; so is one column through the middle.
        VolumeWriter.Write(scratch["rock.tif"], LabelVolume.From(Size, (x, y, z) => z == 0 || (x, y) == (22, 15) ? 0 : 1));
        var inspection =
            Inspector.Inspect(new(new Job { Volume = scratch["rock.tif"], Crop = "4:,:,:", Plug = PlugHandling.Keep }), Work.Default, budget: 28_000);
        Assert.Equal(((36 * 30) + 19.0) / (36 * 30 * 20), inspection.Porosity.Value, 1e-12);
        Assert.Equal([false, false, true], inspection.Connectivity.PoreSpans);
        Assert.Contains($"--crop {inspection.SampleCrop}", Assert.Single(inspection.Notes));
    }

    [Fact]
    public void Convert_writes_a_crop_little_endian_with_x_fastest()
    {
        File.WriteAllBytes(scratch["rock.bin"], [99, .. Enumerable.Range(0, 24).SelectMany(i => new byte[] { 1, (byte)i })]);
        CliRun.Result("convert", scratch["rock.bin"], scratch["rock.vti"], "--size", "4x3x2", "--dtype", "uint16", "--endian",
            "big", "--header", "1",
            "--voxel-size", "2", "--slice-spacing", "3");
        var result = CliRun.Result("convert", scratch["rock.vti"], scratch["part.raw"], "--crop", "2:,1:,1:");
        Assert.Equal(Bytes<ushort>(256 + 18, 256 + 19, 256 + 22, 256 + 23), File.ReadAllBytes(scratch["part.raw"]));
        Assert.Equal([2, 2, 3], result.GetProperty("voxel_size_um").Deserialize<double[]>());
        Assert.Contains("pass for cubes", result.GetProperty("warnings")[0].GetString());
        Assert.Contains("--resample", CliRun.Refusal("upscale", scratch["rock.vti"]));
    }

    [Theory]
    [InlineData("rock.raw", "would overwrite")]
    [InlineData("rock.jpg", "End it in one of .tif")]
    public void Convert_neither_harms_its_input_nor_guesses_a_format(string output, string reason)
    {
        string input = scratch.Write("rock.raw", "12345678");
        Assert.Contains(reason, CliRun.Refusal("convert", input, scratch[output], "--crop", ":1,:,:"));
        Assert.Equal("12345678", File.ReadAllText(Assert.Single(Directory.GetFiles(scratch.Folder))));
    }

    private static byte[] Bytes<T>(params T[] numbers) where T : unmanaged => MemoryMarshal.AsBytes(numbers.AsSpan()).ToArray();
}
