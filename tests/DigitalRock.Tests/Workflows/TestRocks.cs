using System.Text.Json;
using DigitalRock.Imaging;

namespace DigitalRock.Tests;

/// <summary>Small volumes on disk, and the numbers of a result.</summary>
internal static class TestRocks
{
    /// <summary>Writes a raw file, x fastest, with its size in its name.</summary>
    public static string Raw(this Scratch scratch, GridSize size, Func<int, int, int, int> valueAt, string name = "rock")
    {
        string path = scratch[$"{name}_{size}.raw"];
        File.WriteAllBytes(path,
            [.. from z in Enumerable.Range(0, size.Z) from y in Enumerable.Range(0, size.Y) from x in Enumerable.Range(0, size.X) select (byte)valueAt(x, y, z)]);
        return path;
    }

    /// <summary>A grain pack of porosity 0.2, with these values for pore and solid.</summary>
    public static string Pack(this Scratch scratch, int pore = 0, int solid = 1, int seed = 1)
    {
        var labels = Synthetic.Grains(new GridSize(18, 15, 13), porosity: 0.2, grainDiameter: 8, seed);
        return scratch.Raw(labels.Size, (x, y, z) => labels[x, y, z] == 0 ? pore : solid, $"pack{pore}-{solid}");
    }

    public static string Sample(string name) => Path.Combine(Needs.Repository, "volumes", name);

    public static double Stiffness(this JsonElement result, int row, int column) => result.GetProperty("stiffness_gpa")[row][column].GetDouble();

    public static string WarningsText(this JsonElement result) => string.Join('\n', result.GetProperty("warnings").EnumerateArray());
}
