#include <string.h>

#include "base/memory.h"
#include "store/parts.h"

enum { MAX_HISTORY_ROWS = 1 << 26 };

static const char *const state_names[] = {"running",    "cost_tolerance",     "gradient_tolerance",
                                          "iterations", "line_search_failed", "accuracy"};

const char *descent_state_name(DescentState state) {
    return state_names[state];
}

static const struct {
    const char *path;
    size_t offset;
} arrays[] = {
    {"/history/cost", offsetof(Descent, history.cost)},
    {"/history/gradient_norm", offsetof(Descent, history.gradient_norm)},
    {"/history/step", offsetof(Descent, history.step)},
    {"/history/trial", offsetof(Descent, history.trial)},
    {"/history/control", offsetof(Descent, history.control)},
    {"/history/volume", offsetof(Descent, history.volume)},
    {"/history/deformation", offsetof(Descent, history.deformation)},
    {"/optimizer/gradient", offsetof(Descent, gradient)},
    {"/optimizer/direction", offsetof(Descent, direction)},
    {"/optimizer/control_change", offsetof(Descent, control_change)},
    {"/optimizer/gradient_change", offsetof(Descent, gradient_change)},
};

void stored_descent_put(const Descent *descent, Writer *writer) {
    if (descent->history.rows == 0) return;
    Axes *axes = writer_axes(writer);
    axes->length[AXIS_ITERATION] = descent->history.rows;
    axes->length[AXIS_PAIR] = descent->pairs;
    /* A descent that stops at once has no direction. */
    SCOPED double *zeros = NEW(double, axes->length[AXIS_CONTROL]);
    for (size_t i = 0; i < COUNT_OF(arrays); i++) {
        const double *values = *(double *const *)((const char *)descent + arrays[i].offset);
        writer_put(writer, arrays[i].path, values ? values : zeros);
    }
    writer_put_scalar(writer, "/optimizer/trials", (double)descent->trials);
    writer_put_scalar(writer, "/optimizer/halvings", (double)descent->halvings);
    writer_put_scalar(writer, "/optimizer/probes", (double)descent->probes);
    writer_put_scalar(writer, "/optimizer/last_rise", descent->last_rise);
    writer_put(writer, "/optimizer/scale", descent->scale);
    writer_put_scalar(writer, "/optimizer/cost_scale", descent->cost_scale);
    writer_put_scalar(writer, "/optimizer/error", descent->accuracy.error);
    writer_put_scalar(writer, "/optimizer/noise", descent->accuracy.noise);
    writer_label(writer, "/optimizer", "state", state_names[descent->state]);
}

static Status load_state(Reader *reader, DescentState *state) {
    SCOPED char *name = NULL;
    TRY(reader_label(reader, "/optimizer", "state", &name));
    for (*state = 0; *state < COUNT_OF(state_names); ++*state)
        if (strcmp(name, state_names[*state]) == 0) return STATUS_OK;
    return FAIL(STATUS_BAD_INPUT, "%s: /optimizer has an unknown state; make the file again",
                reader_name(reader));
}

static Status load_format_2(Reader *reader, const Design *design, Descent *descent) {
    TRY(reader_get_new(reader, "/optimizer/scale", &descent->scale));
    for (size_t i = 0; i < design->count; i++)
        if (!(descent->scale[i] > 0))
            return FAIL(STATUS_BAD_INPUT, "%s: /optimizer/scale must be positive; make the file again",
                        reader_name(reader));
    TRY(reader_get(reader, "/optimizer/last_rise", &descent->last_rise));
    TRY(reader_get(reader, "/optimizer/cost_scale", &descent->cost_scale));
    TRY(reader_get(reader, "/optimizer/error", &descent->accuracy.error));
    return reader_get(reader, "/optimizer/noise", &descent->accuracy.noise);
}

Status stored_descent_load(Reader *reader, const Design *design, Descent *descent) {
    /* Format 1 has no scales, and its descents go on as they began. */
    if (reader_version(reader) == 1 && (reader_has(reader, "/optimizer") || reader_has(reader, "/gradient")))
        descent_set_scales(descent, design, true);
    if (!reader_has(reader, "/optimizer")) return STATUS_OK;
    TRY(reader_measure(reader, "/history/cost", AXIS_ITERATION, MAX_HISTORY_ROWS));
    TRY(reader_measure(reader, "/optimizer/control_change", AXIS_PAIR, MAX_HISTORY_ROWS));
    descent->history.rows = reader_axes(reader)->length[AXIS_ITERATION];
    descent->pairs = reader_axes(reader)->length[AXIS_PAIR];
    if (descent->history.rows == 0)
        return FAIL(STATUS_BAD_INPUT, "%s: /history is empty; make the file again", reader_name(reader));
    for (size_t i = 0; i < COUNT_OF(arrays); i++)
        TRY(reader_get_new(reader, arrays[i].path, (double **)((char *)descent + arrays[i].offset)));
    TRY(reader_get_count(reader, "/optimizer/trials", &descent->trials));
    TRY(reader_get_count(reader, "/optimizer/halvings", &descent->halvings));
    if (reader_has(reader, "/optimizer/probes"))
        TRY(reader_get_count(reader, "/optimizer/probes", &descent->probes));
    descent->last_rise = -1;
    if (reader_version(reader) > 1) TRY(load_format_2(reader, design, descent));
    return load_state(reader, &descent->state);
}
