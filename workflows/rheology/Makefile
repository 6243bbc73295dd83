# The viscosity and the normal stresses of an emulsion, against its fraction and Ca. Runs in parallel under make -j.
WORKFLOWS ?= ..
include $(WORKFLOWS)/study.mk
export OMP_NUM_THREADS ?= 1

FRACTIONS := 0.15 0.3 0.45
CAPILLARIES := 0.1 0.2
RUNS := $(foreach ca,$(CAPILLARIES),$(FRACTIONS:%=$(OUT)/$(ca)_%))
PARAMETERS := $(FRACTIONS) $(CAPILLARIES)

$(OUT)/%.h5: case.ini $(OUT)/parameters
	shgeom $< -s fluid.capillary=$(firstword $(subst _, ,$*)) -s box.volume_fraction=$(lastword $(subst _, ,$*)) \
	    $(OVERRIDES) | evolve-forward -o $@

$(OUT)/%.row: $(OUT)/%.h5
	@drop-info --table stress $< | awk -v keys='$(subst _, ,$*)' '/viscosity|normal/ { keys = keys " " $$1 " " $$2 } \
	    END { print keys }' | xargs printf '%9.4f' >$@
	@echo >>$@

$(OUT)/table.txt: $(RUNS:%=%.row)
	@{ printf '#%8s' Ca; printf '%9s' fraction eta error N1 error N2 error; echo; cat $^; } >$@
	gnuplot -c rheology.gp $@ $(OUT)/rheology.png '$(CAPILLARIES)'
	$(DRAW) drops $(lastword $(RUNS)).h5 $(OUT)/drops.png
