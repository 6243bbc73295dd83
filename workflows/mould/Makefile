# One drop is moulded into a target ellipsoid.
WORKFLOWS ?= ..
include $(WORKFLOWS)/study.mk

$(OUT)/result.h5: FORCE
	$(call optimize,case.ini)

$(OUT)/table.txt: $(OUT)/result.h5
	@{ $(OUTCOME_HEADER); $(call outcome,mould,$<); echo; \
	    drop-info --get /case/resolved $< | sed -n 's/.*target_axes = //p' | tr -d , | \
	        xargs printf 'target axes %9.5f %9.5f %9.5f\n'; \
	    drop-info --table drops $(OUT)/best/forward.h5 | \
	        awk '!/^#/ { printf "final axes  %9.5f %9.5f %9.5f\n", $$10, $$11, $$12 }'; } >$@
