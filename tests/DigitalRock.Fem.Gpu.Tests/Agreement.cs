namespace DigitalRock.Fem.Gpu.Tests;

/// <summary>The CPU's back end shares no kernel code but the element with the GPU's, and is itself held to theory and to peers.</summary>
internal static class Agreement
{
    public static void AssertIterates(IDevice device, GridSize size, BoundaryCondition boundary, int loadCase)
    {
        var load = new LoadCase(Homogenizer.Strains[loadCase], boundary);
        double difference = SelfTest.Difference(problem => device.Open(problem, Work.Default), SelfTest.Speckles(size), load);
        Assert.True(difference < SelfTest.Tolerance, $"{size}, {boundary}, load case {loadCase}: off by {difference}");
    }

    public static void AssertEnergies(IDevice device, VoxelMesh mesh, BoundaryCondition boundary)
    {
        var problem = new Problem(mesh, boundary, Precision.Float32, KeepDisplacement: true);
        double[] Energies(IDevice solver)
        {
            using var backend = solver.Open(problem, Work.Default);
            return [.. Homogenizer.Strains[2..4].Select(strain => new LoadCase(strain, boundary)).SelectMany(load =>
            {
                new ConjugateGradients(backend, problem, load).Step();
                return backend.Energies(load).SelectMany(energy => new[] { energy.PerBulk, energy.PerShear });
            })];
        }

        double[] expected = Energies(new CpuDevice());
        Assert.True(expected.Max() > 0.1);
        Assert.All(Energies(device).Zip(expected), pair => Assert.Equal(pair.Second, pair.First, 1e-4 * pair.Second));
    }

    public static void AssertDisplacements(IDevice device, GridSize size, BoundaryCondition boundary)
    {
        var problem = new Problem(SelfTest.Speckles(size), boundary, Precision.Float32, KeepDisplacement: true);
        float[] Fluctuation(IDevice solver)
        {
            using var backend = solver.Open(problem, Work.Default);
            var load = new LoadCase([0.3, -0.1, 1, 0, 0, 0], boundary);
            var gradients = new ConjugateGradients(backend, problem, load);
            gradients.Step();
            gradients.Step();
            float[] values = new float[3 * (size.X + 1) * (size.Y + 1) * (size.Z + 1)];
            for (int row = 0; row < values.Length / (size.X + 1); row++)
                backend.ReadDisplacement(row / (size.Y + 1) % 3, row % (size.Y + 1), row / (size.Y + 1) / 3, values.AsSpan(row * (size.X + 1), size.X + 1));

            // Periodic boundaries leave a translation free, so each component is taken from its first node.
            int plane = (size.X + 1) * (size.Y + 1);
            return boundary == BoundaryCondition.Periodic ? [.. values.Select((value, i) => value - values[i / plane % 3 * plane])] : values;
        }

        float[] expected = Fluctuation(new CpuDevice());
        Assert.InRange(expected.Max(), 0.05, 10);
        Assert.InRange(Fluctuation(device).Zip(expected, (a, b) => Math.Abs(a - b)).Aggregate(Math.Max), 0, 1e-4);
    }
}
