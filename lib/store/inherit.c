#include "store/inherit.h"

#include <string.h>

#include "base/dense.h"
#include "base/memory.h"
#include "base/names.h"
#include "base/report.h"
#include "model/carried.h"
#include "surface/calculus.h"

static Status match_drops(const DataFile *source, const Problem *problem, size_t *match) {
    const Problem *earlier = &source->setup.problem;
    if (earlier->drops != problem->drops)
        return FAIL(STATUS_BAD_INPUT, "%s has %zu drops and the case has %zu; --from needs the same drops",
                    reader_name(source->reader), earlier->drops, problem->drops);
    if (names_match(problem->drops, problem->names, earlier->names, match)) return STATUS_OK;
    return FAIL(
        STATUS_BAD_INPUT,
        "%s has some of the case's drops in other places, and lacks the rest; give the drops the same names",
        reader_name(source->reader));
}

/* Unless the case goes on from the run's last time, its schedules start again under the last surfaces. */
static Status take_run(const DataFile *source, const Problem *problem) {
    const Problem *earlier = &source->setup.problem;
    Extremes time;
    TRY(datafile_take_results(source));
    TRY(reader_extremes(source->reader, "/forward/time", &time));
    if (fabs(time.last - problem->time.start) <= 1e-12 * time.last) return STATUS_OK;
    for (size_t i = 0; i < earlier->far_field.count; i++)
        for (size_t k = 0; k < problem->far_field.count; k++) {
            const Flow *then = &earlier->far_field.flows[i], *own = &problem->far_field.flows[k];
            const double amplitude = flow_amplitude(then, problem_phase(earlier, time.last));
            if (strcmp(then->name, own->name) == 0 && amplitude != flow_amplitude(own, 0))
                report_note(
                    "the drops of %s are those of t = %g, when '%s' had the amplitude %.12g; the case "
                    "starts them at t = %g, with the amplitude %.12g",
                    reader_name(source->reader), time.last, own->name, amplitude, problem->time.start,
                    flow_amplitude(own, 0));
        }
    return STATUS_OK;
}

Status inherit_surfaces(const DataFile *source, const Problem *problem, double *base) {
    if (reader_has(source->reader, "/forward")) TRY(take_run(source, problem));
    if (problem_is_unsteady(&source->setup.problem) && source->kind != FILE_DESIGN &&
        datafile_times(source) == 0)
        report_note("%s holds no run, so these are its first surfaces; evolve-forward gives the last",
                    reader_name(source->reader));
    if (source->kind == FILE_PARTIAL)
        report_note("%s is a partial run; taking the surfaces of its last step", reader_name(source->reader));
    const Sphere *sphere = source->design.sphere;
    SCOPED size_t *match = NEW(size_t, problem->drops);
    SCOPED double *modes = NULL;
    TRY(match_drops(source, problem, match));
    TRY(datafile_latest_modes(source, &modes));
    for (size_t drop = 0; drop < problem->drops; drop++)
        modes_copy(3, sphere->degree, modes + 3 * sphere->modes * match[drop], problem->degree,
                   base + 3 * mode_count(problem->degree) * drop);
    return STATUS_OK;
}

Status inherit_lattice(const char *file, Lattice stored, Lattice *lattice) {
    if (!(fabs(stored.volume / lattice->volume - 1) < 1e-6))
        return FAIL(STATUS_BAD_INPUT,
                    "%s has a box of volume %.6g and the case one of %.6g; its drops need the same box", file,
                    stored.volume, lattice->volume);
    *lattice = stored;
    return STATUS_OK;
}

Status inherit_last_lattice(const DataFile *source, Lattice *lattice) {
    const Problem *earlier = &source->setup.problem;
    if (!lattice_exists(lattice) || !lattice_exists(&earlier->domain.lattice)) return STATUS_OK;
    Extremes time = {.last = earlier->time.start};
    if (reader_has(source->reader, "/forward")) TRY(reader_extremes(source->reader, "/forward/time", &time));
    return inherit_lattice(reader_name(source->reader), problem_lattice(earlier, time.last), lattice);
}

