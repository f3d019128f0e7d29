using System.Numerics;
using DigitalRock.Charts;
using DigitalRock.Imaging;

namespace DigitalRock.Pictures;

/// <summary>What the <see cref="Hues.Ramp"/> stands for, and its values at even steps.</summary>
internal sealed record ColourBar(string Label, params string[] Ticks);

/// <summary>A rock's <see cref="CutAway"/> as a figure, with its edges, its lengths and a key to its colours.</summary>
internal static class RockPicture
{
    private const float Width = 440, Margin = 26, MostHeight = 400, BarWidth = 280;
    private const int BarShades = 56;

    // Every rank gathers a sample of the labels, so it is kept small.
    private const int MostGathered = 160;

    private const string Cut = "One eighth is cut away, down to the middle slices.";

    private static readonly (Vector3, Vector3) Blue = (new(110, 175, 240), new(14, 32, 56)), Grey = (new(255), new(105, 110, 118));

    /// <summary>Labels in the colours of their phases.</summary>
    public static Drawing Of(LabelVolume labels, IReadOnlyList<PhaseResult> phases, Work work) => Of(
        labels, label => phases.Any(phase => phase.Label == label && phase.ShearModulusGpa > 0) ? 1 : 0, Hues.Palette(phases), work);

    /// <summary>Labels that may be partly solid, each in its colour. Every rank must call it.</summary>
    public static Drawing Of(LabelVolume labels, Func<int, double> solidity, Vector3[] palette, Work work)
    {
        var size = labels.Size with { Z = labels.Ranks.Place(labels.Size.Z).Depth };
        var shown = labels.Ranks is { } ranks ? Gathered(labels, size, ranks) : labels;
        var picture = new CutAway(shown, solidity, (x, y, z) => palette[shown[x, y, z]], Blue)
        {
            Plain = palette.Where((_, label) => solidity(label) > 0).Distinct().ToArray() is [var only] ? only : null,
        };
        return Figure("The rock", $"{Cut} The walls of the pores are blue.", picture.Png(work), size, labels.VoxelSize, null);
    }

    /// <summary>The solid, coloured by a value that runs from 0 to 1 along the bar.</summary>
    public static Drawing Of(
        LabelVolume labels, LabelSet solid, Func<int, int, int, float> value, string title, string caption, ColourBar bar, Work work)
    {
        var picture = new CutAway(labels, label => solid.Contains((byte)label) ? 1 : 0, (x, y, z) => Hues.Ramp(value(x, y, z)), Grey);
        return Figure(title, $"{caption} {Cut} Pores are grey.", picture.Png(work), labels.Size, labels.VoxelSize, bar);
    }

    private static LabelVolume Gathered(LabelVolume labels, GridSize size, IRanks ranks)
    {
        int stride = ((Math.Max(size.X, Math.Max(size.Y, size.Z)) - 1) / MostGathered) + 1, first = ranks.Place(labels.Size.Z).First;
        IEnumerable<int> Kept(int count, int before = 0) => Enumerable.Range(0, count).Where(i => (before + i) % stride == 0);
        int[] xs = [.. Kept(size.X)], ys = [.. Kept(size.Y)];
        byte[] all = ranks.Gather<byte>([.. from z in Kept(labels.Size.Z, first) from y in ys from x in xs select labels[x, y, z]]);
        return LabelVolume.From(new(xs.Length, ys.Length, Kept(size.Z).Count()), (x, y, z) => all[(((z * ys.Length) + y) * xs.Length) + x]);
    }

    private static Drawing Figure(string title, string caption, byte[] png, GridSize size, VoxelSize? voxel, ColourBar? bar)
    {
        var view = new BlockView(size);
        float scale = Math.Min((Width - (2 * Margin)) / view.Frame.X, MostHeight / view.Frame.Y);
        Vector2 frame = scale * view.Frame, corner = new((Width - frame.X) / 2, 4);
        Vector2 At(float x, float y, float z) => corner + (scale * view.Project(new Vector3(x, y, z) * view.Extent));
        var canvas = new SvgCanvas();
        canvas.DrawPng(png, corner, frame);

        // The outline, the cut's rim and hollow, and the edges that lead to it.
        canvas.DrawEdge(1.1, At(1, 0, 0), At(1, 1, 0), At(0, 1, 0), At(0, 1, 1), At(0, 0, 1), At(1, 0, 1), At(1, 0, 0));
        const float m = 0.5f;
        canvas.DrawEdge(0.7, At(1, m, 1), At(m, m, 1), At(m, 1, 1), At(m, 1, m), At(1, 1, m), At(1, m, m), At(1, m, 1));
        canvas.DrawEdge(0.7, At(1, 0, 1), At(1, m, 1));
        canvas.DrawEdge(0.7, At(0, 1, 1), At(m, 1, 1));
        canvas.DrawEdge(0.7, At(1, 1, 0), At(1, 1, m));
        canvas.DrawEdge(0.7, At(m, m, 1), At(m, m, m), At(1, m, m), At(m, m, m), At(m, 1, m));

        string Length(int axis) => $"{"xyz"[axis]}: " + (voxel is { IsCubic: true } cube
            ? $"{Show.Number(size[axis] * cube.XUm / 1000)} mm" : $"{size[axis]} voxel{(size[axis] == 1 ? "" : "s")}");
        var (alongX, alongY, alongZ) = (At(m, 1, 0), At(1, m, 0), At(1, 0, m));
        float Room(int axis) => (float)SvgCanvas.Width(Length(axis));
        float beside = Math.Max(alongZ.Y, Room(2) / 2), below = Math.Max(alongY.Y + 14, beside + (Room(2) / 2) + 10);
        canvas.DrawLabel(Length(1), new(Math.Max(alongY.X - 4, Room(1)), below), side: 1);
        canvas.DrawLabel(Length(0), new(Math.Min(alongX.X + 4, Width - Room(0)), alongX.Y + 18), side: -1);
        canvas.DrawLabel(Length(2), new(alongZ.X - 12, beside), upright: true);

        float bottom = Math.Max(corner.Y + frame.Y + 28, below + 10);
        if (bar is not null)
            bottom = AddBar(canvas, bar, bottom);
        return new("cut-away", title, canvas.Finish(title, Width, bottom), caption);
    }

    // Returns where it ends.
    private static float AddBar(SvgCanvas canvas, ColourBar bar, float top)
    {
        const float left = (Width - BarWidth) / 2;
        canvas.DrawLabel(bar.Label, new(Width / 2, top + 8));
        byte[] shades = [.. Enumerable.Range(0, BarShades).Select(shade => Hues.Ramp((shade + 0.5f) / BarShades))
            .SelectMany(colour => (byte[])[(byte)colour.X, (byte)colour.Y, (byte)colour.Z])];
        canvas.DrawPng(PngWriter.Rgb(BarShades, 1, shades), new(left, top + 18), new(BarWidth, 10));
        foreach (var (i, tick) in bar.Ticks.Index())
        {
            float x = left + (BarWidth * i / (bar.Ticks.Length - 1));
            canvas.DrawEdge(0.7, new(x, top + 28), new(x, top + 32));
            canvas.DrawLabel(tick, new(x, top + 41));
        }
        return top + 52;
    }
}
