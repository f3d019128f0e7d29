using DigitalRock.Models;

namespace DigitalRock.Workflows;

/// <summary>Where the result of <c>model</c> goes: to named files, or in every form to a folder.</summary>
internal static class ModelOutput
{
    /// <summary>Writes the reference of all models.</summary>
    public static void WriteReference(IEnumerable<string> paths)
    {
        foreach (string path in paths)
        {
            if (Path.GetExtension(path) != ".md")
                throw new InputException($"model list writes its reference as Markdown. End {path} in .md, or use --json.");
            AtomicFile.WriteText(path, ModelReference.Page());
        }
    }

    /// <summary>Writes them all, and returns the result with a warning for what a file cannot hold, and their paths.</summary>
    public static (ModelResult Result, string[] Paths) Write(ModelResult result, IEnumerable<string> targets)
    {
        (string Target, string[] Paths)[] places = [.. targets.Select(target => (target, ModelFiles.Paths(result, target)))];
        string[] all = [.. places.SelectMany(place => place.Paths)];
        string[] named = [.. places.Where(place => place.Paths.Contains(place.Target)).Select(place => place.Target).DistinctBy(Path.GetFullPath)];
        foreach (string path in named)
            OutputFolder.RequireReplaceable(path, result.Sources);
        result = result with { Warnings = [.. result.Warnings, .. ModelFiles.Losses(result, all)] };

        foreach (var (folder, paths) in places.Where(place => !place.Paths.Contains(place.Target)))
        {
            using var output = new OutputFolder(folder, Outputs.Model(result.Model.Name, paths), result.Sources.Where(Path.Exists));
            foreach (string path in paths.OrderBy(path => path.EndsWith(".json", StringComparison.Ordinal)))
                ModelFiles.Write(result, path);
            result = result with { Notes = [.. result.Notes, .. output.Commit()] };
        }
        AtomicFile.Together(() => Array.ForEach(named, path => ModelFiles.Write(result, path)));
        return (result, all);
    }
}
