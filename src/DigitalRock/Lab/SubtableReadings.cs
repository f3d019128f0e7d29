using DigitalRock.Physics;
using MathNet.Numerics.Statistics;
using static System.FormattableString;

namespace DigitalRock.Lab;

/// <summary>Turns the columns of a subtable into readings: effective pressures, states, velocities and strains.</summary>
internal sealed class SubtableReadings(Subtable columns, LabOptions options, Remarks remarks)
{
    private double[] Unknown => field ??= Same(double.NaN);

    /// <summary>Every row in each state that has a column, whether or not it holds a measurement: it may hold the sample's density.</summary>
    public IEnumerable<Reading> Read()
    {
        double[] pressures = EffectivePressures(), strains = VolumetricStrains(pressures);
        double[] porosities = options.Porosity is null ? Checked(Role.Porosity, 0, 1, PorosityUnit()) : Unknown;
        if (options.Porosity is not null && columns.Has(Role.Porosity))
            remarks.Notes.Add($"--lab-porosity takes the place of column '{columns.Header(Role.Porosity)}'.");
        string[] samples = SampleNames.Of(columns, pressures, [porosities, DensityOf(Role.Density), DensityOf(Role.Density.Saturated)], remarks);
        double[] grains = GrainDensities();
        string[]? branches = columns.Texts(Role.Branch);
        bool hasDry = HasElastic(role => role) || !strains.All(double.IsNaN), hasSaturated = HasElastic(role => role.Saturated);

        // Beside saturated velocities alone, a density that is not called dry is theirs; and so is a porosity that changes.
        bool densityIsDry = columns.Has(Role.Density.Saturated) || columns.SaysDry(Role.Density);
        bool onlyWet = hasSaturated && !hasDry, sharesDensity = onlyWet && !densityIsDry;
        bool[] states = hasSaturated ? Same(false) : States();
        // A rig's record has a million rows, so only the finished readings are kept.
        var rows =
            from row in Enumerable.Range(0, columns.RowCount)
            let branch = branches?[row].ToLowerInvariant() ?? columns.Branch
            select new Reading(columns.Line(row), samples[row], branch, states[row], pressures[row], double.NaN)
            {
                Series = columns.Series,
                GrainDensityGCm3 = grains[row],
            };
        Role Wet(Role role) => role == Role.Density && sharesDensity ? role : role.Saturated;
        var main = WithElastic(
            rows.Select((row, i) => row with { VolumetricStrain = strains[i], Porosity = onlyWet ? double.NaN : porosities[i] }), role => role);
        main = densityIsDry ? main.SelectMany(row => row.IsSaturated ? WithDryDensityApart(row) : [row]) : main;
        return !hasSaturated && !columns.Has(Role.Density.Saturated) ? main
            : main.Concat(
                WithElastic(rows.Select((row, i) => row with { IsSaturated = true, Porosity = onlyWet ? porosities[i] : double.NaN }), Wet));
    }

    // A dry density on a saturated row describes the sample, and must not enter that row's moduli.
    private static Reading[] WithDryDensityApart(Reading row) =>
    [
        row with { DensityGCm3 = double.NaN },
        new(row.Line, row.Sample, row.Branch, IsSaturated: false, row.PressureMpa, double.NaN) { DensityGCm3 = row.DensityGCm3 },
    ];

    private IEnumerable<Reading> WithElastic(IEnumerable<Reading> rows, Func<Role, Role> inState)
    {
        bool byVelocity = UsesVelocities(inState);
        double[] Read(bool wanted, Role role, double low, double high) =>
            wanted ? Checked(inState(role), low, high) : Unknown;
        double[] vp = Read(byVelocity, Role.Vp, 0.03, Reading.FastestKmS);
        double[] vs = Read(byVelocity, Role.Vs, 0.03, Reading.FastestKmS);
        double[] bulk = Read(!byVelocity, Role.Bulk, 0.02, Reading.StiffestGpa);
        double[] shear = Read(!byVelocity, Role.Shear, 0.02, Reading.StiffestGpa);
        double[] young = Read(!byVelocity && Constants(inState).Take(2).Contains(Role.Young), Role.Young, 0.02, Reading.StiffestGpa);
        double[] poisson = Read(!byVelocity && Constants(inState).Take(2).Contains(Role.Poisson), Role.Poisson, 0, 0.5);
        double[] density = DensityOf(inState(Role.Density));
        double[] firstErrors = columns.RelativeErrors(inState(byVelocity ? Role.Vp : Role.Bulk));
        double[] secondErrors = columns.RelativeErrors(inState(byVelocity ? Role.Vs : Role.Shear));
        return rows.Select((row, i) => row with
        {
            VpKmS = vp[i],
            VsKmS = vs[i],
            GivenModuli = FromAnyTwo(bulk[i], shear[i], young[i], poisson[i]),
            RelativeErrors = (firstErrors[i], secondErrors[i]),
            DensityGCm3 = density[i],
        });
    }

