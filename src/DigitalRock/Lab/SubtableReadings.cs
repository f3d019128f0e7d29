using DigitalRock.Physics;
using DigitalRock.Tables;
using MathNet.Numerics.Statistics;
using static System.FormattableString;

namespace DigitalRock.Lab;

/// <summary>Turns the columns of a subtable into readings: effective pressures, states, velocities and strains.</summary>
internal sealed class SubtableReadings(Subtable columns, LabOptions options, Remarks remarks)
{
    private static readonly string[] DryWords = ["dry", "dried", "air", "gas", "nitrogen", "argon", "vacuum", "none", "unsat"];
    private static readonly string[] SaturatedWords = ["sat", "wet", "water", "brine", "oil", "glycer", "kerosene"];

    /// <summary>Every row in each state, whether or not it holds a measurement: it may hold the sample's density.</summary>
    public IEnumerable<Reading> Read()
    {
        double[] pressures = EffectivePressures(), strains = VolumetricStrains(pressures);
        double[] porosities = options.Porosity is null ? Checked(Role.Porosity, 0, 1) : Same(double.NaN);
        if (options.Porosity is not null && columns.Has(Role.Porosity))
            remarks.Notes.Add($"--lab-porosity takes the place of column '{columns.Header(Role.Porosity)}'.");
        string[] samples = SampleNames.Of(columns, pressures, [porosities, DensityOf(Role.Density), DensityOf(Role.Density.Saturated)], remarks);
        string[]? branches = columns.Texts(Role.Branch);
        bool hasDry = HasElastic(role => role) || !strains.All(double.IsNaN), hasSaturated = HasElastic(role => role.Saturated);

        // Beside saturated velocities alone, a density that is not called dry is theirs; and so is a porosity that changes.
        bool densityIsDry = columns.Has(Role.Density.Saturated) || columns.SaysDry(Role.Density);
        bool onlyWet = hasSaturated && !hasDry, sharesDensity = onlyWet && !densityIsDry;
        string[]? states = hasSaturated ? null : columns.Texts(Role.State);
        Reading[] rows =
        [
            .. from row in Enumerable.Range(0, columns.RowCount)
               let branch = branches?[row].ToLowerInvariant() ?? columns.Branch
               select new Reading(columns.Line(row), samples[row], branch, IsSaturated(states, row), pressures[row],
                   double.NaN) { Series = columns.Series },
        ];
        Role Wet(Role role) => role == Role.Density && sharesDensity ? role : role.Saturated;
        return
        [
            .. WithElastic(rows.Select((row, i) => row with { VolumetricStrain = strains[i], Porosity = onlyWet ? double.NaN : porosities[i] }),
                role => role)
                .SelectMany(row => row.IsSaturated && densityIsDry ? WithDryDensityApart(row) : [row]),
            .. WithElastic(rows.Select((row, i) => row with { IsSaturated = true, Porosity = onlyWet ? porosities[i] : double.NaN }), Wet),
        ];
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
            wanted ? Checked(inState(role), low, high) : Same(double.NaN);
        double[] vp = Read(byVelocity, Role.Vp, 0.03, Reading.FastestKmS);
        double[] vs = Read(byVelocity, Role.Vs, 0.03, Reading.FastestKmS);
        double[] bulk = Read(!byVelocity, Role.Bulk, 0.02, Reading.StiffestGpa);
        double[] shear = Read(!byVelocity, Role.Shear, 0.02, Reading.StiffestGpa);
        double[] density = DensityOf(inState(Role.Density));
        return rows.Select((row, i) =>
            row with { VpKmS = vp[i], VsKmS = vs[i], GivenModuli = new Moduli(bulk[i], shear[i]), DensityGCm3 = density[i] });
    }

    private double[] DensityOf(Role role) => options.DensityGCm3 is null || role != Role.Density ? Checked(role, 0.2, 10) : Same(double.NaN);

