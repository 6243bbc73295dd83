# Optimises a case, static or unsteady, from any folder:
#
#     make -f optimize.mk CASE=case.ini OUT=run [plots]
#
# A Makefile may also set the variables, then include this file. It defines the targets `optimize`, which
# makes $(OUT)/result.h5, and `plots`.
#
#     CASE     the case file
#     OUT      the folder for the run
#     SET      overrides, as in SET='surface.degree=24 optimize.method=lbfgs'
#     FROM     a file to take the first surfaces from
#     RUN      a launcher for the solvers, such as 'mpirun -n 2' or srun
#     BIN      the folder of the tools, if it is not the one beside this file
#     FDCHECK  fdcheck's options, for the ladder that `plots` draws
OUT ?= run
FDCHECK ?= --directions 1

dropwise_quote = '$(subst ','\'',$1)'
# This file's path is the end of MAKEFILE_LIST, but make's own functions would cut it at a space. Before version 4.3, make
# takes a # within a function for a comment.
dropwise_hash := \#
dropwise_folder := $(shell list=$(call dropwise_quote,$(MAKEFILE_LIST)); while [ ! -f "$$list" ] && \
    [ "$$list" != "$${list$(dropwise_hash)* }" ]; do list=$${list$(dropwise_hash)* }; done; dirname -- "$$list")
include $(subst $(subst ,, ),\ ,$(dropwise_folder))/common.mk

dropwise_script = $(call dropwise_run,optimize.sh,CASE OUT SET FROM RUN BIN FDCHECK)
dropwise_result := $(call dropwise_file,$(call dropwise_value,OUT)/result.h5)
dropwise_stale := $(shell $(dropwise_script) finished 2>/dev/null || echo dropwise-stale)

.PHONY: optimize plots dropwise-stale
optimize: $(or $(dropwise_result),$(dropwise_stale))

# The script judges by the values in the case and its tables, which make knows nothing of.
.PRECIOUS: $(dropwise_result)
$(or $(subst %,\%,$(dropwise_result)),dropwise-stale): $(foreach name,CASE FROM,$(call dropwise_file,$(call dropwise_value,$(name)))) \
        $(if $(dropwise_result),$(dropwise_stale))
	@$(dropwise_script) descend

plots: $(or $(dropwise_result),$(dropwise_stale))
	@$(dropwise_script) draw
