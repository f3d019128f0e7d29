using DigitalRock.Physics;

namespace DigitalRock.Fem.Tests;

/// <summary>The plain twin of the fused sweeps: whole float64 fields, one step at a time, with the Gauss-integrated matrix.</summary>
internal sealed class PlainBackend : IBackend
{
    private static readonly double[,] PerLambda = GaussElement.Matrix(new Moduli(1, 0)), PerMu = GaussElement.Matrix(new Moduli(2.0 / 3, 1));

    private readonly Problem problem;
    private readonly List<Dictionary<Node, (double Lambda, double Mu)>> cells = [];
    private readonly double[][] b, x;
    private double[] q, p, u, z;
    private LoadCase load;

    public PlainBackend(Problem problem)
    {
        this.problem = problem;
        var size = problem.Mesh.Size;
        cells.Add(Nodes(0).Where(n => n.X < size.X && n.Y < size.Y && n.Z < size.Z).ToDictionary(
            n => n, n => problem.Mesh.Material(problem.Mesh.Labels[n.X, n.Y, n.Z]) is var m ? (m.LameGpa, m.ShearGpa) : default));
        foreach (LevelGrid g in problem.Levels.SkipLast(1))
        {
            double Weight(Node n) => LevelGrid.ChildShare * g.X.Weight(n.X) * g.Y.Weight(n.Y) * g.Z.Weight(n.Z);
            cells.Add(cells[^1]
                .GroupBy(c => new Node(g.X.Parent(c.Key.X).CoarseNode, g.Y.Parent(c.Key.Y).CoarseNode, g.Z.Parent(c.Key.Z).CoarseNode))
                .ToDictionary(s => s.Key, s => (s.Sum(c => Weight(c.Key) * c.Value.Lambda), s.Sum(c => Weight(c.Key) * c.Value.Mu))));
        }
        (b, x) = (new double[cells.Count][], new double[cells.Count][]);
    }

    public (double Lambda, double Mu) MeanLame => (cells[0].Values.Average(c => c.Lambda), cells[0].Values.Average(c => c.Mu));

    public void Begin(LoadCase load)
    {
        (this.load, q, p, u) = (load, Zeros(0), Zeros(0), Zeros(0));
        b[0] = Apply(0, (n, i) => -Uniform(n, i));
    }

    public void Descend(int level)
    {
        x[level] = Smooth(level, Zeros(level));
        if (level + 1 == cells.Count)
            return;
        double[] residual = Add(b[level], -1, Apply(level, x[level]));
        b[level + 1] = Zeros(level + 1);
        foreach (var (fine, coarse, weight) in Interpolation(level))
            b[level + 1][coarse] += weight * residual[fine];
    }

    public void Ascend(int level)
    {
        foreach (var (fine, coarse, weight) in level + 1 < cells.Count ? Interpolation(level) : [])
            x[level][fine] += weight * x[level + 1][coarse];
        x[level] = Smooth(level, x[level]);
    }

    // By its definition, and not by the identity that the back ends use.
    public double PreconditionedSquare()
    {
        Ascend(0);
        return Voigt.Dot(z = x[0], b[0]);
    }

    public DirectionSums UpdateDirection(double beta)
    {
        double[] force = Apply(0, z), stress = new double[6];
        double[,] centre = GaussElement.StrainMatrix([0.5, 0.5, 0.5]);
        foreach (var (cell, (lambda, mu)) in cells[0])
        {
            double[] strain = [.. Enumerable.Range(0, 6).Select(i => Enumerable.Range(0, 24).Sum(j => centre[i, j] * z[Dof(0, cell.Corner(j / 3), j % 3)]))];
            for (int i = 0; i < 6; i++)
                stress[i] += i < 3 ? (lambda * strain[..3].Sum()) + (2 * mu * strain[i]) : mu * strain[i];
        }
        var turn = new DirectionSums(Voigt.Dot(z, b[0]), Voigt.Dot(z, force), Voigt.Dot(z, q), stress);
        (q, p) = (Add(force, beta, q), Add(z, beta, p));
        return turn;
    }

    public void Advance(double alpha) => (b[0], u) = (Add(b[0], -alpha, q), Add(u, alpha, p));

    public LabelEnergy[] Energies(LoadCase load)
    {
        var energies = new LabelEnergy[LabelEnergy.Labels];
        foreach (Node cell in cells[0].Keys)
        {
            double[] corners = [.. from j in Enumerable.Range(0, 24) let n = cell.Corner(j / 3) select u[Dof(0, n, j % 3)] + Uniform(n, j % 3)];
            double Energy(double[,] matrix) => corners.Select((a, i) => corners.Select((b, j) => a * matrix[i, j] * b).Sum()).Sum();
            ref LabelEnergy sums = ref energies[problem.Mesh.Labels[cell.X, cell.Y, cell.Z]];
            sums = new(sums.PerBulk + Energy(PerLambda), sums.PerShear + Energy(PerMu) - (2 * Energy(PerLambda) / 3));
        }
        return energies;
    }

    public void ReadDisplacement(int component, int y, int z, Span<float> row)
    {
        for (int i = 0; i < row.Length; i++)
            row[i] = (float)u[Dof(0, new Node(i, y, z), component)];
    }

