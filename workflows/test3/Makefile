# The paper's Test 3, the helix, and a variant in which the drops deform and interact.
WORKFLOWS ?= ..
include $(WORKFLOWS)/study.mk

SHEAR := 0.8
SPIN := 0.15
PIPE := 0.4
PARAMETERS := $(SHEAR) $(SPIN) $(PIPE)
TARGETS := drop.viscous.path=$(OUT)/path-0.csv drop.thin.path=$(OUT)/path-1.csv cost.track=1

$(OUT)/helix/result.h5: FORCE
	$(call optimize,helix.ini)

$(OUT)/truth.h5: recover.ini $(OUT)/parameters
	shgeom $< -s flow.shear.amplitude=$(SHEAR) -s flow.spin.amplitude=$(SPIN) -s flow.pipe.amplitude=$(PIPE) \
	    $(OVERRIDES) | evolve-forward -o $@

$(OUT)/path-%.csv: $(OUT)/truth.h5
	drop-info --table paths $< | awk -v OFS=, 'NR == 1 { print "t,x,y,z" } $$1 == "$*" { print $$2, $$3, $$4, $$5 }' >$@

$(OUT)/recover/result.h5: $(OUT)/path-0.csv $(OUT)/path-1.csv FORCE
	$(call optimize,recover.ini,$(TARGETS))

$(OUT)/table.txt: $(OUT)/helix/result.h5 $(OUT)/recover/result.h5
	@{ $(OUTCOME_HEADER); $(call outcome,helix,$<); $(call outcome,recover,$(lastword $^)); \
	    $(call recovery,$<,12.56637061 2); $(call recovery,$(lastword $^),$(PARAMETERS)); } >$@
