# What the studies share. A study's Makefile includes this, and makes $(OUT)/table.txt and its figures.
# WORKFLOWS is the folder of this file, with a backslash before any space.
OUT ?= out

# A study's rules and recipes take OUT as one bare word.
study_hash := \#
study_signs := ; | & < > ( ) [ ] { } * ? : = % ' " ` \ $(study_hash) $$
study_faults = $(strip $(foreach sign,$(study_signs),$(findstring $(sign),$1)) $(if $(word 2,$1),a space))
ifneq ($(call study_faults,$(if $(filter command,$(origin OUT)),$(value OUT),$(OUT))),)
$(error OUT=$(value OUT) holds $(call study_faults,$(value OUT)), which a study cannot take: choose a plainer name)
endif
ifneq ($(filter-out \ a space $(study_hash),$(call study_faults,$(WORKFLOWS))),)
$(error WORKFLOWS=$(WORKFLOWS) holds a character that a study cannot take: move Dropwise to a plainer folder)
endif
study_quote = '$(subst ','\'',$1)'

BIN ?= $(shell for bin in $(WORKFLOWS)/../build/bin $(WORKFLOWS)/../../../bin; do \
    [ ! -x "$$bin/shgeom" ] || { echo "$$bin"; break; }; done)
export PATH := $(if $(BIN),$(shell realpath --canonicalize-missing -- $(call study_quote,$(BIN))):)$(PATH)
export LC_ALL := C

SHELL := bash
.SHELLFLAGS := -o pipefail -ec
MAKEFLAGS += --no-print-directory
.DELETE_ON_ERROR:
.SECONDARY:
.PHONY: all FORCE

PLOT := $(WORKFLOWS)/../share/plot
DRAW := $(PLOT)/draw.sh

# $(call optimize,CASE,OVERRIDES) is the recipe for FOLDER/result.h5, with its figures in FOLDER/plots.
optimize = +@$(MAKE) -f $(WORKFLOWS)/optimize.mk CASE=$1 OUT=$(@D) SET=$(call study_quote,$(strip $2 $(SET))) \
    BIN=$(call study_quote,$(BIN)) plots

# $(call outcome,NAME,RESULT) prints a row under $(OUTCOME_HEADER).
OUTCOME_HEADER := printf '%-16s %10s %12s %12s %10s  %s\n' run iterations first_cost last_cost lowered_by stop
outcome = drop-info --get /history/cost $2 | awk -v stop="$$(drop-info --get stop $2)" \
    'NR == 1 { first = $$1 } { last = $$1 } END { printf "%-16s %10d %12.5e %12.5e %10.2e  %s\n", "$1", NR - 1, \
     first, last, first / (last > 0 ? last : 1e-300), stop }'

# $(call recovery,RESULT,VALUES) prints each control beside the value that it should have.
recovery = paste <(drop-info --get /control/names $1) <(drop-info --get /control/value $1) <(printf '%s\n' $2) | \
    awk -F '\t' 'BEGIN { printf "\n%-16s %14s %14s %10s\n", "control", "found", "true", "error" } \
                 { printf "%-16s %14.8f %14.8f %10.1e\n", $$1, $$2, $$3, $$2 - $$3 }'

# $(call misses,FORWARD) prints how far each drop ends from its target.
misses = drop-info --table paths $1 | awk '!/^\#/ && NF { name[$$1] = $$9; \
    miss[$$1] = sqrt(($$3 - $$6)^2 + ($$4 - $$7)^2 + ($$5 - $$8)^2) } \
    END { for (i = 0; i in miss; i++) printf "%-16s %10.2e\n", name[i], miss[i] }'

all: $(OUT)/table.txt
	@printf '\n== %s, with figures in %s\n' $(call study_quote,$(lastword $(notdir $(CURDIR)))) $(call study_quote,$(abspath $(OUT)))
	@cat $<

# For the rules that run the tools themselves: OVERRIDES goes to shgeom, and this file changes when SET or the
# study's PARAMETERS do.
OVERRIDES = $(foreach setting,$(SET),-s $(call study_quote,$(setting)))
$(OUT)/parameters: FORCE
	@mkdir -p $(@D)
	@text=$(call study_quote,$(SET) $(PARAMETERS)); echo "$$text" | cmp -s - $@ || echo "$$text" >$@
