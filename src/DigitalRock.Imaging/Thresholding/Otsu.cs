namespace DigitalRock.Imaging;

/// <summary>
/// Otsu's thresholds: those that leave the least variance within the classes, found exactly for any number of them.
/// </summary>
internal sealed class Otsu
{
    // Running totals over the occupied bins: of the voxels, and of their grey.
    private readonly double[] voxels, grey;

    private Otsu(Histogram histogram, int[] bins)
    {
        (voxels, grey) = (new double[bins.Length + 1], new double[bins.Length + 1]);
        for (int i = 0; i < bins.Length; i++)
        {
            long count = histogram.Counts[bins[i]];
            (voxels[i + 1], grey[i + 1]) = (voxels[i] + count, grey[i] + ((double)count * bins[i]));
        }
    }

    public static double[] Thresholds(Histogram histogram, int classes)
    {
        int[] bins = histogram.Occupied;
        if (bins.Length < classes)
            throw new InputException($"The scan has {bins.Length} grey values, too few for {classes} classes. Lower --classes.");

        // Where empty bins lie between two classes, the threshold goes in their middle.
        return [.. new Otsu(histogram, bins).Starts(classes)
            .Select(start => histogram.Grey((bins[start - 1] + bins[start] - 1) / 2))];
    }

    // The least variance within classes is the greatest sum of this over them.
    private double Score(int first, int end) =>
        (grey[end] - grey[first]) * (grey[end] - grey[first]) / (voxels[end] - voxels[first]);

    // Dynamic programming, one class at a time: best[end] is the best score of the bins before `end`.
    private int[] Starts(int classes)
    {
        int count = voxels.Length - 1;
        double[] best = [.. Enumerable.Range(0, count + 1).Select(end => Score(0, end))];
        int[][] starts = new int[classes - 1][];
        for (int added = 1; added < classes; added++)
        {
            double[] next = new double[count + 1];
            starts[added - 1] = new int[count + 1];
            AddClass(best, next, starts[added - 1], (added == classes - 1 ? count : added + 1, count), (added, count - 1));
            best = next;
        }

        int[] chosen = new int[classes - 1];
        for (int i = classes - 2, end = count; i >= 0; i--)
            end = chosen[i] = starts[i][end];
        return chosen;
    }

    // The best start of the last class never moves down as its end moves up, so each end found bounds the search for the rest.
    private void AddClass(double[] best, double[] next, int[] starts, (int Low, int High) ends, (int Low, int High) candidates)
    {
        if (ends.Low > ends.High)
            return;
        int end = (ends.Low + ends.High) / 2;
        next[end] = -1;
        for (int start = candidates.Low; start <= Math.Min(candidates.High, end - 1); start++)
        {
            double score = best[start] + Score(start, end);
            if (score > next[end])
                (next[end], starts[end]) = (score, start);
        }
        AddClass(best, next, starts, (ends.Low, end - 1), (candidates.Low, starts[end]));
        AddClass(best, next, starts, (end + 1, ends.High), (starts[end], candidates.High));
    }
}
