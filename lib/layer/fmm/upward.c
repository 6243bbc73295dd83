#include "layer/fmm/upward.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/ranks.h"

static const size_t no_slot = SIZE_MAX;

typedef struct {
    const Upward *upward;
    const Green *green;
    FormMultipole *form;
    size_t size; /* of an expansion */
    const double *strength;
    double *multipoles;
} Pass;

static bool above_branches(const Tree *tree, const Cell *cell) {
    enum { FEWEST_BRANCHES = 64 };
    return cell->child && cell->count > tree->point_count / FEWEST_BRANCHES;
}

static int highest_of_ranks(int order) {
    double votes[HIGHEST_ORDER + 1] = {0};
    votes[order] = 1;
    ranks_sum(votes, COUNT_OF(votes));
    order = HIGHEST_ORDER;
    while (votes[order] == 0) order--;
    return order;
}

static void find_branches(Upward *upward, size_t index) {
    const Cell *cell = upward->tree->cells + index;
    if (above_branches(upward->tree, cell)) {
        find_branches(upward, cell->child);
        find_branches(upward, cell->child + 1);
    } else {
        upward->slot[index] = upward->branches;
        upward->root[upward->branches++] = index;
    }
}

Upward upward_plan(const Tree *tree, const Interactions *lists, size_t list_count) {
    const size_t cells = tree->cell_count;
    Upward upward = {.tree = tree, .slot = SCRATCH(size_t, cells), .root = SCRATCH(size_t, cells)};
    bool *used = NEW(bool, cells);
    for (const Interactions *list = lists; list < lists + list_count; list++)
        for (const FarPair *pair = list->far; list->far && pair < list->far + list->far_count; pair++) {
            used[pair->source] = true;
            if (pair->orders.from > upward.order) upward.order = pair->orders.from;
        }
    upward.order = highest_of_ranks(upward.order);
    for (size_t index = 0; index < cells; index++) upward.slot[index] = no_slot;
    find_branches(&upward, 0);
    upward.count = upward.branches;
    /* A cell is formed from its children if anything below it is used, and otherwise from its points. */
    for (size_t index = cells; index-- > 0;) {
        const size_t first = tree->cells[index].child;
        if (!first || !(used[first] || used[first + 1] || above_branches(tree, tree->cells + index)))
            continue;
        used[index] = true;
        for (size_t child = first; child < first + 2; child++)
            if (upward.slot[child] == no_slot) upward.slot[child] = upward.count++;
    }
    if (upward.slot[0] == no_slot) upward.slot[0] = upward.count++;
    free(used);
    return upward;
}

void upward_destroy(Upward *upward) {
    FREE(upward->slot, upward->root);
}

static double *multipole_of(const Pass *pass, size_t index) {
    return pass->multipoles + pass->upward->slot[index] * pass->size;
}

static double *clear_multipole(const Pass *pass, size_t index) {
    return memset(multipole_of(pass, index), 0, pass->size * sizeof(double));
}

static bool has_formed_children(const Upward *upward, size_t index) {
    const size_t child = upward->tree->cells[index].child;
    return child && upward->slot[child] != no_slot;
}

static void merge_children(const Pass *pass, size_t index) {
    const Cell *cells = pass->upward->tree->cells;
    const size_t child = cells[index].child;
    const unsigned char order = (unsigned char)pass->upward->order;
    const Origin children[] = {{cells + child, multipole_of(pass, child), {order, order, order}},
                               {cells + child + 1, multipole_of(pass, child + 1), {order, order, order}}};
    ISA_CHOOSE(translate)
    (MULTIPOLE_TO_MULTIPOLE, potentials_of(pass->green), 2, children, cells + index,
     clear_multipole(pass, index));
}

static void form_branch(const Pass *pass, size_t index) {
    const Tree *tree = pass->upward->tree;
    const Cell *cell = tree->cells + index;
    if (has_formed_children(pass->upward, index)) {
        form_branch(pass, cell->child);
        form_branch(pass, cell->child + 1);
        merge_children(pass, index);
    } else {
        const Points sources = {cell->count, tree->point_count, tree->position + cell->first,
                                pass->strength + cell->first};
        double *multipole = clear_multipole(pass, index);
        pass->form(cell, potentials_of(pass->green), &sources, pass->upward->order, multipole);
        if (pass->green->from_moments)
            pass->green->from_moments(pass->green, cell, &sources, pass->upward->order, multipole);
    }
}

static void form_trunk(const Pass *pass, size_t index) {
    const Cell *cell = pass->upward->tree->cells + index;
    if (!above_branches(pass->upward->tree, cell)) return;
#pragma omp task
    form_trunk(pass, cell->child);
    form_trunk(pass, cell->child + 1);
#pragma omp taskwait
    merge_children(pass, index);
}

double *upward_pass(const Upward *upward, const Green *green, bool single, const double *strength) {
    if (upward->order == 0) return NULL;
    const size_t size = expansion_size(potentials_of(green), upward->order);
    FormMultipole *form = single && upward->order <= HIGHEST_SINGLE_ORDER ? ISA_CHOOSE(form_multipole_single)
                                                                          : ISA_CHOOSE(form_multipole);
    const Pass pass = {upward, green, form, size, strength, SCRATCH_ROWS(double, upward->count, size)};
    const Span share = tree_share(upward->tree);
#pragma omp parallel for schedule(dynamic)
    for (size_t branch = 0; branch < upward->branches; branch++) {
        const size_t index = upward->root[branch], first = upward->tree->cells[index].first;
        const bool own = share.first <= first && first < share.last;
        if (own || has_formed_children(upward, index)) form_branch(&pass, index);
        if (!own) clear_multipole(&pass, index);
    }
    ranks_sum(pass.multipoles, upward->branches * size);
#pragma omp parallel
#pragma omp single
    form_trunk(&pass, 0);
    return pass.multipoles;
}