static double amount_on(const Sphere *sphere, const double *modes, const double *values) {
    Surface *surface = surfaces_create(sphere, 1);
    surface_set(surface, modes);
    const double amount = surface_integral(surface, values);
    surfaces_destroy(surface, 1);
    return amount;
}

/* The row that holds this effect's field on a drop, or SIZE_MAX if it has none. */
static size_t row_of(const Problem *problem, const Effect *effect, size_t drop) {
    for (size_t field = 0; field < problem->field_count; field++)
        if (problem->fields[field] == effect &&
            effect_acts(effect, &problem->fluids[drop], &problem->far_field))
            return field * problem->drops + drop;
    return SIZE_MAX;
}

Status inherit_fields(const DataFile *source, Design *design) {
    const Problem *problem = design->problem;
    if (problem->field_count == 0) return STATUS_OK;
    const Sphere *from = source->design.sphere, *to = design->sphere;
    const bool rescales = from->degree != to->degree && reader_has(source->reader, "/forward");
    SCOPED size_t *match = NEW(size_t, problem->drops);
    SCOPED double *modes = NULL, *fields = NULL;
    TRY(match_drops(source, problem, match));
    TRY(datafile_latest_modes(source, &modes));
    TRY(datafile_latest_fields(source, &fields));
    for (size_t row = 0; row < problem_field_rows(problem); row++) {
        const Effect *effect = problem->fields[row / problem->drops];
        const size_t drop = row % problem->drops,
                     earlier_row = row_of(&source->setup.problem, effect, match[drop]);
        if (earlier_row == SIZE_MAX || row_of(problem, effect, drop) == SIZE_MAX) continue;
        const double *earlier = fields + from->nodes * earlier_row;
        double *own = design->fields + to->nodes * row;
        sphere_resample(from, 1, earlier, to, own);
        const double amount = amount_on(from, modes + 3 * from->modes * match[drop], earlier);
        /* The total of a substance must not change with the grid. */
        if (rescales && effect->field->first > 0 && amount > 0)
            dense_scale(to->nodes, amount / amount_on(to, design->base + 3 * to->modes * drop, own), own);
    }
    return STATUS_OK;
}

void inherit_warn_of_rescaling(const char *file, double duration, const Problem *problem) {
    const double rounding = 1e-9, ratio = problem_duration(problem) / duration;
    for (size_t index = 0; fabs(ratio - 1) > rounding && index < problem->far_field.count; index++) {
        const Flow *flow = &problem->far_field.flows[index];
        if (!flow->control || flow->knots == 1) continue;
        report_warning(
            "the controls in %s were set for a run of length %g, so each whole waveform is rescaled: "
            "%s into %g. Keep time.start and time.end, or optimise again",
            file, duration, ratio < 1 ? "squeezed" : "stretched", problem_duration(problem));
        return;
    }
}

Status inherit_controls(const DataFile *source, Design *design) {
    const char *file = reader_name(source->reader);
    if (source->design.count != design->count)
        return FAIL(STATUS_BAD_INPUT,
                    "%s has %zu controls and the case has %zu; --controls needs the same ones, and a shape "
                    "comes by --from",
                    file, source->design.count, design->count);
    for (size_t i = 0; i < design->count; i++) {
        SCOPED char *theirs = design_control_name(&source->design, i), *own = design_control_name(design, i);
        if (strcmp(theirs, own) != 0)
            return FAIL(STATUS_BAD_INPUT,
                        "%s has the control %s where the case has %s; --controls needs the same ones", file,
                        theirs, own);
    }
    design_set(design, source->design.control);
    inherit_warn_of_rescaling(file, problem_duration(&source->setup.problem), design->problem);
    return STATUS_OK;
}
