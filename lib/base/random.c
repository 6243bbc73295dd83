/* Steele, Lea and Flood, Fast splittable pseudorandom number generators, OOPSLA (2014). */
#include "base/random.h"

double random_uniform(Random *random, double low, double high) {
    uint64_t bits = random->state += UINT64_C(0x9e3779b97f4a7c15);
    bits = (bits ^ (bits >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
    bits = (bits ^ (bits >> 27)) * UINT64_C(0x94d049bb133111eb);
    bits ^= bits >> 31;
    return low + (high - low) * 0x1p-53 * (double)(bits >> 11);
}
