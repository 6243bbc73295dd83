#include "store/schema.h"

#include <fnmatch.h>
#include <string.h>

#include "base/memory.h"
#include "domain/table.h"

static const struct {
    const char *name, *long_name;
} axis_names[AXIS_COUNT] = {
    [AXIS_DROP] = {"drop", "drop, in the order of the case"},
    [AXIS_THETA] = {"theta", "colatitude on the parameter sphere"},
    [AXIS_PHI] = {"phi", "longitude on the parameter sphere"},
    [AXIS_XYZ] = {"xyz", "Cartesian component"},
    [AXIS_XYZ2] = {"xyz2", "second Cartesian component"},
    [AXIS_MODE] = {"mode", "index n^2 + n + m of a real spherical harmonic"},
    [AXIS_CONTROL] = {"control", "control, in the order of the case"},
    [AXIS_FLOW] = {"flow", "far-field flow or field that drives an effect, in the order of the case"},
    [AXIS_PARAMETER] = {"parameter", "varied parameter, in the order of optimize.vary"},
    [AXIS_MEASUREMENT] = {"measurement", "measured number, in the order of time, drop and quantity"},
    [AXIS_POINT] = {"point", "probe, in the order of its table"},
    [AXIS_TIME] = {"time", "time"},
    [AXIS_STEP] = {"step", "time step"},
    [AXIS_STAGE] = {"stage", "Runge-Kutta stage"},
    [AXIS_FIELD] = {"field", "0 position, 1 velocity, 2 grid velocity, 3 density or inner traction, then the "
                             "effects' fields in threes"},
    [AXIS_BREAK] = {"segment_end", "end of a run of equal time steps"},
    [AXIS_STATE] = {"word", "position in the saved state"},
    [AXIS_ITERATION] = {"iteration", "accepted iteration"},
    [AXIS_PAIR] = {"pair", "remembered step, oldest first"},
    [AXIS_RUNG] = {"rung", "rung of the ladder of steps"},
    [AXIS_DIRECTION] = {"direction", "direction of differentiation"},
    [AXIS_ROW] = {"row", "row of the table"},
    [AXIS_COLUMN] = {"column", "column of the table"},
    [AXIS_TEXT] = {"string", "one string of many lines"},
    [AXIS_EDGE] = {"edge", "edge of the periodic box"},
};

#define SCALAR {AXIS_NONE}, 0
#define TEXT {AXIS_TEXT}, DATASET_TEXT
#define NODES {AXIS_DROP, AXIS_THETA, AXIS_PHI}, 0
#define VECTORS {AXIS_DROP, AXIS_THETA, AXIS_PHI, AXIS_XYZ}, DATASET_PLANAR
#define MODES AXIS_DROP, AXIS_XYZ, AXIS_MODE
#define TENSORS AXIS_DROP, AXIS_XYZ, AXIS_XYZ2

