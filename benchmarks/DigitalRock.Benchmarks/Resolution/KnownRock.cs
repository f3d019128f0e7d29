using System.Globalization;
using DigitalRock.Fem;
using DigitalRock.Imaging;
using DigitalRock.Physics;

namespace DigitalRock.Benchmarks;

/// <summary>A fine labelled volume that stands for a rock, and its true stiffness.</summary>
/// <param name="Name">Its name, which begins with its kind.</param>
/// <param name="Labels">Pore is 0.</param>
/// <param name="Minerals">The names of labels 1 and up.</param>
/// <param name="Energies">The true ε·C·ε of each of the solver's six load cases.</param>
internal sealed record KnownRock(string Name, LabelVolume Labels, string[] Minerals, double[] Energies)
{
    private static readonly SolverOptions Solver = new() { Tolerance = 3e-3 };

    public double Porosity { get; } = (double)Labels.Counts()[0] / Labels.Size.Count;

    public Moduli Truth => new(Energies[0] / 9, ((Energies[1] / 4) + (Energies[2] / 12) + Energies[3..].Sum()) / 5);

    /// <summary>Makes the rock and solves it, unless the folder holds it already.</summary>
    public static KnownRock Cached(string folder, string name, string[] minerals, Func<LabelVolume> make, Work work)
    {
        string voxels = Path.Combine(folder, $"{name}.nrrd"), truth = Path.Combine(folder, $"{name}.txt");
        if (!File.Exists(truth))
        {
            Directory.CreateDirectory(folder);
            var made = make();
            VolumeWriter.Write(voxels, made);
            File.WriteAllLines(truth, TrueEnergies(made, minerals, work).Select(energy => $"{energy}"));
        }
        using var scan = Scan.Open(voxels);
        var (stored, labels) = (scan.Read(work), new LabelVolume(scan.Size));
        work.For(scan.Size.Z, z => stored.Planes[z].CopyTo(labels.Plane(z)));
        return new(name, labels, minerals, [.. File.ReadLines(truth).Select(line => double.Parse(line, CultureInfo.InvariantCulture))]);
    }

    public static double Energy(Stiffness stiffness, double[] strain) =>
        Voigt.Dot([.. stiffness.ToRows().Select(row => Voigt.Dot(row, strain))], strain);

    // Halving the elements removes half of their error.
    private static double[] TrueEnergies(LabelVolume labels, string[] minerals, Work work)
    {
        Moduli[] materials = [default, .. minerals.Select(name => Material.Parse(name).Moduli)];
        Stiffness Solve(LabelVolume voxels) => Homogenizer.Solve(new VoxelMesh(voxels, materials), Solver, new CpuDevice(), work).Stiffness;
        var doubled = new GridSize(2 * labels.Size.X, 2 * labels.Size.Y, 2 * labels.Size.Z);
        var (plain, cut) = (Solve(labels), Solve(LabelVolume.From(doubled, (x, y, z) => labels[x / 2, y / 2, z / 2])));
        return [.. Homogenizer.Strains.Select(strain => Math.Max((2 * Energy(cut, strain)) - Energy(plain, strain), 0))];
    }
}
