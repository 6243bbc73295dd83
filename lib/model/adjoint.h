/* The adjoint of the model, from Fikl and Bodony with the corrections in share/doc/method.md. Following the
 * grid's nodes,
 *
 *     -dX* / dt = (u - v) . grad X* + the source of model/adjoint_flow.h,
 *
 * and likewise for each field's G*. */
#ifndef MODEL_ADJOINT_H
#define MODEL_ADJOINT_H

#include "model/model.h"

/* Sets the adjoint state at the end time, from the final position[drop][3][modes]. */
Status adjoint_at_end(Model *model, const double *position, double *adjoint);

/* Adds the jump that the misfits of these measurements make in it, at their time. */
Status adjoint_add_measurements(Model *model, const double *position, MeasuredRange range, double *adjoint);

/* Adds the derivatives by the first centres to by_parameter[parameter_count], from the record at the start
 * time. */
Status adjoint_at_start(Model *model, const double *record, const double *adjoint, double *by_parameter);

/* Sets the rate of the adjoint state, given the record of model_rate at that time; and the sensitivities of
 * adjoint_flow_solve. */
Status adjoint_rate(Model *model, double time, const double *record, const double *adjoint, double *rate,
                    double *sensitivity);

#endif
