using DigitalRock.Models;

namespace DigitalRock.Workflows;

/// <summary>Where the result of <c>model</c> goes: to named files, or in every form to a folder.</summary>
internal static class ModelOutput
{
    /// <summary>Writes the reference of all models.</summary>
    public static void WriteReference(IEnumerable<string> paths, bool overwrite)
    {
        foreach (string path in paths)
        {
            if (Path.GetExtension(path) != ".md")
                throw new InputException($"model list writes its reference as Markdown. End {path} in .md, or use --json.");
            using var output = OutputFolder.ForFile("model list", path, [], overwrite);
            AtomicFile.WriteText(output.StagedAs(path), ModelReference.Page());
            output.Commit();
        }
    }

    /// <summary>Writes them all, and returns the result with a warning for what a file cannot hold, and their paths.</summary>
    public static (ModelResult Result, string[] Paths) Write(ModelResult result, IEnumerable<string> targets, bool overwrite)
    {
        (string Target, string[] Paths)[] places =
            [.. targets.DistinctBy(Path.GetFullPath).Select(target => (target, ModelFiles.Paths(result, target)))];
        string[] all = [.. places.SelectMany(place => place.Paths)], inputs = [.. result.Sources.Where(Path.Exists)];
        result = result with { Warnings = [.. result.Warnings, .. ModelFiles.Losses(result, all)] };

        // No file takes its name before all are written.
        List<OutputFolder> outputs = [];
        try
        {
            foreach (var (target, paths) in places)
            {
                string[] names = [.. paths.Select(path => Path.GetFileName(path)).OrderBy(name => !name.EndsWith(".json", StringComparison.Ordinal))];
                outputs.Add(paths.Contains(target)
                    ? OutputFolder.ForFile("model", target, inputs, overwrite)
                    : new OutputFolder(target, new($"model {result.Model.Name}", names), inputs, overwrite));
                Array.ForEach(paths, path => ModelFiles.Write(result, outputs[^1].StagedAs(path)));
            }
            return (result with { Notes = [.. result.Notes, .. outputs.SelectMany(output => output.Commit())] }, all);
        }
        finally
        {
            outputs.ForEach(output => output.Dispose());
        }
    }
}
