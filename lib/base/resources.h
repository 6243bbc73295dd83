/* How much memory the machine can give. */
#ifndef BASE_RESOURCES_H
#define BASE_RESOURCES_H

#include "base/status.h"

/* Fails if `bytes` more, for each MPI rank on this machine, would pass the available memory or the limit
 * of the process's control group, or if they would pass its address-space limit. The caller adds the advice.
 */
Status resources_check_memory(double bytes);

/* The bytes that ulimit -v leaves; infinite without that limit. */
double resources_address_room(void);

#endif