    // E = 3K(1 − 2ν) = 2G(1 + ν).
    private static Moduli FromAnyTwo(double bulk, double shear, double young, double poisson)
    {
        static double Either(double first, double second) => double.IsNaN(first) ? second : first;
        young = Either(young, Either(3 * bulk * (1 - (2 * poisson)), 2 * shear * (1 + poisson)));
        poisson = Either(poisson, Either(0.5 - (young / (6 * bulk)), (young / (2 * shear)) - 1));
        return new(Either(bulk, young / (3 * (1 - (2 * poisson)))), Either(shear, young / (2 * (1 + poisson))));
    }

    private IEnumerable<Role> Constants(Func<Role, Role> inState) => Role.ByState.Where(role => role.IsElasticConstant && columns.Has(inState(role)));

    // They are needed only where no density is given.
    private double[] GrainDensities()
    {
        Role[] velocities = [Role.Vp, Role.Vs, Role.Vp.Saturated, Role.Vs.Saturated];
        if (options.DensityGCm3 is not null || columns.Has(Role.Density) || columns.Has(Role.Density.Saturated))
            return Unknown;
        bool isEstimated = options.Porosity is not null || columns.Has(Role.Porosity);
        if (isEstimated && velocities.Any(columns.Has) && columns.Allows(Role.Density) && !columns.IsNamed(Role.GrainDensity))
            Assumptions.CheckNoDensity(columns, isMineralNamed: options.Solid is not null || columns.Has(Role.GrainDensity));
        return isEstimated ? Checked(Role.GrainDensity, 1.2, 6) : Unknown;
    }

    // A bare 0.45 is a fraction in a sand and a percentage in a granite. Only a fast, dense rock can have under 1%, and only a slow one a
    // large share.
    private string? PorosityUnit()
    {
        double porosity = columns.BareMedian(Role.Porosity);
        Role[] roles = [Role.Vp, Role.Vp.Saturated];
        double vp = (roles.FirstOrDefault(columns.Has) is { } role ? columns.Numbers(role)
            : columns.Numbers(Role.Bulk).Zip(columns.Numbers(Role.Shear), (bulk, shear) => new Moduli(bulk, shear).VpKmS(2.65)))
            .Where(value => value > 0).UpperQuartile();
        double density = options.DensityGCm3 ?? columns.Numbers(Role.Density).Where(value => value > 0).Median();
        if (porosity is not (>= 0.05 and <= 1) || !(vp >= 4.7) || density < 2.5)
            return null;
        if (vp <= 7.3 - (7 * porosity) && !(density / (1 - porosity) > 3.4))
        {
            throw new InputException($"{columns.Table.Path}: '{columns.Header(Role.Porosity)}' names no unit, and a rock this fast could have it "
                + "as a fraction or in %. Give --unit porosity=fraction or --unit porosity=%.");
        }
        remarks.Notes.Add($"'{columns.Header(Role.Porosity)}' names no unit, and was read as %: as a fraction it is too much for so fast a rock.");
        return "%";
    }

    private double[] DensityOf(Role role) => options.DensityGCm3 is null || role != Role.Density ? Checked(role, 0.2, 10) : Unknown;

    private T[] Same<T>(T value) => [.. Enumerable.Repeat(value, columns.RowCount)];

    private bool HasElastic(Func<Role, Role> inState) => Role.ByState.Any(role => role != Role.Density && columns.Has(inState(role)));

    // Velocities are what was measured, so they go before moduli unless the user names those or one velocity is lacking.
    private bool UsesVelocities(Func<Role, Role> inState)
    {
        bool hasVp = columns.Has(inState(Role.Vp)), hasVs = columns.Has(inState(Role.Vs));
        bool namesModuli = Constants(inState).Any(role => columns.IsNamed(inState(role)));
        return (hasVp && hasVs && !namesModuli) || ((hasVp || hasVs) && Constants(inState).Count() < 2);
    }

    // A wrong unit moves a whole column, so its median is judged here; single values are flagged later.
    private double[] Checked(Role role, double low, double high, string? likelyUnit = null)
    {
        double[] values = columns.Has(role) ? columns.Numbers(role, likelyUnit) : Unknown;
        double median = values.Where(value => value > 0).Median();
        return !(median < low || median > high) ? values : throw new InputException(
            Invariant($"{columns.Table.Path}: column '{columns.Header(role)}' comes to about {median:G3} ")
            + $"({role.Quantity!.Symbol}), which no rock test gives. If its unit is wrong, give --unit {role.Name}=UNIT.");
    }

