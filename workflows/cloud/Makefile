# A cloud of 100 drops is gathered and moved. With an MPI build, try RUN='mpirun -n 2'.
WORKFLOWS ?= ..
include $(WORKFLOWS)/study.mk

export FDCHECK := --directions 1 --steps 1e-1,1e-2 --tolerance 1e-3

$(OUT)/drops.csv: drops.awk
	@mkdir -p $(@D)
	awk -f $< >$@

$(OUT)/result.h5: $(OUT)/drops.csv FORCE
	$(call optimize,case.ini,drops.table=$<)

rms = awk '{ sum += $$2^2 } END { printf "root mean square miss, $1: %.3f\n", sqrt(sum / NR) }'

$(OUT)/table.txt: $(OUT)/result.h5
	@{ $(OUTCOME_HEADER); $(call outcome,cloud,$<); echo; \
	    $(call misses,$(OUT)/trials/0000/forward.h5) | $(call rms,uncontrolled); \
	    $(call misses,$(OUT)/best/forward.h5) | $(call rms,controlled); } >$@
