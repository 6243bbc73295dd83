/* The table of keys. A new key needs a name in KeyId, a row here, and a line where a Setup is filled. The
 * weight of a cost term needs only its row, at the end: fingerprints depend on the order within a section. */
#include <math.h>

#include "case/key_table.h"

// clang-format off
SectionType SECTIONS[MAX_SECTIONS] = {
    [SECTION_FLUID] = {"fluid", false, false,
        .help = "The outer fluid, and what the drops are made of unless a drop says otherwise."},
    [SECTION_WALLS] = {"walls", false, true,
        .help = "One or two no-slip plane walls. Each flow must be uniform and tangential on them, and is then the "
        "wall's own velocity. With `along` and `sides` they make an endless rectangular duct, whose walls are at rest."},
    [SECTION_TUBE] = {"tube", false, true,
        .help = "An endless round tube, whose wall is at rest. Not with `[walls]`."},
    [SECTION_BOX] = {"box", false, true,
        .help = "A box about the origin that is periodic in all three directions, and which the far field carries along."},
    [SECTION_DROP] = {"drop", true, true,
        .help = "One drop, which starts as an ellipsoid or as a shape from a file. Drops keep the order of the file."},
    [SECTION_DROPS] = {"drops", false, true,
        .help = "Many drops, one for each row of a table, or at random in a box. They take this section's place among the other drops."},
    [SECTION_FLOW] = {"flow", true, true,
        .help = "One part of the far field, which is the sum over the flows of amplitude(t) times velocity(x)."},
    [SECTION_PORT] = {"port", true, true,
        .help = "The flow that is pumped along a tube or a duct. Its amplitude is the flux along the axis, in m^3/s."},
    [SECTION_SURFACE] = {"surface", false, false,
        .help = "How the surfaces are represented and moved."},
    [SECTION_SOLVER] = {"solver", false, false,
        .help = "How the flow is solved for."},
    [SECTION_QBX] = {"qbx", false, false,
        .help = "The panels of `quadrature = qbx`."},
    [SECTION_TIME] = {"time", false, true,
        .help = "A case with this section is unsteady, and one without it is static."},
    [SECTION_COST] = {"cost", false, false,
        .help = "The weights of the terms of the cost J. Each term is summed over the drops that have its target. "
        "A weight of `auto` is one over the term's natural size, in any units."},
    [SECTION_OPTIMIZE] = {"optimize", false, false,
        .help = "What is optimised, how, and when to stop."},
};

#define LENGTH          FROM(1e-9, 1e9)
#define POSITION        FROM(-1e12, 1e12)
#define POSITIVE        {0, INFINITY, .above_low = true}
#define BOUND           {-INFINITY, INFINITY, .infinite = true}

