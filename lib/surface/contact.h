/* Where two surfaces come nearest to each other. */
#ifndef SURFACE_CONTACT_H
#define SURFACE_CONTACT_H

#include "surface/nearest.h"

typedef struct {
    double distance; /* 0 or negative when they touch or overlap */
    Patch here, there;
} Contact;

/* Both must be sound. */
Contact surfaces_contact(const Surface *surface, const Surface *other);

#endif
