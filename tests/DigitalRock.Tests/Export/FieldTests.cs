using System.Text.Json;
using DigitalRock.Imaging;

namespace DigitalRock.Tests;

public sealed class FieldTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    // The mean stress is C·ε, and by Hill's lemma the mean energy is half of its product with ε.
    [Theory]
    [InlineData("zz", 2, 2, -1)]
    [InlineData("yz", 3, 4, 1)]
    [InlineData("xy", 5, 3, 1)]
    public void VTK_reads_fields_whose_means_are_those_of_the_stiffness(string load, int voigt, int vtkComponent, int sign)
    {
        VolumeWriter.Write(scratch["rock.tif"], Synthetic.Grains(new GridSize(26, 22, 18), 0.2, 9, 3));
        var result = CliRun.Result(
            "upscale", scratch["rock.tif"], "--fields", "--field-load", load, "--tol", "1e-5", "--out", scratch["out"]);
        double modulusGpa = result.GetProperty("stiffness_gpa")[voigt][voigt].GetDouble();

        double[] means = Read($"cells('stress_mpa')[..., {vtkComponent}].mean(), cells('energy_density_j_m3').mean(), "
            + "cells('stress_concentration').mean()");

        Assert.Equal(1, means[0] / (sign * modulusGpa), 1e-3);
        Assert.Equal(1, means[1] / (modulusGpa * 1e9 * 1e-6 / 2), 1e-3);
        Assert.Equal(1, means[2], 1e-3);
        Assert.Contains("Stress concentration at", File.ReadAllText(scratch["out/report.html"]));
    }

    [Fact]
    public void Layers_in_series_share_the_stress_and_divide_the_shortening()
    {
        VolumeWriter.Write(scratch["rock.tif"], LabelVolume.From(new GridSize(8, 3, 2), (x, _, _) => x < 2 ? 1 : 2));
        CliRun.Result(
            "upscale", scratch["rock.tif"], "--phase", "1:K=30,G=30", "--phase", "2:K=10,G=3", "--voxel-size", "5", "--tol",
                "1e-6",
            "--fields", "--field-load", "xx", "--out", scratch["out"]);

        double[] found = Read("""
            cells('strain')[1, 2, 0, 0], cells('strain')[0, 1, 7, 0], nodes[1, 1, 2, 0], nodes[2, 3, 8, 0], cells('stress_concentration').min(), image.GetBounds()[1]
            """);

        // The P-wave moduli are 70 and 14 GPa, which gives 17.5 in series.
        Assert.Equal(
            [-0.25e-3, -1.25e-3, -2.5e-3, -40e-3, 1, 40], found, (expected, actual) => Math.Abs((actual / expected) - 1) < 1e-3);
    }

    // Layers share the strains in their plane, and the stresses across it.
    [Theory]
    [InlineData("mixed", "-2e-3,1e-3,5e-4,3e-4,-6e-4,8e-4")]
    [InlineData("periodic", "-2e-3,4e-4,-3e-4,4e-4,1e-3,1.5e-4,-3e-4,1.5e-4,5e-4")]
    public void Layers_under_any_mean_strain_have_the_fields_of_theory(string boundary, string strain)
    {
        VolumeWriter.Write(scratch["rock.tif"], LabelVolume.From(new GridSize(8, 3, 2), (x, _, _) => x < 2 ? 1 : 2));
        CliRun.Result("upscale", scratch["rock.tif"], "--phase", "1:K=30,G=30", "--phase", "2:K=10,G=3", "--tol", "1e-6", "--bc", boundary,
            "--fields", "--field-strain", strain, "--out", scratch["out"]);

        double[] found = Read("*cells('stress_mpa')[1, 2, 0], nodes[0, 0, 8, 1] - nodes[0, 0, 0, 1]");

        // The stiff quarter has λ = 10 and G = 30 GPa, and the rest 8 and 3. Strains are in thousandths.
        double across = 17.5 * (-2 + (1.5 * ((0.25 * 10 / 70) + (0.75 * 8 / 14)))), dilatation = ((across - 15) / 70) + 1.5;
        double shear = 1 / ((0.25 / 30) + (0.75 / 3));
        Assert.Equal([across, (10 * dilatation) + 60, (10 * dilatation) + 30, 0.8 * shear, 0.3 * 30, -0.6 * shear], found[..6],
            (expected, actual) => Math.Abs((actual / expected) - 1) < 1e-3);
        Assert.Equal(8 * 4e-4, found[6], 1e-6);
    }

    [Fact]
    public void The_mean_stress_under_any_strain_is_the_stiffness_times_it()
    {
        double[] strain = [1e-3, -2e-3, 0, 4e-4, 0, -1e-3];
        var rock = Synthetic.Grains(new GridSize(16, 14, 12), 0.2, 8, 3).AsVolume().ToModel().Solve(BoundaryCondition.Periodic, 1e-6);

        var fields = rock.WriteFields(scratch.Folder, strain);

        Assert.Equal(rock.StiffnessGpa.ToRows().Select(row => 1000 * row.Zip(strain, (entry, each) => entry * each).Sum()), fields.MeanStressMpa,
            (expected, actual) => Math.Abs(actual - expected) < 0.02);
    }

    [Theory]
    [InlineData("0,0,1e-3", "six numbers")]
    [InlineData("0,0,x,0,0,0", "six numbers")]
    [InlineData("0,0,0,0,0,0", "largest entry")]
    [InlineData("0,0,5,0,0,0", "0.1% as 0.001")]
    [InlineData("0,1e-3,0,0,0,0,0,0,0", "not symmetric")]
    public void A_strain_that_is_none_is_refused(string strain, string message) =>
        Assert.Contains(message, CliRun.Refusal("upscale", "absent.tif", "--fields", "--field-strain", strain));

    [Fact]
    public void Fields_with_no_folder_or_past_the_allowed_size_are_refused()
    {
        VolumeWriter.Write(scratch["rock.tif"], Synthetic.Cavity(GridSize.Cube(30), 5));

        Assert.Contains("--out", CliRun.Refusal("upscale", scratch["rock.tif"], "--fields"));
        Assert.Contains("2 MB",
            CliRun.Refusal("upscale", scratch["rock.tif"], "--fields", "--out", scratch["out"], "--max-export-gb", "0.001"));
    }

    private double[] Read(string values) => JsonSerializer.Deserialize<double[]>(Needs.Python("vtkmodules.vtkIOXML, vtkmodules.util.numpy_support", $"""
        reader = vtkmodules.vtkIOXML.vtkXMLImageDataReader(); reader.SetFileName(sys.argv[1]); reader.Update(); image = reader.GetOutput()
        x, y, z = image.GetDimensions()
        values = vtkmodules.util.numpy_support.vtk_to_numpy
        cells = lambda name: values(image.GetCellData().GetArray(name)).reshape(z - 1, y - 1, x - 1, -1).astype(float)
        nodes = values(image.GetPointData().GetArray('displacement')).reshape(z, y, x, 3)
        print([float(value) for value in ({values})])
        """, scratch["out/fields.vti"]));
}
