# The paper's Test 2: the best spheroid, and the whole shape by both methods.
WORKFLOWS ?= ..
include $(WORKFLOWS)/study.mk

RUNS := spheroid shape shape-bb
KEYS_spheroid := optimize.control=spheroid optimize.method=bb
KEYS_shape-bb := optimize.method=bb

$(OUT)/%/result.h5: FORCE
	$(call optimize,case.ini,$(KEYS_$*))

$(OUT)/table.txt: $(RUNS:%=$(OUT)/%/result.h5)
	@{ $(OUTCOME_HEADER); $(foreach run,$(RUNS),$(call outcome,$(run),$(OUT)/$(run)/result.h5);) \
	    printf '\n%-16s %12s %12s %12s %12s\n' run volume deformation half_length half_height; \
	    for run in $(RUNS); do drop-info --table drops $(OUT)/$$run/result.h5 | \
	        awk -v run=$$run '!/^#/ { printf "%-16s %12.7f %12.7f %12.7f %12.7f\n", run, $$5, $$6, $$7, $$9 }'; done; \
	    $(call recovery,$<,1.102734 0.745739 0 0 1.57079633); } >$@
