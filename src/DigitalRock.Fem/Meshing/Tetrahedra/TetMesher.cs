using System.Diagnostics;
using System.Globalization;
using System.Numerics;
using DigitalRock.Imaging;

namespace DigitalRock.Fem;

/// <summary>An installed program that fills a closed surface with tetrahedra.</summary>
internal abstract class TetMesher
{
    /// <summary>Its command, which is also what <c>--mesher</c> calls it.</summary>
    public abstract string Name { get; }

    /// <summary>The mesher of this name, or with null the first that is installed, in one of the folders of a PATH.</summary>
    public static (TetMesher Mesher, string Program) Find(string? name, string? searchPath)
    {
        TetMesher[] wanted =
            [.. new TetMesher[] { new Gmsh(), new TetGen() }.Where(mesher => name is null || mesher.Name == name)];
        foreach (var mesher in wanted)
            foreach (string folder in (searchPath ?? "").Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries))
            {
                string program = Path.Combine(folder, mesher.Name + (OperatingSystem.IsWindows() ? ".exe" : ""));
                if (File.Exists(program))
                    return (mesher, Path.GetFullPath(program));
            }
        throw new InputException(
            $"Tetrahedra need {string.Join(" or ", wanted.Select(mesher => mesher.Name))}, and no such program is on the PATH. "
            + $"Install it (on Debian: apt install {wanted[0].Name}), or export hexahedra, or an .stl for a mesher of your own.");
    }

    /// <summary>The tetrahedra within the surface, each with the label of the solid voxel nearest to its centre.</summary>
    public ElementMesh Fill(string program, TriangleMesh surface, LabelVolume labels, LabelSet solid, Work work)
    {
        var folder = Directory.CreateTempSubdirectory("digitalrock-");
        try
        {
            work.Report(Name, 0);
            Run(program, WriteInput(folder.FullName, surface), folder.FullName, work);
            work.Report(Name, 1);
            var (nodes, corners) = ReadOutput(folder.FullName);
            // A mesher may give up on part of the solid, or fill a cavity, and still report success.
            double volume = corners.Chunk(4)
                .Sum(t => (double)Vector3.Dot(new Triangle(t[0], t[1], t[2]).Normal(nodes), nodes[t[3]] - nodes[t[0]])) / 6;
            if (Math.Abs((volume / surface.Volume()) - 1) > 1e-4)
                throw Failure(FormattableString.Invariant($"its tetrahedra hold {volume / surface.Volume():P2} of the solid"));
            byte[] phases = [.. corners.Chunk(4)
                .Select(t => NearestSolid(labels, solid, (nodes[t[0]] + nodes[t[1]] + nodes[t[2]] + nodes[t[3]]) / 4))];
            return new ElementMesh(ElementShape.Tetrahedron, nodes, corners, phases);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>Writes the program's input, and returns its arguments.</summary>
    protected abstract string[] WriteInput(string folder, TriangleMesh surface);

    protected abstract (Vector3[] Nodes, int[] Corners) ReadOutput(string folder);

    protected static string Text(Vector3 point) =>
        FormattableString.Invariant($"{(double)point.X} {(double)point.Y} {(double)point.Z}");

    /// <summary>The mesh in lines of "number x y z", and in lines that end with the numbers of four of those nodes.</summary>
    protected static (Vector3[] Nodes, int[] Corners) Parse(IEnumerable<string> nodeLines, IEnumerable<string> elementLines)
    {
        static string[] Words(string line) => line.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        static float Number(string word) => float.Parse(word, CultureInfo.InvariantCulture);
        var indexOf = new Dictionary<string, int>();
        var nodes = new List<Vector3>();
        foreach (string[] words in nodeLines.Select(Words))
        {
            indexOf[words[0]] = nodes.Count;
            nodes.Add(new Vector3(Number(words[1]), Number(words[2]), Number(words[3])));
        }
        return ([.. nodes], [.. elementLines.SelectMany(line => Words(line)[^4..]).Select(word => indexOf[word])]);
    }

    private static byte NearestSolid(LabelVolume labels, LabelSet solid, Vector3 point)
    {
        int Near(int axis, int step) => Math.Clamp((int)point[axis] + step, 0, labels.Size[axis] - 1);
        for (int reach = 0; ; reach++)
            for (int z = Near(2, -reach); z <= Near(2, reach); z++)
                for (int y = Near(1, -reach); y <= Near(1, reach); y++)
                    for (int x = Near(0, -reach); x <= Near(0, reach); x++)
                        if (solid.Contains(labels[x, y, z]))
                            return labels[x, y, z];
    }

    private void Run(string program, string[] arguments, string folder, Work work)
    {
        var start = new ProcessStartInfo(program, arguments) { WorkingDirectory = folder };
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        using var process = Process.Start(start)!;
        using var stop = work.Cancellation.Register(() => process.Kill(entireProcessTree: true));
        var errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd() + errors.Result;
        process.WaitForExit();
        work.Cancellation.ThrowIfCancellationRequested();
        if (process.ExitCode != 0)
            throw Failure($"it ended with code {process.ExitCode} and \"{output.Trim().Split('\n')[^1].Trim()}\"");
    }

    private InputException Failure(string how) =>
        new($"{Name} could not fill the grain surface: {how}. Try another --mesher or --simplify, or a smaller --crop.");
}