static const Dataset datasets[] = {
    {"/case/text", TEXT, "the case as written, with its overrides", NULL},
    {"/case/origin", TEXT, "for each line of the text, its table or -1, and where it was written", NULL},
    {"/case/resolved", TEXT, "every key in force, with its value worked out", NULL},
    {"/case/table*/values",
     {AXIS_ROW, AXIS_COLUMN},
     DATASET_MAY_BE_INFINITE,
     "a table that the case names",
     NULL},
    {"/case/table*/empty", {AXIS_ROW, AXIS_COLUMN}, 0, "1 where a cell was left empty", NULL},
    {"/case/table*/labels", TEXT, "the name in each row", NULL},

    {"/geometry/points", VECTORS, "position", "m"},
    {"/geometry/normal", VECTORS, "outward unit normal", "1"},
    {"/geometry/curvature", NODES, "sum of the principal curvatures", "1/m"},
    {"/geometry/weight", NODES, "quadrature weight, which sums to the area", "m^2"},
    {"/geometry/volume", {AXIS_DROP}, 0, "volume", "m^3"},
    {"/geometry/centroid", {AXIS_DROP, AXIS_XYZ}, 0, "centroid", "m"},
    {"/geometry/moment", {TENSORS}, 0, "second moment about the centroid, per volume", "m^2"},
    {"/geometry/lattice", {AXIS_EDGE, AXIS_XYZ}, 0, "edge of the periodic box", "m"},

    {"/control/value", {AXIS_CONTROL}, 0, "control", NULL},
    {"/control/base", {MODES}, 0, "harmonics of the surfaces that the controls start from", "m"},

    {"/flow/velocity", VECTORS, "fluid velocity", "m/s"},
    {"/flow/density", VECTORS, "single-layer density", "Pa"},
    {"/flow/drop_velocity", {AXIS_DROP, AXIS_XYZ}, 0, "velocity of the centroid", "m/s"},
    {"/flow/stresslet", {TENSORS}, 0, "stresslet", "N m"},
    {"/flow/error_estimate", {AXIS_DROP}, 0, "estimated relative error of the surface velocity", "1"},
    {"/flow/iterations", SCALAR, "GMRES iterations", "1"},
    {"/probe/points", {AXIS_POINT, AXIS_XYZ}, DATASET_PLANAR, "position of the probe", "m"},
    {"/probe/velocity", {AXIS_POINT, AXIS_XYZ}, DATASET_PLANAR, "fluid velocity at the probe", "m/s"},
    {"/probe/pressure", {AXIS_POINT}, 0, "pressure at the probe", "Pa"},
    {"/cost/value", SCALAR, "cost", NULL},

    {"/forward/time", {AXIS_TIME}, 0, "time", "s"},
    {"/forward/volume", {AXIS_TIME, AXIS_DROP}, 0, "volume", "m^3"},
    {"/forward/centroid", {AXIS_TIME, AXIS_DROP, AXIS_XYZ}, 0, "centroid", "m"},
    {"/forward/moment", {AXIS_TIME, TENSORS}, 0, "second moment about the centroid, per volume", "m^2"},
    {"/forward/drop_velocity", {AXIS_TIME, AXIS_DROP, AXIS_XYZ}, 0, "velocity of the centroid", "m/s"},
    {"/forward/stresslet", {AXIS_TIME, TENSORS}, 0, "stresslet", "N m"},
    {"/forward/lattice", {AXIS_TIME, AXIS_EDGE, AXIS_XYZ}, 0, "edge of the periodic box", "m"},
    {"/forward/tail", {AXIS_TIME, AXIS_DROP}, 0, "spectral tail of the surface", "1"},
    {"/forward/volume_drift", {AXIS_TIME, AXIS_DROP}, 0, "relative change of the volume", "1"},
    {"/forward/gap", {AXIS_TIME}, 0, "smallest distance between two drops, or to a wall", "m"},
    {"/forward/cost", {AXIS_TIME}, 0, "running cost so far; at the end time, the whole cost", NULL},
    {"/forward/iterations", {AXIS_TIME}, 0, "GMRES iterations", "1"},
    {"/forward/error_estimate",
     {AXIS_TIME, AXIS_DROP},
     0,
     "estimated relative error of the surface velocity",
     "1"},
    {"/forward/step_error", {AXIS_TIME}, 0, "estimated error of the fixed steps so far, in radii", "1"},
    {"/forward/solves", {AXIS_TIME}, 0, "flow solves so far", "1"},
    {"/forward/degree", {AXIS_TIME}, 0, "degree in use", "1"},
    {"/forward/surface_modes", {AXIS_TIME, MODES}, DATASET_BULK, "harmonics of the position", "m"},
    {"/forward/velocity_modes", {AXIS_TIME, MODES}, DATASET_BULK, "harmonics of the fluid velocity", "m/s"},
    {"/forward/record",
     {AXIS_STEP, AXIS_STAGE, AXIS_FIELD, MODES},
     DATASET_BULK,
     "harmonics that the adjoint needs",
     NULL},
    {"/forward/record_time", {AXIS_STEP}, DATASET_BULK, "time of the record", "s"},
    {"/forward/record_degree", {AXIS_STEP}, DATASET_BULK, "degree of the record", NULL},
    {"/forward/final_modes", {MODES}, 0, "harmonics of the position at the last time", "m"},
    {"/forward/final_points", VECTORS, "position at the last time", "m"},
    {"/forward/fitted", {AXIS_MEASUREMENT}, 0, "the model's value for the measured one", NULL},
    {"/forward/break_time", {AXIS_BREAK}, 0, "time at which the step may change", "s"},
    {"/forward/break_step", {AXIS_BREAK}, 0, "steps taken by that time", NULL},
    {"/forward/state", {AXIS_STATE}, DATASET_BULK, "state from which an interrupted run goes on", NULL},

    {"/adjoint/velocity", VECTORS, "adjoint velocity", NULL},
    {"/adjoint/density", VECTORS, "adjoint single-layer density", NULL},
    {"/adjoint/shape", NODES, "derivative of the cost by normal displacement, per area", NULL},
    {"/adjoint/sensitivity", {AXIS_FLOW}, 0, "derivative of the cost by the amplitude", NULL},
    {"/adjoint/parameter_sensitivity", {AXIS_PARAMETER}, 0, "derivative of the cost by the parameter", NULL},
    {"/adjoint/iterations", SCALAR, "GMRES iterations", NULL},
    {"/adjoint/error_estimate",
     {AXIS_DROP},
     0,
     "largest estimated relative error of the adjoint velocity",
     "1"},
    {"/adjoint/solves", SCALAR, "flow solves", NULL},
    {"/adjoint/time", {AXIS_TIME}, 0, "time", "s"},
    {"/adjoint/scalar_modes",
     {AXIS_TIME, AXIS_DROP, AXIS_MODE},
     DATASET_BULK,
     "harmonics of the scalar adjoint X*",
     NULL},
    {"/adjoint/stage_time", {AXIS_STEP, AXIS_STAGE}, 0, "time of the stage", "s"},
    {"/adjoint/stage_sensitivity",
     {AXIS_STEP, AXIS_STAGE, AXIS_FLOW},
     0,
     "the drops' share of the derivative of the cost by the amplitude, per time",
     NULL},

    {"/gradient/value", {AXIS_CONTROL}, 0, "derivative of the cost by the control", NULL},
    {"/gradient/error_estimate", SCALAR, "estimated relative error of the gradient", "1"},
    {"/gradient/shape", NODES, "derivative of the cost by normal displacement, per area", NULL},

    {"/history/cost", {AXIS_ITERATION}, 0, "cost", NULL},
    {"/history/gradient_norm", {AXIS_ITERATION}, 0, "norm of the projected gradient", NULL},
    {"/history/step", {AXIS_ITERATION}, 0, "length of the change in the controls", NULL},
    {"/history/trial", {AXIS_ITERATION}, 0, "number of the trial that was accepted", NULL},
    {"/history/control", {AXIS_ITERATION, AXIS_CONTROL}, 0, "control", NULL},
    {"/history/volume", {AXIS_ITERATION, AXIS_DROP}, 0, "volume of the design's drop", "m^3"},
    {"/history/deformation", {AXIS_ITERATION, AXIS_DROP}, 0, "Taylor deformation of the design's drop", "1"},

    {"/optimizer/trials", SCALAR, "trials judged so far", NULL},
    {"/optimizer/halvings", SCALAR, "halvings of the current direction", NULL},
    {"/optimizer/probes", SCALAR, "probes for a saddle around the best design", NULL},
    {"/optimizer/gradient", {AXIS_CONTROL}, 0, "gradient at the best design", NULL},
    {"/optimizer/direction", {AXIS_CONTROL}, 0, "step from the best design, before halving", NULL},
    {"/optimizer/control_change", {AXIS_PAIR, AXIS_CONTROL}, 0, "change of the controls in a step", NULL},
    {"/optimizer/gradient_change", {AXIS_PAIR, AXIS_CONTROL}, 0, "change of the gradient in that step", NULL},

    {"/optimizer/last_rise", SCALAR, "rise of the cost in the last rejected trial, or -1", NULL},
    {"/optimizer/scale", {AXIS_CONTROL}, 0, "natural size of the control", NULL},
    {"/optimizer/cost_scale", SCALAR, "cost of a miss by one radius", NULL},
    {"/optimizer/error", SCALAR, "relative error of the best design's solves", NULL},
    {"/optimizer/noise", SCALAR, "the part of it that changes from design to design", NULL},
    {"/fit/rms", SCALAR, "root mean square misfit, with lengths in radii", "1"},
    {"/fit/standard_error", {AXIS_CONTROL}, 0, "standard error of the control", NULL},
    {"/fit/inflation", {AXIS_CONTROL}, 0, "factor by which the other controls inflate its variance", "1"},

    {"/check/scale", {AXIS_DIRECTION}, 0, "natural length of a step along the direction", NULL},
    {"/check/step", {AXIS_RUNG}, 0, "finite-difference step", NULL},
    {"/check/forward_error", {AXIS_RUNG}, 0, "relative error of the forward difference", NULL},
    {"/check/forward_order", {AXIS_RUNG}, 0, "observed order of the forward difference", NULL},
    {"/check/central_error", {AXIS_RUNG}, 0, "relative error of the central difference", NULL},
    {"/check/central_order", {AXIS_RUNG}, 0, "observed order of the central difference", NULL},
    {"/check/adjoint", {AXIS_DIRECTION}, 0, "derivative by the adjoint", NULL},
    {"/check/forward", {AXIS_RUNG, AXIS_DIRECTION}, 0, "forward difference", NULL},
    {"/check/central", {AXIS_RUNG, AXIS_DIRECTION}, 0, "central difference", NULL},
    {"/check/best_error", SCALAR, "smallest error of the central difference", NULL},
    {"/check/tolerance", SCALAR, "largest such error that passes", NULL},
};