    private T[] Same<T>(T value) => [.. Enumerable.Repeat(value, columns.RowCount)];

    private bool HasElastic(Func<Role, Role> inState) => Role.ByState.Any(role => role != Role.Density && columns.Has(inState(role)));

    // Velocities are what was measured, so they go before moduli unless the user names those or one velocity is lacking.
    private bool UsesVelocities(Func<Role, Role> inState)
    {
        bool hasVp = columns.Has(inState(Role.Vp)), hasVs = columns.Has(inState(Role.Vs));
        bool namesModuli = columns.IsNamed(inState(Role.Bulk)) || columns.IsNamed(inState(Role.Shear));
        return (hasVp && hasVs && !namesModuli) || ((hasVp || hasVs) && !(columns.Has(inState(Role.Bulk)) && columns.Has(inState(Role.Shear))));
    }

    // A wrong unit moves a whole column, so its median is judged here; single values are flagged later.
    private double[] Checked(Role role, double low, double high)
    {
        double[] values = columns.Numbers(role);
        double median = values.Where(value => value > 0).Median();
        return !(median < low || median > high) ? values : throw new InputException(
            Invariant($"{columns.Table.Path}: column '{columns.Header(role)}' comes to about {median:G3} ")
            + $"({role.Quantity!.Symbol}), which no rock test gives. If its unit is wrong, give --unit {role.Name}=UNIT.");
    }

    private double[] EffectivePressures()
    {
        Role[] roles = [Role.EffectivePressure, Role.ConfiningPressure, Role.Pressure];
        var role = roles.FirstOrDefault(columns.IsNamed) ?? roles.FirstOrDefault(columns.Has) ?? throw new InputException(
            $"{columns.Table.Path} has no column that is plainly the pressure of {(columns.Name == "" ? "its measurements" : columns.Name)}. "
            + $"Its headings are {columns.Table.Headings}.\nName it, as in --column pressure=HEADING.");
        double[] pressures = Checked(role, 1e-4, 3000);
        // A pressure that the user names is taken as it is, unless a pore pressure is named with it.
        bool isEffective = role == Role.EffectivePressure
            || (role == Role.Pressure && columns.IsNamed(role) && !columns.IsNamed(Role.PorePressure));
        if (isEffective || !columns.Has(Role.PorePressure))
            return pressures;
        double[] pore = columns.Numbers(Role.PorePressure);
        double n = options.PorePressureCoefficient;
        var (outer, inner) = (columns.Header(role), columns.Header(Role.PorePressure));
        remarks.Notes.Add(Invariant($"The effective pressure is '{outer}' less {n} × '{inner}'")
            + (pore.Any(double.IsNaN) ? ", with zero where that is empty." : "."));
        return [.. pressures.Zip(pore, (confining, inPores) => confining - (double.IsNaN(inPores) ? 0 : n * inPores))];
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
            return Same(double.NaN);
        remarks.Notes.Add(
            $"The volumetric strain is taken as three times the {only.Name.Replace('_', ' ')}, as in an isotropic rock.");
        return [.. Shrinking(only).Select(strain => 3 * strain)];
    }

    private bool IsSaturated(string[]? states, int row)
    {
        string state = states?[row].ToLowerInvariant() ?? "";
        double saturation = Numeral.TryParse(state.TrimEnd('%'), out double share) ? share : double.NaN;
        bool Says(params string[] words) => words.Any(word => state.Contains(word, StringComparison.Ordinal));
        if (state == "")
            return columns.IsSaturated;
        if (saturation == 0 || Says(DryWords))
            return false;
        if (saturation is 1 or 100 || (Says(SaturatedWords) && !Says("part")))
            return true;
        throw new InputException(
            $"{columns.Table.Path}, line {columns.Line(row)}: '{states![row]}' in column '{columns.Header(Role.State)}' "
            + "is neither dry nor saturated. Write one of those, or give --column state=none to take every row as dry.");
    }
}
