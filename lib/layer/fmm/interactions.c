/* A walk through both trees at once, as in Dehnen, J. Comput. Phys. 179, 27 (2002). */
#include "layer/fmm/interactions.h"

#include <stdlib.h>

#include "base/memory.h"

/* A series whose terms fall by `ratio` is cut after accuracy / -log(ratio) of them. */
typedef struct {
    double accuracy, most_terms, widest_ratio;
    int derivatives; /* that the kernel takes of a local expansion; each uses up a degree */
} Truncation;

typedef struct {
    const SumLayout *layout;
    const Cell *sources, *targets;
    Span span;
    Truncation truncation;
    Interactions *lists;
} Search;

/* Source cells that a target cell has yet to deal with. */
typedef struct {
    size_t count;
    uint32_t *cells;
} Pending;

/* Margins on -log(tolerance), fitted to hold the error to about half the tolerance on the worst arrangements.
 * every_arrangement_meets_every_tolerance holds them, in test_fmm.c. */
static const double VALUE_MARGIN = 0.7, FLUX_MARGIN = 0.3;
/* The gain of a term at the edge of a cell, over its degree squared. The same file's tests of dilute drops
 * and of distant probes hold these. */
static const double GAIN_AMONG_DROPS = 0.7, GAIN_AT_PROBES = 4;
/* Fitted to the times of `make bench BENCH=summation`; they bear on speed alone. Beyond the most terms it is
 * cheaper to divide the cells, and a translation of n terms takes as long as PAIRS_PER_CUBE (n +
 * OVERHEAD_TERMS)^3 direct pairs. */
static const double MOST_TERMS = 12, MORE_TERMS_PER_ACCURACY = 0.5, PAIRS_PER_CUBE = 0.7, OVERHEAD_TERMS = 5;

static Truncation choose_truncation(LayerQuantity quantity, double tolerance) {
    double accuracy = -log(fmax(1e-16, fmin(tolerance, 0.1)));
    if (quantity == LAYER_VALUE) accuracy += VALUE_MARGIN;
    /* A flux's further derivative multiplies each term by its degree. */
    if (quantity == LAYER_FLUX) accuracy += log(accuracy) + FLUX_MARGIN;
    /* This stays below HIGHEST_ORDER - 3. */
    const double most_terms = MOST_TERMS + MORE_TERMS_PER_ACCURACY * accuracy;
    return (Truncation){accuracy, most_terms, fmin(0.5, exp(-accuracy / most_terms)),
                        quantity == LAYER_VALUE ? 1 : 2};
}

/* The time of a translation, in pairs of the direct sum. */
static double translation_cost(Orders orders) {
    const double terms = 0.5 * (orders.from + orders.to) + OVERHEAD_TERMS;
    return PAIRS_PER_CUBE * terms * terms * terms;
}

/* Where drops act on each other, their near neighbours set the size of the sum, and the errors of a
 * cell's drops average out. A probe may instead see nothing but one drop at a cell's very edge. */
static double error_radius(const SumLayout *layout, const Cell *cell) {
    return layout->skip_own_group ? cell->rim : cell->radius;
}

/* The terms for one end of a translation. For a drop at the edge of a cell, a term gains a factor of its
 * degree from the kernel, and another if the drop has no net force, unless its own width blurs it. */
static double count_terms(const Search *search, double decay, const Cell *cell) {
    const SumLayout *layout = search->layout;
    const double terms = search->truncation.accuracy / decay;
    const double sharpness = terms < cell->spread ? terms : cell->spread;
    const double drops = fmax(1, (double)cell->count / (double)layout->sources.size);
    const double gain =
        sharpness * sharpness * (layout->skip_own_group ? GAIN_AMONG_DROPS / drops : GAIN_AT_PROBES);
    return gain > 1 ? terms + log(gain) / decay : terms;
}

