namespace DigitalRock.Imaging;

/// <summary>A greyscale scan without the scanner's artefacts, and what was found in it.</summary>
internal sealed record LevelledScan(Slab Greys, GreyReading Reading);

/// <summary>What the flat voxels of a scan tell: its phases, and the artefacts that lay over them.</summary>
/// <param name="Phases">Those of the corrected greys.</param>
/// <param name="Corrections">They take the artefacts out, in this order.</param>
/// <param name="Artefacts">The same in words.</param>
internal sealed record GreyReading(GreyPhases Phases, IReadOnlyList<RowCorrection> Corrections, IReadOnlyList<string> Artefacts)
{
    // One artefact hides another, and leaves fewer voxels flat to measure itself by. So they are sought by turns, until none is left.
    private const int MostRounds = 8;

    /// <summary>Finds and removes the artefacts one by one. A scan that has none is not copied.</summary>
    public static LevelledScan Of(Slab greys, float darkest, Work work)
    {
        var (corrections, artefacts) = (new List<RowCorrection>(), new Dictionary<string, string>());
        void Correct(RowCorrection correction, string kind, string words)
        {
            corrections.Add(correction);
            artefacts.TryAdd(kind, words);
            greys = greys.Changed(work, (row, y, z) => correction(row, 0, y, z), inPlace: corrections.Count > 1);
        }

        var scales = SliceScales.Find(greys, darkest, work);
        if (scales is var (unify, changes))
        {
            Correct(unify, "slices", $"{changes} change{(changes > 1 ? "s" : "")} of scale between slices");
            darkest = GreyRange.Of(greys, work).Min;
        }
        Func<GreyPhases, Artefact?>[] finders =
            [Profile.Wandering, Shading.Find, Rings.Find, phases => Profile.AlongZ(phases, isExpected: scales is not null)];
        for (int round = 0, turn = 0; ; round++)
        {
            work.Report("greys", (double)round / (MostRounds + 1));
            var phases = new PhaseFinder(new Survey(greys, darkest, work)).Find();
            var found = new Artefact?[finders.Length];
            if (round < MostRounds && !phases.IsAllEdges)
                work.For(finders.Length, i => found[i] = finders[(turn + i) % finders.Length](phases));
            int first = Array.FindIndex(found, artefact => artefact is not null);
            if (first < 0)
                return new(greys, new(phases, corrections, [.. artefacts.Values]));
            var artefact = found[first]!;
            turn += first + 1;
            Correct(artefact.Removal(phases), artefact.Kind, Describe(artefact, phases));
        }
    }

    /// <summary>Corrects a part of the scan that was read, whose corner lies at x, y and z in that.</summary>
    public LevelledScan OfPart(Slab part, int x, int y, int z, Work work) => new(Corrections.Count == 0 ? part : part.Changed(work, (row, j, k) =>
    {
        foreach (var correction in Corrections)
            correction(row, x, y + j, z + k);
    }), this);

    private static string Describe(Artefact artefact, GreyPhases phases)
    {
        float[] changes = [.. phases.Survey.Flat.Select(artefact.InSolid)];
        float span = changes.Quantile(change => change, 0.99) - changes.Quantile(change => change, 0.01);
        return span * phases.Contrast > 0 ? $"{artefact.Kind} of {Show.Percent(span / phases.Contrast, 2)} of the contrast" : artefact.Kind;
    }
}
