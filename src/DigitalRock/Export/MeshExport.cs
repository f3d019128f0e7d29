using DigitalRock.Fem;
using DigitalRock.Imaging;

namespace DigitalRock.Export;

internal enum Elements { Hex, Tet, Tet10 }

/// <summary>What <c>mesh</c> wrote. The porosity is that of the labels, and the mesh's own is beside it.</summary>
internal sealed record MeshResult(
    string File, long Bytes, string ElementType, int Elements, int Nodes, string LengthUnit, double Porosity,
    double MeshPorosity, List<string> Warnings);

/// <summary>
/// Exports the solid in the format of a file's extension. What can be checked without voxels is checked at once.
/// </summary>
internal sealed class MeshExport
{
    private const double PorosityTolerance = 0.005;

    private readonly string path, extension;
    private readonly Elements elements;
    private readonly double simplify;
    private readonly (TetMesher Mesher, string Program)? tets;

    public MeshExport(string path, Elements? elements, double? simplify, string? mesher)
    {
        (this.path, extension) = (path, Path.GetExtension(path).ToLowerInvariant());
        (this.elements, this.simplify) = (elements ?? (mesher is null ? Elements.Hex : Elements.Tet), simplify ?? 5);
        if (extension is not (".inp" or ".vtu" or ".stl" or ".ply"))
            throw new InputException(
                $"{path} names no mesh format. End it in .inp or .vtu for elements, or .stl or .ply for the grain surface.");
        if (IsSurface && (elements is not null || mesher is not null))
            throw new InputException(
                $"{path} would hold a surface, not elements. Write to an .inp or a .vtu file, or drop --elements and --mesher.");
        if (IsVoxels && (simplify is not null || mesher is not null))
            throw new InputException("Hexahedra are the voxels themselves, so --simplify and --mesher do not apply. "
                + "Add --elements tet, or use --bin.");
        if (this.simplify is not (>= 1 and <= 1000))
            throw new InputException($"--simplify divides the number of triangles by 1 to 1000, "
                + $"not by {Show.Short(this.simplify)}. Try --simplify 5.");
        if (!IsSurface && !IsVoxels)
            tets = TetMesher.Find(mesher, Environment.GetEnvironmentVariable("PATH"));
    }

    public bool IsSurface => extension is ".stl" or ".ply";

    public bool IsVoxels => !IsSurface && elements == Elements.Hex;

    /// <summary>Writes to <paramref name="file"/>, which is to get the path that the user named.</summary>
    public MeshResult Write(string file, ExportLimit limit, VoxelMesh rock, Work work)
    {
        var (solid, size, unit) = (rock.Solid(), rock.Size, ExportUnit.Of(rock.Labels));
        long voxels = solid.CountIn(rock.Labels);
        if (voxels == 0)
            throw new InputException("The volume holds no solid, so there is nothing to mesh. Check --phase and --threshold.");
        RequireRoom(limit, rock.Labels, solid, voxels, work);

        List<string> warnings = [];
        var labels = extension == ".inp" ? Frame(rock.Labels, solid, voxels, warnings, work) : rock.Labels;
        var surface = IsVoxels ? null : SurfaceSimplifier.Simplify(GrainSurface.Of(labels, solid, work), size, simplify, work);
        double porosity = 1 - ((double)voxels / size.Count),
            meshed = 1 - ((surface?.Volume() ?? solid.CountIn(labels)) / size.Count);
        if (Math.Abs(meshed - porosity) > PorosityTolerance)
            warnings.Add($"The mesh has a porosity of {Show.Fixed(meshed, 4)}, where the labels have {Show.Fixed(porosity, 4)}.");
        MeshResult Written(string type, int count, int nodes) =>
            new(path, new FileInfo(file).Length, type, count, nodes, unit.Name, porosity, meshed, warnings);

        if (IsSurface)
        {
            if (extension == ".stl")
                SurfaceWriter.WriteStl(file, surface!, unit);
            else
                SurfaceWriter.WritePly(file, surface!, unit);
            return Written("triangle", surface!.Triangles.Length, surface.Vertices.Length);
        }

        var mesh = tets is var (mesher, program)
            ? mesher.Fill(program, surface!, labels, solid, work)
            : ElementMesh.OfVoxels(labels, solid, work);
        mesh = elements == Elements.Tet10 ? mesh.Quadratic() : mesh;
        if (extension == ".inp")
            AbaqusWriter.Write(file, mesh, rock, work);
        else
            VtuWriter.Write(file, mesh, rock);
        return Written(Json.Name(elements.ToString()), mesh.Labels.Length, mesh.Nodes.Length);
    }

    // A direct solver stops at any piece that is free to move.
    private static LabelVolume Frame(LabelVolume labels, LabelSet solid, long voxels, List<string> warnings, Work work)
    {
        var spans = Connectivity.Of(labels, solid, work).SolidSpans;
        if (!spans[2])
            throw new InputException("No solid reaches from one z face to the other, so an .inp file could carry no load. "
                + "Choose another --crop, or write a .vtu file.");
        if (spans.Contains(false))
            warnings.Add(
                "The solid does not span both x and y, so the faces may not hold it sideways. Add supports before solving.");
        var frame = Connectivity.Frame(labels, solid, work);
        if (voxels - solid.CountIn(frame) is var loose and > 0)
            warnings.Add($"{Show.Count(loose)} solid voxels ({Show.Percent((double)loose / voxels, 2)}) float or hang by an "
                + "edge, and are left out so that the file can be solved.");
        return frame;
    }

    // The counts and bytes are those of sandstones, and good to a few tens of percent.
    private void RequireRoom(ExportLimit limit, LabelVolume labels, LabelSet solid, long voxels, Work work)
    {
        var size = labels.Size;
        double caps = 2.0 * voxels * ((1.0 / size.X) + (1.0 / size.Y) + (1.0 / size.Z));
        double triangles = IsVoxels ? 0 : (3.9 * SpecificSurface.Of(labels, solid, work) * size.Count) + (2 * caps);
        double count = IsVoxels ? voxels : triangles / simplify * (IsSurface ? 1 : 4);
        double bytesEach = (extension, elements) switch
        {
            (".stl", _) => 50,
            (".ply", _) => 19,
            (".inp", Elements.Hex) => 12 * (Math.Log10(count) + 2),
            (".inp", Elements.Tet) => 48,
            (".inp", _) => 165,
            (_, Elements.Hex) => 60,
            (_, Elements.Tet) => 33,
            _ => 75,
        };
        string what = $"A mesh of about {Show.Count((long)count)} {(IsSurface ? "triangles" : "elements")}";
        limit.Require(what, (long)(count * bytesEach));
        if (!IsSurface && count > Array.MaxLength / 10)
            throw new InputException(
                $"{what} is past the limit of {Show.Count(Array.MaxLength / 10)}. Export a part with --crop.");
        double memory = (250 * triangles) + (IsSurface ? 0 : count * (IsVoxels ? 90 : 500));
        MemoryLimit.Require("Meshing", Box.Whole(size), part => (long)(memory * part.Count / size.Count));
    }
}