/* Whether expansions serve between these cells, and cost less than the direct sum. */
static bool choose_orders(const Search *search, const Cell *source, const Cell *target, Orders *orders) {
    const Truncation *truncation = &search->truncation;
    const double distance = vec3_norm(vec3_sub(source->center, target->center));
    /* Within the core the kernel is not the one that the series sum. */
    if (!(distance - source->radius - target->radius > search->layout->core)) return false;
    const double from_radius = error_radius(search->layout, source),
                 to_radius = error_radius(search->layout, target);
    const double from_ratio = from_radius / (distance - to_radius),
                 to_ratio = to_radius / (distance - from_radius);
    if (from_ratio > truncation->widest_ratio || to_ratio > truncation->widest_ratio) return false;
    const double from_decay = -log(from_ratio), to_decay = -log(to_ratio);
    const double from_terms = count_terms(search, from_decay, source),
                 to_terms = count_terms(search, to_decay, target);
    if (from_terms > truncation->most_terms || to_terms > truncation->most_terms) return false;
    /* One degree more, since sources with no net force begin with the second term. */
    const int from = (int)from_terms + 2, to = (int)to_terms + 1 + truncation->derivatives;
    /* A mode m about the axis has degree m at least at both ends, so it falls by both ratios. */
    const int width = (int)(truncation->accuracy / (from_decay + to_decay)) + 1 + truncation->derivatives;
    *orders = (Orders){(unsigned char)from, (unsigned char)to, (unsigned char)(width < from ? width : from)};
    return translation_cost(*orders) < (double)source->count * (double)target->count;
}

static void add_near(Interactions *list, const Cell *source) {
    if (list->near_count == 0 || list->near[list->near_count - 1].last != source->first) {
        list->near = memory_grow(list->near, list->near_count, sizeof(Span));
        list->near[list->near_count++].first = source->first;
    }
    list->near[list->near_count - 1].last = source->first + source->count;
}

/* Settles a pair of cells, opens the source, or leaves it for the target's children. */
static void consider(const Search *search, uint32_t index, const Cell *target, Interactions *list,
                     Pending *left) {
    const Cell *source = search->sources + index;
    const size_t group_size = search->layout->sources.size;
    bool open_source = source->child && (!target->child || source->radius > target->radius);
    Orders orders;
    if (search->layout->skip_own_group &&
        cell_meets(source, (Span){target->first, target->first + target->count})) {
        if (source->count <= group_size && target->count <= group_size) return;
        open_source = source->count > target->count;
    } else if (choose_orders(search, source, target, &orders)) {
        list->far = memory_grow(list->far, list->far_count, sizeof(FarPair));
        list->far[list->far_count++] = (FarPair){index, orders};
        if (orders.to > list->order) list->order = orders.to;
        return;
    }
    if (open_source) {
        consider(search, (uint32_t)source->child, target, list, left);
        consider(search, (uint32_t)source->child + 1, target, list, left);
    } else if (target->child) {
        left->cells = memory_grow(left->cells, left->count, sizeof(uint32_t));
        left->cells[left->count++] = index;
    } else {
        add_near(list, source);
    }
}

static int by_falling_orders(const void *a, const void *b) {
    const FarPair *one = a, *other = b;
    const int excess = (other->orders.from + other->orders.to) - (one->orders.from + one->orders.to);
    if (excess != 0) return excess;
    if (one->orders.from != other->orders.from) return other->orders.from - one->orders.from;
    return one->source < other->source ? -1 : 1;
}

/* Fills the lists of a target cell and those below it, and frees what was pending. */
static void search_below(const Search *search, size_t index, Pending pending) {
    const Cell *target = search->targets + index;
    Interactions *list = search->lists + index;
    Pending left = {0};
    for (size_t i = 0; i < pending.count; i++) consider(search, pending.cells[i], target, list, &left);
    free(pending.cells);
    if (list->far) qsort(list->far, list->far_count, sizeof(FarPair), by_falling_orders);
    for (size_t child = target->child; left.count > 0 && child < target->child + 2; child++) {
        if (!cell_meets(search->targets + child, search->span)) continue;
        const Pending copy = {left.count, DUPLICATE(uint32_t, left.cells, left.count)};
#pragma omp task
        search_below(search, child, copy);
    }
    free(left.cells);
}

Interactions *interactions_find(const SumLayout *layout, LayerQuantity quantity, const Tree *sources,
                                const Tree *targets, Span span) {
    Interactions *lists = NEW(Interactions, targets->cell_count);
    const Search search = {
        layout, sources->cells, targets->cells, span, choose_truncation(quantity, layout->tolerance), lists};
    if (!cell_meets(targets->cells, span)) return lists;
#pragma omp parallel
#pragma omp single
    search_below(&search, 0, (Pending){1, NEW(uint32_t, 1)});
    for (size_t index = targets->cell_count; index-- > 0;) {
        const size_t first = targets->cells[index].child;
        for (size_t child = first; first && child < first + 2; child++)
            lists[index].far_below |= lists[child].far_below || lists[child].far_count > 0;
    }
    return lists;
}

void interactions_destroy(Interactions *lists, size_t cell_count) {
    for (size_t index = 0; lists && index < cell_count; index++) {
        FREE(lists[index].far, lists[index].near);
    }
    free(lists);
}
