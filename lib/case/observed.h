/* shgeom --from TABLE: the drops of a case, where a table says that they were seen. */
#ifndef CASE_OBSERVED_H
#define CASE_OBSERVED_H

#include "case/case.h"

/* Moves each drop to its row's x, y and z. One whose row has a radius or axes becomes that sphere or
 * ellipsoid, and any other keeps its shape. Angles turn either. Rows go by name if they have the drops'
 * names, and otherwise in order. */
Status setup_observe_drops(Setup *setup, const char *path);

#endif
