# Controls a plant in closed loop, with a case as its model:
#
#     make -f feedback.mk CASE=model.ini PLANT=true.ini INTERVAL=0.25 HORIZON=1 OUT=run [plots]
#
# In each interval it optimises over the horizon from the measured drops, and applies the mean of the plan's first part.
# It leaves $(OUT)/applied.csv and $(OUT)/measured.csv.
#
#     CASE      the model, with its controls and its cost
#     PLANT     a second case, which has the model's drops and controlled flows; or else
#     MEASURE   a command that is given the amplitudes, holds them for an interval, and prints a table of the drops
#     INTERVAL  the time between two measurements
#     HORIZON   the time that each plan covers; four intervals by default
#     OUT, SET, RUN and BIN are as in optimize.mk. SET applies to the model alone.
OUT ?= run

dropwise_quote = '$(subst ','\'',$1)'
# This file's path is the end of MAKEFILE_LIST, but make's own functions would cut it at a space. Before version 4.3, make
# takes a # within a function for a comment.
dropwise_hash := \#
dropwise_folder := $(shell list=$(call dropwise_quote,$(MAKEFILE_LIST)); while [ ! -f "$$list" ] && \
    [ "$$list" != "$${list$(dropwise_hash)* }" ]; do list=$${list$(dropwise_hash)* }; done; dirname -- "$$list")
include $(subst $(subst ,, ),\ ,$(dropwise_folder))/common.mk

feedback_script = $(call dropwise_run,feedback.sh,CASE PLANT MEASURE INTERVAL HORIZON OUT SET RUN BIN)

.PHONY: feedback plots
feedback:
	@$(feedback_script) run

plots: feedback
	@$(feedback_script) draw
