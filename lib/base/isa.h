/* The choice of instruction set. A file NAME.simd.c is compiled once for each set, and names what it
 * exports with SIMD_NAME (base/simd.h). Its header declares the variants, and callers choose:
 *
 *     typedef void Sum(size_t count, double *values);
 *     ISA_DECLARE(Sum, sum);
 *     ISA_CHOOSE(sum)(count, values);
 *
 * ISA_EACH initialises an array [ISAS] of pointers to them.
 */
#ifndef BASE_ISA_H
#define BASE_ISA_H

#include "base/status.h"

typedef enum { ISA_PORTABLE, ISA_AVX2, ISA_AVX512, ISAS } Isa;

/* Doubles in the widest vector, to which tables that serve every set are padded. */
enum { WIDEST_VECTOR = 8 };

/* The widest set that the processor has, or the narrower one that DROPWISE_ISA names. */
Isa isa_current(void);
/* Fails if DROPWISE_ISA names an unknown set, or one that the processor lacks. */
Status isa_check(void);

/* Collective. Every rank takes the narrowest set of any. Each holds all the data and makes its own plans from
 * them, so all must round alike. */
void isa_agree(void);

#ifdef __x86_64__
#define ISA_DECLARE(Type, name) Type name##_portable, name##_avx2, name##_avx512
#define ISA_EACH(name)                                                                                       \
    { &name##_portable, &name##_avx2, &name##_avx512 }
#define ISA_CHOOSE(name)                                                                                     \
    (isa_current() == ISA_AVX512 ? name##_avx512 : isa_current() == ISA_AVX2 ? name##_avx2 : name##_portable)
#else
#define ISA_DECLARE(Type, name) Type name##_portable
#define ISA_EACH(name)                                                                                       \
    { &name##_portable }
#define ISA_CHOOSE(name) name##_portable
#endif

#endif
