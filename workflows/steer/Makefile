# Three deformable drops are steered to three targets.
WORKFLOWS ?= ..
include $(WORKFLOWS)/study.mk

$(OUT)/result.h5: FORCE
	$(call optimize,case.ini)

$(OUT)/table.txt: $(OUT)/result.h5
	@{ $(OUTCOME_HEADER); $(call outcome,steer,$<); \
	    printf '\n%-16s %10s\n' drop miss; $(call misses,$(OUT)/best/forward.h5); \
	    drop-info --get /history/control $< | tr -s ' ' '\n' | sort -g | sed -n '1p;$$p' | xargs \
	        printf '\nover all iterations the controls lie between %.6g and %.6g\n'; } >$@