/* Section, type, name, how many numbers, default, range and first stage; then the rest by name. */
Key KEYS[MAX_KEYS] = {
    [KEY_UNITS] = {SECTION_FLUID, TYPE_CHOICE, "units", 1, "none", ANY, AFFECTS_DESIGN,
        .words = {"none", "si"},
        .help = "Under `si` a number may carry a unit, as in `50 um`, and a bare one is in SI. Columns are "
                "converted from the units in their headings, and files and figures name their units."},
    [KEY_VISCOSITY] = {SECTION_FLUID, TYPE_NUMBER, "viscosity", 1, "1", FROM(1e-30, 1e30), AFFECTS_FLOW,
        .unit = "Pa s",
        .help = "The viscosity of the outer fluid."},

    [KEY_WALL_AXIS] = {SECTION_WALLS, TYPE_CHOICE, "axis", 1, NULL, ANY, AFFECTS_FLOW, .required = true,
        .words = {"x", "y", "z"},
        .help = "The axis across the walls."},
    [KEY_WALL_LOWER] = {SECTION_WALLS, TYPE_NUMBER, "lower", 1, NULL, POSITION, AFFECTS_FLOW, .unit = "m",
        .help = "Where the wall below the drops crosses that axis."},
    [KEY_WALL_UPPER] = {SECTION_WALLS, TYPE_NUMBER, "upper", 1, NULL, POSITION, AFFECTS_FLOW, .unit = "m",
        .help = "Where the wall above them does."},
    [KEY_WALL_ALONG] = {SECTION_WALLS, TYPE_CHOICE, "along", 1, NULL, ANY, AFFECTS_FLOW, .words = {"x", "y", "z"},
        .help = "The axis along a duct."},
    [KEY_WALL_SIDES] = {SECTION_WALLS, TYPE_NUMBER, "sides", 2, NULL, POSITION, AFFECTS_FLOW, .unit = "m",
        .needs = KEY_WALL_ALONG,
        .help = "Where the duct's other two walls cross the third axis, the lower first."},

    [KEY_TUBE_AXIS] = {SECTION_TUBE, TYPE_CHOICE, "axis", 1, NULL, ANY, AFFECTS_FLOW, .required = true,
        .words = {"x", "y", "z"},
        .help = "The coordinate axis that the tube lies about."},
    [KEY_TUBE_RADIUS] = {SECTION_TUBE, TYPE_NUMBER, "radius", 1, NULL, LENGTH, AFFECTS_FLOW, .required = true,
        .unit = "m",
        .help = "Its radius."},

    [KEY_BOX_SIZE] = {SECTION_BOX, TYPE_NUMBER, "size", 3, NULL, LENGTH, AFFECTS_DESIGN, .unit = "m",
        .excludes = {KEY_VOLUME_FRACTION},
        .help = "Its edges along x, y and z."},
    [KEY_VOLUME_FRACTION] = {SECTION_BOX, TYPE_NUMBER, "volume_fraction", 1, NULL, FROM(1e-12, 1), AFFECTS_DESIGN,
        .excludes = {KEY_BOX_SIZE},
        .help = "It is the cube of which the drops fill this part."},

    [KEY_CENTER] = {SECTION_DROP, TYPE_NUMBER, "center", 3, "0, 0, 0", POSITION, AFFECTS_DESIGN,
        .columns = {"x", "y", "z"}, .unit = "m",
        .help = "Where the drop's centroid starts. A `shape` stays where its file puts it, unless this is given."},
    [KEY_RADIUS] = {SECTION_DROP, TYPE_NUMBER, "radius", 1, "1", LENGTH, AFFECTS_DESIGN,
        .columns = {"radius"}, .excludes = {KEY_AXES, KEY_SHAPE}, .unit = "m",
        .help = "The radius of a sphere."},
    [KEY_AXES] = {SECTION_DROP, TYPE_NUMBER, "axes", 3, NULL, LENGTH, AFFECTS_DESIGN,
        .columns = {"axis_x", "axis_y", "axis_z"}, .excludes = {KEY_RADIUS, KEY_SHAPE}, .unit = "m",
        .help = "The semi-axes of an ellipsoid along x, y and z, before it is turned."},
    [KEY_SHAPE] = {SECTION_DROP, TYPE_TABLE, "shape", 1, NULL, ANY, AFFECTS_DESIGN, .table = TABLE_SHAPE,
        .excludes = {KEY_RADIUS, KEY_AXES},
        .help = "A closed, star-shaped surface, to which the harmonics are fitted."},
    [KEY_SCALE] = {SECTION_DROP, TYPE_NUMBER, "scale", 1, "1", FROM(1e-12, 1e12), AFFECTS_DESIGN, .unit = "",
        .help = "Multiplies the coordinates of `shape` and `target_shape`: `1 um` if they are in microns."},
    [KEY_ANGLES] = {SECTION_DROP, TYPE_NUMBER, "angles", 3, "0, 0, 0", ANY, AFFECTS_DESIGN,
        .columns = {"angle_z", "angle_y", "angle_x"},
        .help = "Radians about z, y and x: the drop is turned by Rz Ry Rx."},
    [KEY_TARGET] = {SECTION_DROP, TYPE_NUMBER, "target", 3, NULL, POSITION, AFFECTS_FLOW,
        .columns = {"target_x", "target_y", "target_z"}, .excludes = {KEY_PATH}, .unit = "m",
        .help = "A fixed target for the centroid, for the costs `track` and `final`."},
    [KEY_PATH] = {SECTION_DROP, TYPE_TABLE, "path", 1, NULL, ANY, AFFECTS_FLOW, .excludes = {KEY_TARGET},
        .table = TABLE_PATH,
        .help = "A moving target for the centroid: a curve through the columns t, x, y, z. The times"
                " must rise and cover the run."},
    [KEY_INTERPOLATION] = {SECTION_DROP, TYPE_CHOICE, "interpolation", 1, "cubic", ANY, AFFECTS_FLOW,
        .words = {"cubic", "linear"}, .needs = KEY_PATH,
        .help = "Between the rows of the path: a cubic spline, or straight lines for a path with jumps or corners."},
    [KEY_TARGET_AXES] = {SECTION_DROP, TYPE_NUMBER, "target_axes", 3, NULL, LENGTH, AFFECTS_FLOW,
        .columns = {"target_axis_x", "target_axis_y", "target_axis_z"}, .unit = "m",
        .help = "The semi-axes of the target ellipsoid, for the cost `shape`."},
    [KEY_TARGET_ANGLES] = {SECTION_DROP, TYPE_NUMBER, "target_angles", 3, "0, 0, 0", ANY, AFFECTS_FLOW,
        .columns = {"target_angle_z", "target_angle_y", "target_angle_x"}, .needs = KEY_TARGET_AXES,
        .help = "The angles of the target ellipsoid."},
    [KEY_TARGET_VOLUME] = {SECTION_DROP, TYPE_NUMBER, "target_volume", 1, "initial", POSITIVE, AFFECTS_FLOW,
        .columns = {"target_volume"}, .words = {"initial"}, .unit = "m^3",
        .help = "The target for the cost `volume`."},

    [KEY_TARGET_SHAPE] = {SECTION_DROP, TYPE_TABLE, "target_shape", 1, NULL, ANY, AFFECTS_FLOW,
        .table = TABLE_SHAPE,
        .help = "The target for the cost `outline`: a file like that of `shape`. It stays where the file puts it."},
    [KEY_MEASURED] = {SECTION_DROP, TYPE_TABLE, "measured", 1, NULL, ANY, AFFECTS_FLOW, .table = TABLE_MEASURED,
        .help = "For the cost `fit`: the column t, and any of x, y, z, long, middle, short, deformation and "
                "inclination. Cells may be empty."},

    [KEY_TABLE] = {SECTION_DROPS, TYPE_TABLE, "table", 1, NULL, ANY, AFFECTS_DESIGN, .excludes = {KEY_DROP_COUNT},
        .table = TABLE_DROPS,
        .help = "A table with a header, whose columns are listed below."},
    [KEY_DROP_COUNT] = {SECTION_DROPS, TYPE_INTEGER, "count", 1, NULL, FROM(1, MAX_DROPS), AFFECTS_DESIGN,
        .excludes = {KEY_TABLE},
        .help = "So many spheres lie at random in the box, and touch nothing. They are named `drop1`, `drop2` and so on."},
    [KEY_MEAN_RADIUS] = {SECTION_DROPS, TYPE_NUMBER, "radius", 1, "1", LENGTH, AFFECTS_DESIGN, .unit = "m",
        .needs = KEY_DROP_COUNT,
        .help = "Their mean radius."},
    [KEY_SPREAD] = {SECTION_DROPS, TYPE_NUMBER, "spread", 1, "0", FROM(0, 1), AFFECTS_DESIGN, .needs = KEY_DROP_COUNT,
        .help = "The standard deviation of their radii, which are log-normal, over the mean."},
    [KEY_SEED] = {SECTION_DROPS, TYPE_INTEGER, "seed", 1, "1", FROM(0, 1e15), AFFECTS_DESIGN, .needs = KEY_DROP_COUNT,
        .help = "The same seed gives the same drops."},

    [KEY_VELOCITY] = {SECTION_FLOW, TYPE_FORMULA, "velocity", 3, NULL, ANY, AFFECTS_FLOW, .required = true,
        .unit = "m/s",
        .help = "The velocity at amplitude 1. It must be a Stokes flow where the drops go; its pressure is "
                "derived."},
    [KEY_AMPLITUDE] = {SECTION_FLOW, TYPE_NUMBER, "amplitude", 1, "1", ANY, AFFECTS_FLOW,
        .excludes = {KEY_SCHEDULE}, .unit = "",
        .help = "The amplitude at every knot; for a control, the first guess."},
    [KEY_KNOTS] = {SECTION_FLOW, TYPE_INTEGER, "knots", 1, "1", FROM(1, MAX_KNOTS), AFFECTS_FLOW,
        .help = "How many values the amplitude has, at equally spaced times from start to end. A schedule "
                "sets it."},
    [KEY_SCHEDULE] = {SECTION_FLOW, TYPE_LIST, "schedule", 1, NULL, ANY, AFFECTS_FLOW,
        .excludes = {KEY_AMPLITUDE}, .unit = "",
        .help = "The amplitude at equally spaced times from start to end, linear in between."},
    [KEY_SPAN] = {SECTION_FLOW, TYPE_NUMBER, "span", 2, NULL, ANY, AFFECTS_FLOW, .unit = "s", .needs = KEY_SCHEDULE,
        .help = "The times of the schedule's first and last value, if they are not the run's start and end. It is "
                "constant outside them. Not for a control."},
    [KEY_FLOW_CONTROL] = {SECTION_FLOW, TYPE_SWITCH, "control", 1, "no", ANY, AFFECTS_DESIGN,
        .help = "Whether the amplitude at each knot is a control."},
    [KEY_LOWER] = {SECTION_FLOW, TYPE_NUMBER, "lower", 1, "-inf", BOUND, AFFECTS_DESIGN,
        .needs = KEY_FLOW_CONTROL, .unit = "",
        .help = "The least amplitude that the optimiser may choose."},
    [KEY_UPPER] = {SECTION_FLOW, TYPE_NUMBER, "upper", 1, "inf", BOUND, AFFECTS_DESIGN,
        .needs = KEY_FLOW_CONTROL, .unit = "",
        .help = "The greatest amplitude that the optimiser may choose."},

    [KEY_DEGREE] = {SECTION_SURFACE, TYPE_INTEGER, "degree", 1, "16", FROM(2, 128), AFFECTS_DESIGN,
        .words = {"auto"},
        .help = "The highest degree p of the spherical harmonics. A drop has (p + 1)(2p + 2) nodes. `auto` "
                "raises and lowers it, up to 64, so as to hold `accuracy`."},
    [KEY_ACCURACY] = {SECTION_SURFACE, TYPE_NUMBER, "accuracy", 1, "1e-4", FROM(1e-12, 1e-1), AFFECTS_FLOW,
        .help = "The relative error of the surface velocity that `degree = auto` holds, and that the "
                "quadrature of a stretched drop holds at any degree."},
    [KEY_TANGENTIAL] = {SECTION_SURFACE, TYPE_CHOICE, "tangential", 1, "affine", ANY, AFFECTS_FLOW,
        .words = {"affine", "material", "passive"},
        .help = "How nodes slide along a surface: with a fitted affine motion, with the fluid, or so as to "
                "keep the mesh even."},
    [KEY_FILTER_ALPHA] = {SECTION_SURFACE, TYPE_NUMBER, "filter_alpha", 1, "0", NOT_NEGATIVE, AFFECTS_FLOW,
        .words = {"gcv"},
        .help = "The filter divides degree l by 1 + alpha (l (l + 1))^(2 power). 0 is no filter, and `gcv` "
                "chooses alpha by generalised cross-validation."},
    [KEY_FILTER_POWER] = {SECTION_SURFACE, TYPE_INTEGER, "filter_power", 1, "2", FROM(1, 16), AFFECTS_FLOW,
        .help = "The power in the filter."},
    [KEY_FILTER_ORDER] = {SECTION_SURFACE, TYPE_INTEGER, "filter_order", 1, "none", FROM(0, 128),
        AFFECTS_FLOW, .words = {"none"},
        .help = "The filter drops the harmonics whose order m is above this."},

    [KEY_QUADRATURE] = {SECTION_SOLVER, TYPE_CHOICE, "quadrature", 1, "spectral", ANY, AFFECTS_FLOW,
        .words = {"spectral", "qbx"},
        .help = "The rule for singular integrals: a rotated polar grid, or quadrature by expansion on "
                "panels."},
    [KEY_SUMMATION] = {SECTION_SOLVER, TYPE_CHOICE, "summation", 1, "auto", ANY, AFFECTS_FLOW,
        .words = {"auto", "direct", "fmm"},
        .help = "How drops act on each other: by direct sums or the fast multipole method. `auto` chooses "
                "by size."},
    [KEY_TOLERANCE] = {SECTION_SOLVER, TYPE_NUMBER, "tolerance", 1, "1e-10", FROM(1e-15, 1e-2), AFFECTS_FLOW,
        .help = "The relative accuracy of GMRES, of the near-surface rules and of the fast multipole "
                "method. Unless it is given, it is 1e-8 in a tube or a duct."},

    [KEY_ELEMENTS] = {SECTION_QBX, TYPE_INTEGER, "elements", 2, "24, 24", FROM(2, 256), AFFECTS_FLOW,
        .help = "The panels of a drop along theta and phi."},
    [KEY_ORDER] = {SECTION_QBX, TYPE_INTEGER, "order", 1, "3", FROM(1, 15), AFFECTS_FLOW,
        .help = "The order of a panel's Gauss-Legendre rule."},
    [KEY_OVERSAMPLED_ORDER] = {SECTION_QBX, TYPE_INTEGER, "oversampled_order", 1, "12", FROM(1, 63),
        AFFECTS_FLOW,
        .help = "The order of the finer rule that forms the expansions; at least `order`."},
    [KEY_EXPANSION_ORDER] = {SECTION_QBX, TYPE_INTEGER, "expansion_order", 1, "4", FROM(1, 24), AFFECTS_FLOW,
        .help = "The order of the local expansions."},

    [KEY_START] = {SECTION_TIME, TYPE_NUMBER, "start", 1, "0", ANY, AFFECTS_FLOW, .unit = "s",
        .help = "The time at which the run begins, on the clock of the paths."},
    [KEY_END] = {SECTION_TIME, TYPE_NUMBER, "end", 1, NULL, POSITIVE, AFFECTS_FLOW, .required = true,
        .unit = "s",
        .help = "The time T at which it ends."},
    [KEY_TIME_TOLERANCE] = {SECTION_TIME, TYPE_NUMBER, "tolerance", 1, "1e-6", FROM(1e-11, 1e-2), AFFECTS_FLOW,
        .help = "The error that the steps aim for, in lengths over the drop's radius. Unless it is given, it is "
                "no less than `solver.tolerance`. Fixed steps warn if they miss one that is given."},
    [KEY_OUTPUT] = {SECTION_TIME, TYPE_NUMBER, "output", 1, "steps", POSITIVE, AFFECTS_FLOW, .words = {"steps"},
        .unit = "s",
        .help = "Store the drops at the start, the end and the multiples of this interval, and not at every "
                "step."},
    [KEY_STEP] = {SECTION_TIME, TYPE_NUMBER, "step", 1, "auto", POSITIVE, AFFECTS_FLOW,
        .words = {"auto"}, .excludes = {KEY_COURANT}, .unit = "s",
        .help = "A number fixes the steps, at this length or as much less as it takes to land on the end, the "
                "knots and the stored times. `auto` follows `tolerance`, unless `method` is given."},
    [KEY_COURANT] = {SECTION_TIME, TYPE_NUMBER, "courant", 1, NULL, POSITIVE, AFFECTS_FLOW,
        .excludes = {KEY_STEP},
        .help = "Fixes the steps, at this many times the largest spacing of the first grid."},
    [KEY_TIME_METHOD] = {SECTION_TIME, TYPE_CHOICE, "method", 1, "rk4", ANY, AFFECTS_FLOW,
        .words = {"rk4", "ssprk2"},
        .help = "The Runge-Kutta scheme of fixed steps: the classical one of order 4, or the strong-stability-"
                "preserving one of order 2. Giving it fixes the steps, by default at a length that suits the start."},

    [KEY_CONTROL] = {SECTION_OPTIMIZE, TYPE_CHOICE, "control", 1, "flow", ANY, AFFECTS_DESIGN,
        .words = {"flow", "spheroid", "shape"},
        .help = "What varies: the amplitudes of the controlled flows or, in a static case, each drop's "
                "spheroid or whole surface."},
    [KEY_VARY] = {SECTION_OPTIMIZE, TYPE_KEYS, "vary", 1, NULL, ANY, AFFECTS_DESIGN,
        .help = "Keys that become controls, after the amplitudes, as in `fluid.tension, drop.a.center`. They may be "
                "a drop's `center`, or any key that says so; `buoyancy.z` is one component."},
    [KEY_DESCENT_METHOD] = {SECTION_OPTIMIZE, TYPE_CHOICE, "method", 1, "lbfgs", ANY, AFFECTS_OPTIMIZER,
        .words = {"bb", "lbfgs"},
        .help = "The descent: stabilised Barzilai-Borwein steps, or limited-memory BFGS."},
    [KEY_ITERATIONS] = {SECTION_OPTIMIZE, TYPE_INTEGER, "iterations", 1, "100", FROM(0, 1e9),
        AFFECTS_OPTIMIZER,
        .help = "The most accepted steps. Raising it continues a finished run."},
    [KEY_COST_TOLERANCE] = {SECTION_OPTIMIZE, TYPE_NUMBER, "cost_tolerance", 1, "auto", NOT_NEGATIVE,
        AFFECTS_OPTIMIZER, .words = {"auto"}, .unit = "",
        .help = "Stop when the cost is below this. `auto` is 1e-14 of the first cost, in any units."},
    [KEY_GRADIENT_TOLERANCE] = {SECTION_OPTIMIZE, TYPE_NUMBER, "gradient_tolerance", 1, "auto", NOT_NEGATIVE,
        AFFECTS_OPTIMIZER, .words = {"auto"}, .unit = "",
        .help = "Stop when the norm of the projected gradient is below this. `auto` is about 1e-7 of the first, "
                "in any units."},
    [KEY_MAX_STEP] = {SECTION_OPTIMIZE, TYPE_NUMBER, "max_step", 1, "auto", POSITIVE, AFFECTS_OPTIMIZER,
        .words = {"auto"}, .unit = "",
        .help = "The longest change of the controls in one step."},
    [KEY_FIRST_STEP] = {SECTION_OPTIMIZE, TYPE_NUMBER, "first_step", 1, "auto", POSITIVE, AFFECTS_OPTIMIZER,
        .words = {"auto"}, .unit = "",
        .help = "The length of the first trial step, whatever `max_step`."},
    [KEY_MEMORY] = {SECTION_OPTIMIZE, TYPE_INTEGER, "memory", 1, "20", FROM(1, 1000), AFFECTS_OPTIMIZER,
        .help = "The steps that `lbfgs` remembers."},

    [KEY_NORMAL_VELOCITY] = {SECTION_COST, TYPE_NUMBER, "normal_velocity", 1, "0", NOT_NEGATIVE, AFFECTS_FLOW,
        .words = {"auto"}, .unit = "",
        .help = "Weighs half the integral of (u.n - `normal_target`)^2 over the surfaces, and over time if "
                "unsteady."},
    [KEY_NORMAL_TARGET] = {SECTION_COST, TYPE_NUMBER, "normal_target", 1, "0", ANY, AFFECTS_FLOW,
        .unit = "m/s",
        .help = "The normal velocity that is wanted."},
    {SECTION_COST, TYPE_NUMBER, "track", 1, "0", NOT_NEGATIVE, AFFECTS_FLOW, .words = {"auto"}, .unit = "",
        .help = "Weighs half the time integral of the squared distance from a centroid to its target. "
                "Unsteady only."},
    {SECTION_COST, TYPE_NUMBER, "final", 1, "0", NOT_NEGATIVE, AFFECTS_FLOW, .words = {"auto"}, .unit = "",
        .help = "Weighs half that squared distance at the end. Unsteady only."},
    {SECTION_COST, TYPE_NUMBER, "shape", 1, "0", NOT_NEGATIVE, AFFECTS_FLOW, .words = {"auto"}, .unit = "",
        .help = "Weighs half the squared difference, at the end, between the second moments of a drop and "
                "of its target ellipsoid. Unsteady only."},
    {SECTION_COST, TYPE_NUMBER, "volume", 1, "0", NOT_NEGATIVE, AFFECTS_FLOW, .words = {"auto"}, .unit = "",
        .help = "Weighs half the squared difference between a volume and its target. Static only."},
    {SECTION_COST, TYPE_NUMBER, "effort", 1, "0", NOT_NEGATIVE, AFFECTS_FLOW, .words = {"auto"}, .unit = "",
        .help = "Weighs half the time integral of the squared amplitudes of the controlled flows. Unsteady "
                "only."},
    {SECTION_COST, TYPE_NUMBER, "smooth", 1, "0", NOT_NEGATIVE, AFFECTS_FLOW, .words = {"auto"}, .unit = "",
        .help = "Weighs half the time integral of the squared rates of change of those amplitudes. Unsteady "
                "only."},
    {SECTION_COST, TYPE_NUMBER, "fit", 1, "0", NOT_NEGATIVE, AFFECTS_FLOW, .words = {"auto"}, .unit = "",
        .help = "Weighs half the sum of the squared misfits of the `measured` cells, with lengths over the drop's "
                "radius and angles in radians. Unsteady only."},
    {SECTION_COST, TYPE_NUMBER, "outline", 1, "0", NOT_NEGATIVE, AFFECTS_FLOW, .words = {"auto"}, .unit = "",
        .help = "Weighs half the integral, over the last surface, of the squared distance to its `target_shape`."},
};
// clang-format on
