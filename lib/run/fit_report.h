/* What a finished fit says of its controls. */
#ifndef RUN_FIT_REPORT_H
#define RUN_FIT_REPORT_H

#include "optimize/design.h"
#include "store/writer.h"

/* Writes /fit, and reports it. That takes one forward run, and two more for each control. What cannot be had
 * is left out, with a warning. */
void fit_report(Design *design, Writer *writer);

#endif
