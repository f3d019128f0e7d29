namespace DigitalRock.Lab;

/// <summary>Cuts the readings of each sample and state where the pressure turns round.</summary>
internal static class Branches
{
    /// <summary>More rows than this are a rig's continuous record, not a list of steps.</summary>
    public const int MostSteps = 100;

    // The share of the range by which the pressure must go back to count as a turn. A rig wanders, and runs small loops.
    private const double TurnOfSteps = 0.02, TurnOfRecord = 0.15;

    public static IEnumerable<Branch> Of(Reading[] readings, Remarks remarks) =>
        from series in readings.GroupBy(reading => new { reading.Sample, reading.IsSaturated, reading.Series })
        from branch in series.Any(reading => reading.Branch is null)
            ? Split([.. series], remarks)
            : series.GroupBy(reading => reading.Branch!).Select(branch => new Branch(branch.Key, [.. branch]))
        group branch by new { series.Key.Sample, series.Key.IsSaturated, branch.Name } into parts
        select new Branch(parts.Key.Name, WavePairing.Joined([.. parts.SelectMany(part => part.Readings)], remarks));

    private static IEnumerable<Branch> Split(Reading[] series, Remarks remarks)
    {
        var runs = Runs(series);
        if (runs.Count > 2 && 3 * runs.Count(run => run.Length < 4) > 2 * runs.Count)
        {
            remarks.Notes.Add(
                "Pressures in no order are taken as one loading branch. A column 'Branch' would tell loading from unloading.");
            return [new Branch("loading", series)];
        }
        // A single step between two runs is a return to the start, not a branch; and both its rows are in other branches.
        Reading[][] branches = [.. runs.Where((run, i) => run.Length > 2 || i == 0 || i == runs.Count - 1)];
        if (branches.Length < runs.Count)
        {
            remarks.Warn(series[0].Sample, "the pressure starts again, which is taken as another cycle. "
                + "If that is another sample or state, give --column sample=HEADING or --column state=HEADING.");
        }
        Dictionary<string, int> counts = [];
        return branches.Select(run =>
        {
            string name = run[^1].PressureMpa >= run[0].PressureMpa ? "loading" : "unloading";
            int count = counts[name] = counts.GetValueOrDefault(name) + 1;
            return new Branch(count == 1 ? name : $"{name} {count}", run);
        });
    }

    // The row at a turn ends one run and begins the next, unless it was measured again there.
    private static List<Reading[]> Runs(Reading[] series)
    {
        double[] pressures = [.. series.Select(reading => reading.PressureMpa)];
        double turn = (pressures.Max() - pressures.Min()) * (series.Length > MostSteps ? TurnOfRecord : TurnOfSteps);
        List<Reading[]> runs = [];
        int start = 0, extreme = 0, direction = 0;
        for (int i = 1; i < series.Length; i++)
        {
            double step = pressures[i] - pressures[extreme];
            if (direction == 0 ? Math.Abs(step) > turn : step * direction > 0)
            {
                (extreme, direction) = (i, Math.Sign(step));
            }
            else if (-step * direction > turn)
            {
                runs.Add(series[start..(extreme + 1)]);
                start = pressures[extreme + 1] == pressures[extreme] ? extreme + 1 : extreme;
                (extreme, direction) = (i, -direction);
            }
        }
        runs.Add(series[start..]);
        return runs;
    }
}
