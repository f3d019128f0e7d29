using System.CommandLine;
using System.Globalization;
using DigitalRock.Imaging;
using DigitalRock.Jobs;
using DigitalRock.Workflows;
using static System.FormattableString;

namespace DigitalRock.Cli;

internal sealed class GenerateCommand : CliCommand
{
    private static readonly Dictionary<string, string[]> FlagsOfShape = new()
    {
        ["cavity"] = ["--radius"],
        ["laminate"] = ["--axis", "--layers"],
        ["grains"] = ["--porosity", "--grain-size"],
    };

    private readonly Argument<string> shape;
    private readonly Option<bool> labelsOnly;
    private readonly Dictionary<string, Option<string?>> flags = [];

    public GenerateCommand()
        : base(
            "Write a synthetic volume: a spherical cavity, a laminate or a grain pack",
            "generate grains --size 128 --porosity 0.2 --seed 7 --out sandstone.tif",
            "generate cavity --size 200 --radius 25 --out cavity.tif",
            "generate laminate --size 60x40x20 --axis x --layers 4,6 --out layers.nrrd")
    {
        shape = TakeArgument<string>("SHAPE", "cavity or laminate, as labels; or grains, as a greyscale scan");
        TakeOut("FILE", "The volume to write, in the format of its extension", required: true);
        Take("--size", "XxYxZ", "Voxels along x, y and z, or one number for a cube; 128 if absent");
        Take("--radius", "VOXELS", "cavity: its radius; an eighth of the shortest side if absent");
        Take("--axis", "x|y|z", "laminate: the axis across the layers; z if absent");
        Take("--layers", "N,N…", "laminate: the thickness of labels 1, 2, …, repeated; two halves if absent");
        Take("--porosity", "P", "grains: from 0.01 to 0.6, and connected up to about 0.4; 0.2 if absent");
        Take("--grain-size", "VOXELS", "grains: their diameter; 24 if absent, or a third of a smaller volume");
        Take("--seed", "N", "The same seed gives the same grains and noise; 1 if absent");
        Take("--blur", "VOXELS", "The standard deviation of a greyscale scan's blur; 0.7 if absent");
        Take("--noise", "SHARE", "That of its noise, over the difference of solid and pore; 0.1 if absent");
        Take("--dtype", "u8|u16", "Its type; u8 if absent. Any of these three makes any shape greyscale");
        labelsOnly = TakeOption<bool>("--labels", "", "Write the true labels in place of the greyscale scan");
        TakeKeys(JobGroup.Threads, "voxel_size");
    }

    public override ExitCode Run(Invocation run)
    {
        string name = run.Get(shape).ToLowerInvariant(), path = run.Out!;
        RefuseFlagsOfOtherShapes(run, name);
        var size = GridSize.Parse(Text(run, "--size") ?? "128");
        var volume = new GenerateRun(name, size)
        {
            Radius = Number(run, "--radius", 0, Math.Max(size.X, Math.Max(size.Y, size.Z))),
            Axis = Array.IndexOf(["x", "y", "z"], Text(run, "--axis")?.ToLowerInvariant() ?? "z") is >= 0 and var axis
                ? axis
                : throw new InputException($"--axis is x, y or z, not '{Text(run, "--axis")}'."),
            Layers = Text(run, "--layers")?.Split(',').Select(layer => WholeNumber("--layers", layer, least: 1)).ToArray(),
            Porosity = Number(run, "--porosity", 0.01, 0.6),
            GrainSize = Number(run, "--grain-size", 4, 10_000),
            Seed = WholeNumber("--seed", Text(run, "--seed") ?? "1", least: 0),
            Blur = Number(run, "--blur", 0, 20),
            Noise = Number(run, "--noise", 0, 10),
            Type = Text(run, "--dtype") is { } named ? SampleTypes.Parse(named) : null,
            LabelsOnly = run.Get(labelsOnly),
            VoxelSizeUm = run.Settings.Scan.VoxelSizeUm,
        };
        var (type, porosity) = volume.Write(path, run.Job.Overwrite, run.Work);

        string dtype = type.Name(), content = volume.IsGrey ? "grey" : "labels";
        run.Warn(volume.Warnings);
        if (name == "laminate" && !volume.IsGrey)
            run.Note("The layers are labels 1, 2, …: give each a material, as in --phase 1:quartz --phase 2:clay.");
        run.Print(
            new { StoredFile.FormatVersion, shape = name, file = path, size, dtype, content, porosity },
            text => text.WriteLine(Invariant($"Wrote {path}: {name}, {size} {dtype} {content}, porosity {porosity:F4}")));
        return ExitCode.Done;
    }

    private static int WholeNumber(string flag, string text, int least) =>
        int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out int number) && number >= least
            ? number
            : throw new InputException($"{flag} takes whole numbers from {least}, not '{text}'.");

    private void RefuseFlagsOfOtherShapes(Invocation run, string name)
    {
        if (!FlagsOfShape.ContainsKey(name))
            throw new InputException(
                $"There is no shape '{name}'.{Spelling.Hint(name, FlagsOfShape.Keys)} The shapes are cavity, laminate and grains.");
        foreach (var (other, own) in FlagsOfShape.Where(entry => entry.Key != name))
        {
            if (own.FirstOrDefault(flag => Text(run, flag) is not null) is { } flag)
                throw new InputException($"{flag} is for {other}, not {name}. Leave it out.");
        }
    }

    private void Take(string flag, string value, string help) => flags[flag] = TakeOption<string?>(flag, value, help);

    private string? Text(Invocation run, string flag) => run.Get(flags[flag]);

    private double? Number(Invocation run, string flag, double least, double most)
    {
        if (Text(run, flag) is not { } text)
            return null;
        bool parsed = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number);
        return parsed && number >= least && number <= most
            ? number
            : throw new InputException(Invariant($"{flag} takes a number from {least} to {most}, not '{text}'."));
    }
}