/* The attributes of some groups, and then those of any dataset. */
static const struct {
    const char *path, *names[8];
} attributes[] = {{"/", {"format_version", "stage", "history", "digest", "units", "steps", "stop"}},
                  {"/case", {"file"}},
                  {"/case/table*", {"file", "columns", "column_units", "note"}},
                  {"/geometry", {"names"}},
                  {"/control", {"names"}},
                  {"/forward", {"reason"}},
                  {"/optimizer", {"state"}},
                  {NULL, {"long_name", "units", "CLASS", "NAME", "DIMENSION_LIST", "REFERENCE_LIST"}}};

/* Those of the effects' fields, which are added as the program starts. */
static Dataset field_datasets[MAX_EFFECTS][FIELD_DATASETS];
static const Effect *field_effects[MAX_EFFECTS];
static size_t field_count;

__attribute__((constructor)) static void add_field_datasets(void) {
    for (const Effect *const *effect = EFFECTS; effect < EFFECTS + EFFECT_COUNT; effect++) {
        const CarriedField *field = (*effect)->field;
        if (!field) continue;
        field_effects[field_count] = *effect;
        Dataset *own = field_datasets[field_count++];
        own[FIELD_FIRST] =
            (Dataset){memory_format("/geometry/%s", field->name), NODES, field->long_name, field->unit};
        own[FIELD_IN_TIME] =
            (Dataset){memory_format("/forward/%s_modes", (*effect)->name),
                      {AXIS_TIME, AXIS_DROP, AXIS_MODE},
                      DATASET_BULK,
                      memory_format("harmonics of the %s times the area element", field->name),
                      field->amount_unit};
        own[FIELD_LAST] = (Dataset){memory_format("/forward/final_%s", field->name), NODES,
                                    memory_format("%s at the last time", field->name), field->unit};
    }
}

