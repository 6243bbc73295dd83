/* The flows of the far field, and the fields that drive effects. */
#include "case/parts.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "case/algebra.h"
#include "case/expression.h"
#include "case/words.h"

static const KeyId AMPLITUDES[] = {KEY_AMPLITUDE, KEY_SCHEDULE, KEY_LOWER, KEY_UPPER};

static Status check_amplitudes(const Settings *settings, const Flow *flow, bool unsteady) {
    const Value *values = settings->values;
    const KeyId varying = values[KEY_SCHEDULE].set ? KEY_SCHEDULE : KEY_KNOTS;
    if (!unsteady && (varying == KEY_SCHEDULE || flow->knots > 1))
        return FAIL(STATUS_BAD_INPUT,
                    "%s: %s needs an unsteady case; add [time] with an end, or give only an amplitude",
                    values[varying].origin, KEYS[varying].name);
    if (flow->lower > flow->upper)
        return FAIL(STATUS_BAD_INPUT, "%s: lower = %.15g is above upper = %.15g; swap them",
                    values[KEY_LOWER].origin ? values[KEY_LOWER].origin : values[KEY_UPPER].origin,
                    flow->lower, flow->upper);
    for (size_t knot = 0; knot < flow->knots; knot++) {
        const double amplitude = flow->amplitude[knot];
        if (amplitude >= flow->lower && amplitude <= flow->upper) continue;
        const KeyId bound = amplitude < flow->lower ? KEY_LOWER : KEY_UPPER;
        return FAIL(
            STATUS_BAD_INPUT,
            "%s: the amplitude starts at %.15g, outside its bound %s = %.15g; start within the bounds",
            values[bound].origin, amplitude, KEYS[bound].name, settings_number(settings, bound));
    }
    return STATUS_OK;
}

/* The amplitude and the formula together must have the dimension of the formula's key. A bare amplitude takes
 * whatever unit a formula in lengths leaves to it, and a bare number in the formula any power of a length. */
static bool units_suit(Measure formula, Measure amplitude, Measure wanted) {
    Measure product = amplitude.has_unit ? measure_product(formula, amplitude, 1) : formula;
    if (!amplitude.has_unit && formula.power[KILOGRAM] == 0 && formula.power[SECOND] == 0) return true;
    if (formula.open || formula.unknown) product.power[METRE] = wanted.power[METRE];
    return measures_agree(product, wanted);
}

static Status check_units(const Settings *settings, KeyId formula) {
    const Value *values = settings->values;
    const Measure wanted = expression_unit(KEYS[formula].unit), own = values[formula].measure;
    char words[2][MEASURE_WORDS];
    bool any = false;
    for (size_t i = 0; i < COUNT_OF(AMPLITUDES); i++) {
        const Value *value = &values[AMPLITUDES[i]];
        any |= value->measure.has_unit;
        if (value->measure.has_unit && !units_suit(own, value->measure, wanted))
            return FAIL(
                STATUS_BAD_INPUT,
                "%s: the unit of %s has the wrong dimension: %s, where %s is needed to make %s of the %s",
                value->origin, KEYS[AMPLITUDES[i]].name, measure_format(value->measure, words[0]),
                measure_format(measure_product(wanted, own, -1), words[1]), KEYS[formula].unit,
                KEYS[formula].name);
    }
    if (any || units_suit(own, (Measure){0}, wanted)) return STATUS_OK;
    return FAIL(STATUS_BAD_INPUT, "%s: the unit of %s has the wrong dimension: %s, where %s is needed",
                values[formula].origin, KEYS[formula].name, measure_format(own, words[0]),
                KEYS[formula].unit);
}

static Status set_velocity(const Value *value, const CaseSection *section, Flow *flow) {
    bool polynomial = true;
    for (size_t i = 0; i < 3; i++)
        polynomial &= formula_to_polynomial(&value->formulas[i], &flow->polynomial.velocity[i]);
    if (polynomial) {
        if (polynomial_flow_complete(&flow->polynomial) == STATUS_OK) return STATUS_OK;
        return FAIL(STATUS_BAD_INPUT, "%s: the velocity of [%s] is %s", value->origin, section->title,
                    failure_message());
    }
    polynomial_flow_release(&flow->polynomial);
    for (size_t i = 0; i < 3; i++) flow->formula[i] = formula_copy(&value->formulas[i]);
    return STATUS_OK;
}

static void set_field(const Value *value, double viscosity, Flow *flow) {
    const size_t count = value->formulas->count;
    flow->stress = (Formula){count + 2, RESIZE(Instruction, formula_copy(value->formulas).code, count + 2)};
    flow->stress.code[count] = (Instruction){OP_NUMBER, 0, viscosity};
    flow->stress.code[count + 1] = (Instruction){.operation = OP_DIVIDE};
}