    private double[] EffectivePressures()
    {
        var role = columns.Load ?? throw new InputException(
            $"{columns.Table.Path} has no column that is plainly the pressure of {(columns.Name == "" ? "its measurements" : columns.Name)}. "
            + $"Its headings are {columns.Table.Headings}.\nName it, as in --column pressure=HEADING.");
        double[] pressures = Checked(role, 1e-4, 3000);
        // A pressure that the user names is taken as it is, unless a pore pressure is named with it.
        bool isEffective = role == Role.EffectivePressure
            || (role == Role.Pressure && columns.IsNamed(role) && !columns.IsNamed(Role.PorePressure) && options.PorePressureMpa is null);
        if (isEffective || (options.PorePressureMpa is null && !columns.Allows(Role.PorePressure)))
            return pressures;
        if (options.PorePressureMpa is null && !columns.Has(Role.PorePressure))
        {
            Assumptions.CheckNoPorePressure(columns, pressures);
            return pressures;
        }
        double[] pore = options.PorePressureMpa is { } given ? Same(given) : PorePressures();
        double n = options.PorePressureCoefficient;
        string outer = columns.Header(role);
        string inner = options.PorePressureMpa is null ? $"'{columns.Header(Role.PorePressure)}'" : "--lab-pore-pressure";
        double[] effective = [.. pressures.Zip(pore, (confining, inPores) => confining - (n * inPores))];
        if (role == Role.Pressure && options.PorePressureMpa is null && !columns.IsNamed(Role.PorePressure)
            && (columns.IsFromNote(Role.PorePressure) || effective.Count(pressure => pressure < 0) > 1))
        {
            throw new InputException($"{columns.Table.Path}: {inner} gives a pore pressure, "
                + $"and '{outer}' may be the confining or the effective pressure.\n"
                + "If it is the confining one, head it so or give --lab-pore-pressure MPA; if the effective one, give --column pore_pressure=none.");
        }
        remarks.Notes.Add(Invariant($"The effective pressure is '{outer}' less {n} × {inner}."));
        return effective;
    }

    // An empty cell takes the one value that its sample has in that state, or zero if it has none. Among several values it stays unknown.
    private double[] PorePressures()
    {
        double[] pore = columns.Numbers(Role.PorePressure);
        var (samples, states) = (columns.Texts(Role.Sample), columns.Texts(Role.State));
        var usual = pore.Index().GroupBy(row => (samples?[row.Index], states?[row.Index]), row => row.Item).ToDictionary(
            test => test.Key, test => test.Where(double.IsFinite).DefaultIfEmpty().Distinct().ToArray() is [var only] ? only : double.NaN);
        return [.. pore.Select((value, row) => double.IsNaN(value) ? usual[(samples?[row], states?[row])] : value)];
    }

    private double[] VolumetricStrains(double[] pressures)
    {
        // Pressure can only shrink a sample, which settles the sign convention of each gauge.
        double[] Shrinking(Role role)
        {
            double[] strains = Checked(role, 1e-6, 0.2);
            var pairs = pressures.Zip(strains).Where(pair => !double.IsNaN(pair.First + pair.Second)).ToArray();
            bool grows = columns.IsWide ? pairs.Sum(pair => pair.Second) > 0
                : pairs.Select(pair => pair.First).Covariance(pairs.Select(pair => pair.Second)) > 0;
            return grows ? [.. strains.Select(strain => -strain)] : strains;
        }

        Role[] gauges = [Role.AxialStrain, Role.RadialStrain];
        if (columns.IsNamed(Role.VolumetricStrain) || (columns.Has(Role.VolumetricStrain) && !gauges.Any(columns.IsNamed)))
            return Shrinking(Role.VolumetricStrain);
        if (gauges.All(columns.Has))
            return [.. Shrinking(Role.AxialStrain).Zip(Shrinking(Role.RadialStrain), (axial, radial) => axial + (2 * radial))];
        if (gauges.FirstOrDefault(columns.Has) is not { } only)
            return Unknown;
        remarks.Notes.Add(
            $"The volumetric strain is taken as three times the {only.Name.Replace('_', ' ')}, as in an isotropic rock.");
        return [.. Shrinking(only).Select(strain => 3 * strain)];
    }

    private bool[] States()
    {
        if (options.State is not null || !columns.Allows(Role.State))
            return Same(options.State == LabState.Saturated);
        if (columns.Texts(Role.State) is not { } states)
        {
            // Strain is analysed alike in either state.
            if (!columns.IsStateGiven && HasElastic(role => role))
                Assumptions.CheckState(columns);
            if (columns.IsSaturated is true)
                remarks.Notes.Add("A title says that the rock is saturated, and it is read so.");
            return Same(columns.IsSaturated is true);
        }
        return
        [
            .. states.Select((state, row) => state == "" ? columns.IsSaturated is true
                : SaturationWords.Of(state, isOfState: true).IsSaturated() ?? throw new InputException(
                    $"{columns.Table.Path}, line {columns.Line(row)}: '{state}' in column '{columns.Header(Role.State)}' "
                    + "is neither dry nor saturated. Write one of those, or give --lab-state dry or --lab-state saturated for every row.")),
        ];
    }
}
