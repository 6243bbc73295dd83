/* A no-slip wall adds to a Stokeslet the flow of its image (Blake, Proc. Camb. Phil. Soc. 70, 303 (1971)).
 * This Green's function is the mirror image of that flow: it is singular at the source itself, and is wanted
 * at the mirror images of the targets, so every rule for a surface serves for it too. With e the wall's
 * normal, and h and z the heights of y and x above the wall, it is minus the free flow, plus that of the
 * harmonic function phi = 2 (f.e/r - h (r.f)/r^3) in the form of Gimbutas, Greengard and Veerapaneni, J.
 * Fluid Mech. 776, R1 (2015):
 *
 *     velocity   -(phi e - z grad phi) / 8 pi             pressure   e.grad phi / 4 pi
 */
#ifndef DOMAIN_PLANES_IMAGE_H
#define DOMAIN_PLANES_IMAGE_H

#include "layer/kernel.h"

/* For the wall that crosses the axis at this position, which become the last of its frame, and its origin. */
Green image_green(size_t axis, double position);

/* Reflects field[groups][3][size] about a value of the component across the wall. */
void image_reflect(const Green *image, size_t groups, size_t size, double about, double *field);

ISA_DECLARE(extern const Loops, image_loops);
ISA_DECLARE(extern const Loops, image_loops_single);

#endif
