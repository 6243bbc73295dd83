#include "base/isa.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/ranks.h"

static const char *const names[] = {"portable", "avx2", "avx512"};
static Isa chosen;

static Isa widest_available(void) {
#ifdef __x86_64__
    __builtin_cpu_init();
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma")) return ISA_PORTABLE;
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
        __builtin_cpu_supports("avx512vl"))
        return ISA_AVX512;
    return ISA_AVX2;
#else
    return ISA_PORTABLE;
#endif
}

/* Before main, so that threads only ever read the choice. */
__attribute__((constructor)) static void choose(void) {
    const char *wanted = getenv("DROPWISE_ISA");
    chosen = widest_available();
    for (Isa isa = ISA_PORTABLE; wanted && isa < chosen; isa++)
        if (strcmp(wanted, names[isa]) == 0) chosen = isa;
}

Isa isa_current(void) {
    return chosen;
}

Status isa_check(void) {
    const char *wanted = getenv("DROPWISE_ISA");
    if (!wanted || !*wanted || strcmp(wanted, names[chosen]) == 0) return STATUS_OK;
    return FAIL(STATUS_BAD_INPUT,
                "DROPWISE_ISA=%s is not available: the sets are portable, avx2 and avx512, and this "
                "processor goes up to %s",
                wanted, names[chosen]);
}

void isa_agree(void) {
    double votes[COUNT_OF(names)] = {0};
    votes[chosen] = 1;
    ranks_sum(votes, COUNT_OF(votes));
    for (Isa isa = chosen; isa-- > 0;)
        if (votes[isa] > 0) chosen = isa;
}
