/* A run's steps, as the case asks for them and as a trajectory holds them. */
#ifndef STORE_STEPS_H
#define STORE_STEPS_H

#include "model/problem.h"
#include "stepper/tableau.h"
#include "stepper/timeline.h"
#include "store/trajectory.h"

const Tableau *scheme_of(TimeMethod method);

void steps_put(const Timeline *timeline, Trajectory *trajectory);

/* The timeline of a stored run, so that later runs take exactly its steps. Release it in any case. */
Status steps_load(const Problem *problem, Trajectory *trajectory, bool finished, Timeline *timeline);

#endif