const char *field_path(const Effect *effect, FieldDataset which) {
    size_t field = 0;
    while (field_effects[field] != effect) field++;
    return field_datasets[field][which].path;
}

const Effect *dataset_effect(const Dataset *dataset) {
    for (size_t i = 0; i < field_count * FIELD_DATASETS; i++)
        if (dataset == &field_datasets[i / FIELD_DATASETS][i % FIELD_DATASETS])
            return field_effects[i / FIELD_DATASETS];
    return NULL;
}

/* Likewise those of the domains' outputs, which several kinds may share. */
static Dataset output_datasets[MOST_DOMAINS * MOST_DOMAIN_OUTPUTS][2];
static const DomainOutput *outputs[MOST_DOMAINS * MOST_DOMAIN_OUTPUTS];
static size_t output_count;

static size_t output_index(const DomainOutput *output) {
    size_t index = 0;
    while (index < output_count && outputs[index] != output) index++;
    return index;
}

__attribute__((constructor)) static void add_output_datasets(void) {
    for (size_t kind = 0; domain_kind(kind); kind++)
        for (size_t i = 0; i < MOST_DOMAIN_OUTPUTS; i++) {
            const DomainOutput *output = domain_kind(kind)->outputs[i];
            if (!output || output_index(output) < output_count) continue;
            const Axis first = output->rank > 0 ? AXIS_XYZ : AXIS_NONE,
                       second = output->rank > 1 ? AXIS_XYZ2 : AXIS_NONE;
            Dataset *own = output_datasets[output_count];
            own[0] = (Dataset){
                memory_format("/flow/%s", output->name), {first, second}, 0, output->long_name, output->unit};
            own[1] = (Dataset){memory_format("/forward/%s", output->name),
                               {AXIS_TIME, first, second},
                               0,
                               output->long_name,
                               output->unit};
            outputs[output_count++] = output;
        }
}

const char *output_path(const DomainOutput *output, bool in_time) {
    return output_datasets[output_index(output)][in_time].path;
}

const DomainOutput *dataset_output(const Dataset *dataset) {
    for (size_t i = 0; i < 2 * output_count; i++)
        if (dataset == &output_datasets[i / 2][i % 2]) return outputs[i / 2];
    return NULL;
}

const char *axis_name(Axis axis) {
    return axis_names[axis].name;
}

const char *axis_long_name(Axis axis) {
    return axis_names[axis].long_name;
}

void axes_set_degree(Axes *axes, int degree) {
    const size_t rings = (size_t)degree + 1;
    axes->length[AXIS_THETA] = rings;
    axes->length[AXIS_PHI] = 2 * rings;
    axes->length[AXIS_MODE] = rings * rings;
}

