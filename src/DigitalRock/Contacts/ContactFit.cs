using DigitalRock.Fem;
using DigitalRock.Modelling;
using DigitalRock.Physics;

namespace DigitalRock.Contacts;

/// <summary>Solves one scan at as few softnesses of its contacts as will do, and calibrates them on the lab's velocities.</summary>
/// <param name="contacts">The rock.</param>
/// <param name="densityGCm3">Its density.</param>
/// <param name="solve">Solves to the tolerance.</param>
/// <param name="probe">Solves more roughly, where the rock is not the answer.</param>
internal sealed class ContactFit(ContactMesh contacts, double densityGCm3, Func<VoxelMesh, Solution> solve, Func<VoxelMesh, Solution> probe)
{
    // How near the answer must be to a solve of its own, and how well the moduli at other pressures must be known.
    private const double Same = 0.001, Known = 0.003;

    // How far a solve may be carried to the answer by its derivatives, which are good to a few percent.
    private const double Near = 0.02;

    // The last two are kept for the answer.
    private const int MostSolves = 10;

    private readonly Dictionary<Softness, Solution> solutions = [];
    private readonly List<ContactSolve> solves = [];

    public IReadOnlyList<ContactSolve> Solves => [.. solves.OrderBy(solve => solve.Both.Logarithms)];

    public bool Converged { get; private set; } = true;

    public ContactResponse Response => new(Solves, contacts.ContactFraction);

    public Solution At(Softness softness) => solutions.GetValueOrDefault(softness) ?? (solutions[softness] = Learn(softness, solve));

    /// <summary>
    /// Solves until a calibration, which may rest on the solves so far, is known at all its pressures. Returns it with the rock at
    /// <paramref name="pressureMpa"/>, or else at the highest.
    /// </summary>
    public (ContactCalibration Calibration, Softness Softness, Solution Rock) Settle(
        Func<ContactResponse, ContactCalibration> calibrate, double? pressureMpa)
    {
        At(default);
        for (bool hasAnswer = false; ;)
        {
            var response = Response;
            var calibration = calibrate(response);
            var answer = calibration.SoftnessAt(pressureMpa ?? calibration.Pressures.Highest);
            var vaguest = calibration.Points.Select(point => calibration.SoftnessAt(point.PressureMpa)).MaxBy(response.Error);
            bool isVague = solves.Count < MostSolves - 2 && Converged && response.Error(vaguest) > Known
                && !solves.Exists(solved => solved.Both == vaguest);
            if (!isVague && RockAt(answer, response) is { } rock)
                return (calibration, answer, rock);
            if (solves.Count >= MostSolves - 1 || !Converged)
                return (calibration, answer, At(answer));

            // The answer must be solved anyway, and tells of its neighbours. One probe comes before it, to aim it.
            bool isAnswer = !isVague || vaguest == answer || (solves.Count > 1 && !hasAnswer && !solutions.ContainsKey(answer));
            _ = isAnswer ? At(answer) : Learn(vaguest, probe);
            hasAnswer |= isAnswer;
        }
    }

    /// <summary>One softness at each pressure, and the law by which it closes. It never sees Vs.</summary>
    public ContactCalibration OnVp(ContactResponse response, DrySample lab, double? voxelSizeUm)
    {
        double SoftnessFor(double vpKmS) => response.SoftnessFor(densityGCm3 * vpKmS * vpKmS).Normal;
        CalibrationPoint[] points = [.. lab.Vp.Select(point => new CalibrationPoint(point.PressureMpa, SoftnessFor(point.VpKmS)))];
        var means = points.GroupBy(point => point.PressureMpa, (at, same) => new CalibrationPoint(at, same.Average(p => p.Softness)));

        // About at this softness contacts double a sandstone's compliance.
        return Calibration(lab, voxelSizeUm, means) with { Law = ClosureLaw.Fit(points, frame: 1 / contacts.ContactFraction) };
    }

    /// <summary>A normal and a shear softness at each pressure by itself.</summary>
    public ContactCalibration OnBoth(ContactResponse response, DrySample lab, double? voxelSizeUm)
    {
        var points =
            from point in lab.Both
            group point by point.PressureMpa into same
            let wanted = Moduli.FromVelocities(same.Average(point => point.VpKmS), same.Average(point => point.VsKmS), densityGCm3)
            let softness = response.SoftnessFor(wanted, contacts.Grain)
            select new CalibrationPoint(same.Key, softness.Normal, softness.Shear);
        return Calibration(lab, voxelSizeUm, points) with { GrainShearGpa = contacts.Grain.ShearGpa };
    }

    private Solution Learn(Softness softness, Func<VoxelMesh, Solution> solver)
    {
        var mesh = softness.PutInto(contacts);
        var solution = solver(mesh);
        Converged &= solution.Converged;
        var moduli = solution.Stiffness.Voigt;

        // A contact's M and G go as exp(−ln(1 + s)), each with its own s.
        Moduli Slope(Func<Moduli, Moduli> ofContact)
        {
            var change = solution.Derivatives!.RelativeChange(label => contacts.IsContact(label) ? ofContact(mesh.Material(label)) : default);
            return new(moduli.BulkGpa * change.BulkGpa, moduli.ShearGpa * change.ShearGpa);
        }
        solves.Add(new(softness.Normal, moduli, softness.Shear == softness.Normal ? null : softness.Shear)
        {
            EstimatedError = solution.EstimatedError,
            ByNormal = Slope(contact => new(-contact.PWaveGpa, 0)),
            ByShear = Slope(contact => new(4 * contact.ShearGpa / 3, -contact.ShearGpa)),
        });
        return solution;
    }

    private ContactCalibration Calibration(DrySample lab, double? voxelSizeUm, IEnumerable<CalibrationPoint> points) => new()
    {
        Sample = lab.Name,
        VoxelSizeUm = voxelSizeUm,
        GrainPWaveGpa = contacts.Grain.PWaveGpa,
        Law = null,
        Points = [.. points.OrderBy(point => point.PressureMpa)],
    };

    // The nearest solve, scaled to the moduli at this softness; null if it is too far, or if the way there would change its anisotropy.
    private Solution? RockAt(Softness softness, ContactResponse response)
    {
        if (solutions.TryGetValue(softness, out var same))
            return same;
        var wanted = response.At(softness);
        double Distance(Moduli moduli) =>
            Math.Max(Math.Abs((moduli.PWaveGpa / wanted.PWaveGpa) - 1), Math.Abs((moduli.ShearGpa / wanted.ShearGpa) - 1));
        var nearest = solves.Where(solved => solutions.ContainsKey(solved.Both)).MinBy(solved => Distance(solved.Moduli))!;
        var solution = solutions[nearest.Both];
        var (before, after) = (nearest.Both.PutInto(contacts), softness.PutInto(contacts));
        double unevenness = solution.Derivatives!.Unevenness(label => after.Material(label).Plus(-1, before.Material(label)));
        return Distance(nearest.Moduli) <= Near && unevenness <= Same ? Factors.Between(nearest.Moduli, wanted).Apply(solution) : null;
    }
}
