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
dropwise_space := $(subst ,, )
dropwise_file = $(subst :,\:,$(subst $(dropwise_space),\$(dropwise_space),$1))
# A variable without the spaces that stand before a comment on its line.
dropwise_value = $(wordlist 1,$(words $($1)),$($1))

# This file's path is the end of MAKEFILE_LIST, but make's own functions would cut it at a space.
dropwise_folder := $(shell list=$(call dropwise_quote,$(MAKEFILE_LIST)); \
    while [ ! -f "$$list" ] && [ "$$list" != "$${list#* }" ]; do list=$${list#* }; done; dirname -- "$$list")
dropwise_script = $(foreach name,CASE OUT SET FROM RUN BIN FDCHECK, \
    $(name)=$(call dropwise_quote,$(call dropwise_value,$(name)))) \
    $(call dropwise_quote,$(dropwise_folder)/optimize.sh)
dropwise_result := $(call dropwise_file,$(call dropwise_value,OUT)/result.h5)

.PHONY: optimize plots dropwise-stale
optimize: $(dropwise_result)

# The script judges by the values in the case and its tables, which make knows nothing of.
.PRECIOUS: $(dropwise_result)
$(subst %,\%,$(dropwise_result)): $(foreach name,CASE FROM,$(call dropwise_file,$(call dropwise_value,$(name)))) \
        $(shell $(dropwise_script) finished 2>/dev/null || echo dropwise-stale)
	@$(dropwise_script) descend

plots: $(dropwise_result)
	@$(dropwise_script) draw
