/* Tells the user which state of a run is shown, wherever that is not its end. */
#ifndef VIEW_STATE_H
#define VIEW_STATE_H

#include "store/datafile.h"

/* Warns if the file is a run that broke down or was interrupted. */
Status warn_if_unfinished(Reader *reader);

/* For a view of the drops: notes if an unsteady case has only its first ones, unless it is a design. */
void note_if_first_state(const DataFile *file);

/* For a solve of the design: notes its time and amplitudes, if the file or its surfaces come from a run. */
void note_time_of_flow(const DataFile *file);

#endif
