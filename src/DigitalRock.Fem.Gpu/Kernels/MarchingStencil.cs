using ILGPU;

namespace DigitalRock.Fem.Gpu;

/// <summary>
/// Multiplies by K as a group marches along z. Each thread brings one node and evaluates one cell, once. Neighbours along x and y
/// come through shared memory, and the neighbour along z stays in registers, as modes of the face between two cells.
/// </summary>
internal struct MarchingStencil
{
    // Displacements and forces have their own sheets, so that two barriers a plane are enough.
    private const int Displacements = 0, AcrossX = 3, AcrossY = 6, Far = 9;

    /// <summary>The linear mode forces of the last cell: 11, 22, 33, and 23, 13, 12.</summary>
    public Vec Normal, Shear;

    private Face lower, carried;

    /// <summary>Takes the displacement in the next plane and the cell below it. Returns the force one plane down.</summary>
    public Vec Push(SharedTile tile, Vec displacement, Lame cell)
    {
        tile.Write(Displacements, 0, 0, displacement);
        Group.Barrier();
        Face upper = Face.Of(displacement, tile.Read(Displacements, 1, 0), tile.Read(Displacements, 0, 1), tile.Read(Displacements, 1, 1));
        Modes<Vec> forces = Respond(cell, new Modes<Vec>
        {
            X = upper.X + lower.X,
            Y = upper.Y + lower.Y,
            XY = upper.XY + lower.XY,
            Z = upper.Sum - lower.Sum,
            XZ = upper.X - lower.X,
            YZ = upper.Y - lower.Y,
            XYZ = upper.XY - lower.XY,
        });
        lower = upper;
        Normal = new(forces.X.X, forces.Y.Y, forces.Z.Z);
        Shear = new(forces.Z.Y, forces.Z.X, forces.Y.X);

        // The transpose of the same steps: along z, then y, then x.
        Vec sum = carried.Sum - forces.Z, x = carried.X + (forces.X - forces.XZ);
        Vec y = carried.Y + (forces.Y - forces.YZ), xy = carried.XY + (forces.XY - forces.XYZ);
        carried = new Face { Sum = forces.Z, X = forces.X + forces.XZ, Y = forces.Y + forces.YZ, XY = forces.XY + forces.XYZ };
        Vec lowSum = sum - y, highSum = sum + y, lowStep = x - xy, highStep = x + xy;
        tile.Write(AcrossX, 1, 0, lowSum + lowStep);
        tile.Write(AcrossY, 0, 1, highSum - highStep);
        tile.Write(Far, 1, 1, highSum + highStep);
        Group.Barrier();
        return (lowSum - lowStep + tile.Read(AcrossX, 0, 0)) + (tile.Read(AcrossY, 0, 0) + tile.Read(Far, 0, 0));
    }

    private static Modes<Vec> Respond(Lame cell, Modes<Vec> modes)
    {
        Modes<Real> u = modes.U(), v = modes.V(), w = modes.W();
        Element.Respond(ref u, ref v, ref w, new Real(cell.L), new Real(cell.M));
        return ComponentModes.Join(u, v, w);
    }

    /// <summary>Four nodes in a plane, differenced along the axes in the name and summed along the others.</summary>
    private struct Face
    {
        public Vec Sum, X, Y, XY;

        public static Face Of(Vec near, Vec acrossX, Vec acrossY, Vec far)
        {
            Vec lowSum = acrossX + near, lowStep = acrossX - near, highSum = far + acrossY, highStep = far - acrossY;
            return new Face { Sum = highSum + lowSum, X = highStep + lowStep, Y = highSum - lowSum, XY = highStep - lowStep };
        }
    }
}