    /// <summary>The largest eigenvalue of D⁻¹K on the finest level.</summary>
    public double SpectralRadius()
    {
        double[] root = [.. Diagonal(0).Select(d => d == 0 ? 0 : 1 / Math.Sqrt(d))];
        var columns = root.Select((scale, column) => Apply(0, (n, i) => Dof(0, n, i) == column ? scale : 0).Zip(root, (f, s) => f * s));
        return MathNet.Numerics.LinearAlgebra.Matrix<double>.Build.DenseOfColumns(columns).L2Norm();
    }

    public void Dispose() => cells.Clear();

    private static double[] Add(double[] a, double factor, double[] other) => [.. a.Zip(other, (i, j) => i + (factor * j))];

    private double Uniform(Node n, int i) => (load.Tensor(i, 0) * n.X) + (load.Tensor(i, 1) * n.Y) + (load.Tensor(i, 2) * n.Z);

    private double[] Zeros(int level) => new double[3 * problem.Levels[level].Nodes];

    private IEnumerable<Node> Nodes(int level) =>
        from k in Enumerable.Range(0, problem.Levels[level].Z.Nodes)
        from j in Enumerable.Range(0, problem.Levels[level].Y.Nodes)
        from i in Enumerable.Range(0, problem.Levels[level].X.Nodes)
        select new Node(i, j, k);

    private int Dof(int level, Node n, int component)
    {
        LevelGrid g = problem.Levels[level];
        return (3 * ((((g.Z.Wrap(n.Z) * g.Y.Nodes) + g.Y.Wrap(n.Y)) * g.X.Nodes) + g.X.Wrap(n.X))) + component;
    }

    private double[] Apply(int level, double[] field) => Apply(level, (n, i) => field[Dof(level, n, i)]);

    private double[] Apply(int level, Func<Node, int, double> displacement)
    {
        double[] force = Zeros(level), corners = new double[24];
        foreach (var (cell, (lambda, mu)) in cells[level])
        {
            for (int j = 0; j < 24; j++)
                corners[j] = displacement(cell.Corner(j / 3), j % 3);
            for (int i = 0; i < 24; i++)
            {
                double sum = 0;
                for (int j = 0; j < 24; j++)
                    sum += ((lambda * PerLambda[i, j]) + (mu * PerMu[i, j])) * corners[j];
                force[Dof(level, cell.Corner(i / 3), i % 3)] += sum;
            }
        }
        return force;
    }

    private double[] Diagonal(int level)
    {
        double[] diagonal = Zeros(level);
        var corners = cells[level].SelectMany(cell => Enumerable.Range(0, 24).Select(j => (
            Dof: Dof(level, cell.Key.Corner(j / 3), j % 3),
            Eigenvalue: Math.Max((1.5 * cell.Value.Lambda) + cell.Value.Mu, cell.Value.Mu),
            PWave: cell.Value.Lambda + (2 * cell.Value.Mu))));
        foreach (var around in corners.GroupBy(corner => corner.Dof))
        {
            double slack = around.Count() < 8 ? 0 : around.Min(cell => Math.Max(0, cell.Eigenvalue - (0.58 * cell.PWave)));
            diagonal[around.Key] = around.Sum(cell => cell.Eigenvalue - slack);
        }
        return diagonal;
    }

    private double[] Smooth(int level, double[] field)
    {
        double[] diagonal = Diagonal(level);
        LevelGrid g = problem.Levels[level];
        foreach (Node n in Nodes(level))
        {
            var held = (g.X.IsFace(n.X) ? load.Held(0) : 0) | (g.Y.IsFace(n.Y) ? load.Held(1) : 0) | (g.Z.IsFace(n.Z) ? load.Held(2) : 0);
            foreach (int component in Enumerable.Range(0, 3).Where(i => ((int)held >> i & 1) == 1))
                diagonal[Dof(level, n, component)] = 0;
        }

        foreach (double weight in Multigrid.Weights(level))
            field = Add(field, weight, [.. Add(b[level], -1, Apply(level, field)).Zip(diagonal, (r, d) => d == 0 ? 0 : r / d)]);
        return field;
    }

    private IEnumerable<(int Fine, int Coarse, double Weight)> Interpolation(int level)
    {
        static (int Node, double Weight)[] Ends((int Node, double Share) parent) => [(parent.Node, 1 - parent.Share), (parent.Node + 1, parent.Share)];
        LevelGrid g = problem.Levels[level];
        return from n in Nodes(level)
               from i in Ends(g.X.Parent(n.X))
               from j in Ends(g.Y.Parent(n.Y))
               from k in Ends(g.Z.Parent(n.Z))
               from component in Enumerable.Range(0, 3)
               select (Dof(level, n, component), Dof(level + 1, new Node(i.Node, j.Node, k.Node), component), i.Weight * j.Weight * k.Weight);
    }

    private readonly record struct Node(int X, int Y, int Z)
    {
        public Node Corner(int corner) => new(X + (corner & 1), Y + (corner >> 1 & 1), Z + (corner >> 2));
    }
}
