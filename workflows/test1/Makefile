# The paper's Test 1: the adjoint gradient against finite differences, for two fluids.
WORKFLOWS ?= ..
include $(WORKFLOWS)/study.mk

FLUID_capillary := -s fluid.viscosity_ratio=1 -s fluid.capillary=1
FLUID_viscous := -s fluid.viscosity_ratio=10 -s fluid.capillary=inf
TITLE_capillary := Viscosity ratio 1, Ca = 1
TITLE_viscous := Viscosity ratio 10, Ca = inf

$(OUT)/%.ladder: case.ini $(OUT)/parameters
	shgeom $< $(FLUID_$*) $(OVERRIDES) | fdcheck --tolerance 1e-7 >$@
	$(DRAW) ladder $@ $(OUT)/$*.png '$(TITLE_$*)'

$(OUT)/table.txt: $(OUT)/capillary.ladder $(OUT)/viscous.ladder
	@{ echo '$(TITLE_capillary)'; cat $<; echo; echo '$(TITLE_viscous)'; cat $(lastword $^); } >$@