static Status set_port(const Value *values, const CaseSection *section, const Port *port, Flow *flow) {
    if (!port)
        return FAIL(STATUS_BAD_INPUT,
                    "%s: [%s] needs a channel to pump along: add [tube], or along and sides to [walls]",
                    section->origin, section->title);
    flow->origin = memory_format("%s", section->origin);
    flow_set_port(flow, port);
    for (size_t i = 0; i < COUNT_OF(AMPLITUDES); i++) {
        const Value *value = &values[AMPLITUDES[i]];
        if (value->measure.has_unit && !measures_agree(value->measure, expression_unit(port->unit)))
            return FAIL(STATUS_BAD_INPUT,
                        "%s: the unit of %s has the wrong dimension: %s, where a port needs a flux in %s",
                        value->origin, KEYS[AMPLITUDES[i]].name,
                        measure_format(value->measure, (char[MEASURE_WORDS]){0}), port->unit);
    }
    return STATUS_OK;
}

static Status set_span(const Value *span, const Problem *problem, Flow *flow) {
    if (!span->set || !problem_is_unsteady(problem)) return STATUS_OK;
    if (flow->control)
        return FAIL(STATUS_BAD_INPUT, "%s: the knots of a control span the run; leave span out",
                    span->origin);
    flow->before = -problem_phase(problem, span->number[0]);
    flow->after = problem_phase(problem, span->number[1]) - 1;
    if (1 + flow->before + flow->after > 0 && isfinite(flow->before + flow->after)) return STATUS_OK;
    return FAIL(STATUS_BAD_INPUT, "%s: span takes an earlier time and a later one", span->origin);
}

static KeyId formula_key(SectionKind kind) {
    KeyId id = 1;
    while (KEYS[id].section != kind || KEYS[id].type != TYPE_FORMULA) id++;
    return id;
}

static Status set_formula(const Settings *settings, SectionKind kind, const CaseSection *section,
                          double viscosity, Flow *flow) {
    const Value *formula = &settings->values[formula_key(kind)];
    flow->origin = memory_format("%s", formula->origin);
    TRY(check_units(settings, formula_key(kind)));
    if (kind == SECTION_FLOW) return set_velocity(formula, section, flow);
    set_field(formula, viscosity, flow);
    return STATUS_OK;
}

/* After -s, a port, or a flow that cannot stand, is more likely a slip in the name than a new one. */
static Status load_flow(Settings *settings, SectionKind kind, const CaseSection *section, const char *name,
                        const Setup *setup) {
    const Status status = settings_load(settings, kind, section);
    if (strcmp(section->origin, "-s") != 0 ||
        (kind != SECTION_PORT && settings->values[formula_key(kind)].set))
        return status;
    Suggestion suggestion = {.typed = name};
    for (size_t i = 0; i < setup->problem.far_field.count; i++)
        suggestion_offer(&suggestion, setup->problem.far_field.flows[i].name);
    if (!suggestion.best) return status;
    return FAIL(STATUS_BAD_INPUT, "-s: the case has no flow '%s'; did you mean '%s'?", name, suggestion.best);
}

Status resolve_flow(Settings *settings, SectionKind kind, const CaseSection *section, const char *name,
                    Setup *setup) {
    FarField *far_field = &setup->problem.far_field;
    for (size_t i = 0; i < far_field->count; i++)
        if (strcmp(far_field->flows[i].name, name) == 0)
            return FAIL(STATUS_BAD_INPUT, "%s: [%s] is repeated; give each flow and field its own name",
                        section->origin, section->title);
    TRY(load_flow(settings, kind, section, name, setup));
    const Value *values = settings->values;

    Flow *flow = &far_field->flows[far_field->count++];
    flow->name = memory_format("%s", name);
    flow->effect = SECTIONS[kind].effect;
    flow->control = settings_number(settings, KEY_FLOW_CONTROL) != 0;
    flow->lower = flow->control ? settings_number(settings, KEY_LOWER) : -INFINITY;
    flow->upper = flow->control ? settings_number(settings, KEY_UPPER) : INFINITY;
    flow->knots = (size_t)settings_number(settings, KEY_KNOTS);
    flow->amplitude = NEW(double, flow->knots);
    for (size_t knot = 0; knot < flow->knots; knot++) {
        flow->amplitude[knot] = values[KEY_SCHEDULE].set ? values[KEY_SCHEDULE].list[knot]
                                                         : settings_number(settings, KEY_AMPLITUDE);
        flow->first_peak = fmax(flow->first_peak, fabs(flow->amplitude[knot]));
    }
    TRY(set_span(&values[KEY_SPAN], &setup->problem, flow));
    TRY(kind == SECTION_PORT ? set_port(values, section, setup->problem.domain.port, flow)
                             : set_formula(settings, kind, section, setup->problem.viscosity, flow));
    return check_amplitudes(settings, flow, problem_is_unsteady(&setup->problem));
}
