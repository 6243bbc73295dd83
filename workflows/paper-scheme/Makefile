# The helix of Test 3 with the paper's own scheme: QBX, the passive mesh, the filter and SSP RK2.
WORKFLOWS ?= ..
include $(WORKFLOWS)/study.mk

export FDCHECK := --directions 1 --steps 1e-1,1e-2,1e-3 --tolerance 1e-2

$(OUT)/result.h5: FORCE
	$(call optimize,case.ini)

$(OUT)/table.txt: $(OUT)/result.h5
	@{ $(OUTCOME_HEADER); $(call outcome,paper-scheme,$<); $(call recovery,$<,12.56637061 2); } >$@
