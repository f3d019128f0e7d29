using System.CommandLine;
using DigitalRock.Export;
using DigitalRock.Imaging;
using DigitalRock.Jobs;
using DigitalRock.Workflows;

namespace DigitalRock.Cli;

internal sealed class MeshCommand : CliCommand
{
    private readonly Option<Elements?> elements;
    private readonly Option<double?> simplify;
    private readonly Option<string?> mesher;

    public MeshCommand()
        : base(
            "Export the solid for other programs: elements as Abaqus .inp or .vtu, the grain surface as .stl or .ply",
            "mesh scan.tif --crop 0:64,0:64,0:64 --out rock.inp",
            "mesh scan.tif --crop 0:100,0:100,0:100 --elements tet10 --out rock.inp",
            "mesh scan.tif --simplify 10 --out grains.stl")
    {
        TakeJob(JobGroup.Labels | JobGroup.Materials);
        TakeKeys(JobGroup.None, "contacts", "max_export_gb");
        elements = TakeOption<Elements?>(
            "--elements", "hex|tet|tet10", "The voxels themselves, or linear or quadratic tetrahedra; hex if absent");
        simplify = TakeOption<double?>(
            "--simplify", "FACTOR", "Divide the number of the surface's triangles by this; 5 if absent");
        mesher = TakeOption<string?>(
            "--mesher", "gmsh|tetgen", "The program that makes tetrahedra; the first that is installed if absent");
        mesher.AcceptOnlyFromAmong("gmsh", "tetgen");
        TakeOut("FILE", "The file to write: .inp, .vtu, .stl or .ply", required: true);
    }

    public override ExitCode Run(Invocation run)
    {
        var export = new MeshExport(run.Out!, run.Get(elements), run.Get(simplify), run.Get(mesher));
        var (result, notes) = MeshRun.Of(run.Settings, run.Out!, export, run.Work);
        run.Note(notes);
        run.Print(result, text => text.WriteTable(
            ["File", $"{result.File} ({MemoryLimit.Describe(result.Bytes)}), in {result.LengthUnit}"],
            ["Elements", $"{Show.Count(result.Elements)} ({result.ElementType}), on {Show.Count(result.Nodes)} nodes"],
            ["Porosity", $"{result.MeshPorosity:0.0000}, where the labels have {result.Porosity:0.0000}"]));
        run.Warn(result.Warnings);
        return ExitCode.Done;
    }
}