const Dataset *schema_entry(size_t index) {
    if (index < COUNT_OF(datasets)) return &datasets[index];
    index -= COUNT_OF(datasets);
    if (index < field_count * FIELD_DATASETS)
        return &field_datasets[index / FIELD_DATASETS][index % FIELD_DATASETS];
    index -= field_count * FIELD_DATASETS;
    return index < 2 * output_count ? &output_datasets[index / 2][index % 2] : NULL;
}

const Dataset *schema_find(const char *path) {
    const Dataset *dataset = NULL;
    for (size_t i = 0; (dataset = schema_entry(i)); i++)
        if ((strchr(dataset->path, '*') ? fnmatch(dataset->path, path, FNM_PATHNAME)
                                        : strcmp(dataset->path, path)) == 0)
            return dataset;
    return NULL;
}

static bool has_group(const char *path) {
    for (size_t i = 0; i < COUNT_OF(datasets); i++)
        if (dataset_is_in(&datasets[i], path)) return true;
    return fnmatch("/case/table+([0-9])", path, FNM_EXTMATCH) == 0;
}

/* Each group has its scales, under the names of their axes. */
static bool has_scale(const char *path) {
    const char *name = strrchr(path, '/') + 1;
    SCOPED char *group = memory_format("%.*s", (int)(name - path) - 1, path);
    bool found = false;
    for (Axis axis = AXIS_NONE + 1; *group && !found && axis < AXIS_COUNT; axis++) {
        const size_t length = strlen(axis_name(axis));
        found = strncmp(name, axis_name(axis), length) == 0 &&
                (!name[length] || strcmp(name + length, "_index") == 0) && has_group(group);
    }
    return found;
}

bool schema_has_object(const char *path) {
    return !path[1] || has_scale(path) || schema_find(path) || has_group(path);
}

bool schema_has_attribute(const char *path, const char *name) {
    size_t i = 0;
    while (i + 1 < COUNT_OF(attributes) && fnmatch(attributes[i].path, path, FNM_PATHNAME) != 0) i++;
    for (const char *const *own = attributes[i].names; *own; own++)
        if (strcmp(*own, name) == 0) return true;
    return false;
}

size_t dataset_rank(const Dataset *dataset) {
    size_t rank = 0;
    while (dataset->axes[rank] != AXIS_NONE) rank++;
    return rank;
}

bool dataset_is_in(const Dataset *dataset, const char *group) {
    const size_t length = strlen(group);
    return strncmp(dataset->path, group, length) == 0 && dataset->path[length] == '/';
}

bool dataset_is_series(const Dataset *dataset) {
    return dataset->axes[0] == AXIS_TIME || dataset->axes[0] == AXIS_STEP;
}

bool dataset_widens(const Dataset *dataset) {
    return dataset_is_series(dataset) && dataset->axes[dataset_rank(dataset) - 1] == AXIS_MODE;
}

size_t dataset_row_size(const Dataset *dataset, const Axes *axes) {
    size_t size = 1;
    for (size_t k = 1; k < dataset_rank(dataset); k++) size *= axes->length[dataset->axes[k]];
    return size;
}

size_t dataset_size(const Dataset *dataset, const Axes *axes) {
    return dataset_rank(dataset) == 0 ? 1 : axes->length[dataset->axes[0]] * dataset_row_size(dataset, axes);
}

size_t dataset_block_rows(const Dataset *dataset, const Axes *axes) {
    enum { BLOCK_VALUES = 8192 };
    const size_t rows = axes->length[dataset->axes[0]], row_size = dataset_row_size(dataset, axes);
    if (rows == 0 || row_size == 0 || row_size >= BLOCK_VALUES) return 1;
    /* Blocks of one size, since the last takes as much space as a full one. */
    const size_t most = BLOCK_VALUES / row_size, blocks = (rows + most - 1) / most;
    return (rows + blocks - 1) / blocks;
}

void dataset_transpose(const Dataset *dataset, const Axes *axes, bool to_file, const double *from,
                       double *to) {
    const size_t groups = dataset->axes[0] == AXIS_DROP ? axes->length[AXIS_DROP] : 1;
    const size_t count = dataset_size(dataset, axes) / groups / 3;
    const size_t rows = to_file ? 3 : count, columns = to_file ? count : 3;
    for (size_t start = 0; start < groups * 3 * count; start += 3 * count)
        for (size_t row = 0; row < rows; row++)
            for (size_t column = 0; column < columns; column++)
                to[start + column * rows + row] = from[start + row * columns + column];
}
