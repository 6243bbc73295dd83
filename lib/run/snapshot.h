/* The drops at one time, as a row of the datasets in /forward. */
#ifndef RUN_SNAPSHOT_H
#define RUN_SNAPSHOT_H

#include "model/model.h"
#include "model/watch.h"
#include "store/trajectory.h"

/* Creates those datasets, and returns their bytes. */
double snapshot_open(const Problem *problem, Trajectory *trajectory);

/* From a model that has just solved, and a watch that has just inspected. */
void snapshot_put(const Model *model, const Watch *watch, double time, double cost, size_t row,
                  Trajectory *trajectory);

/* The last surfaces, position[drop][3][modes]. */
void snapshot_put_final(const Model *model, const double *position, Trajectory *trajectory);

#endif
