# The steady deformation and rheology of a drop in shear against Ca, clean and covered. Runs in parallel under make -j.
WORKFLOWS ?= ..
include $(WORKFLOWS)/study.mk
export OMP_NUM_THREADS ?= 1

CAPILLARIES := 0.005 0.02 0.05 0.1 0.15 0.2 0.25
LAW_clean := none
LAW_covered := langmuir

define run
$$(OUT)/$1-%.h5: case.ini $$(OUT)/parameters
	shgeom $$< -s fluid.capillary=$$* -s fluid.surfactant=$$(LAW_$1) $$(OVERRIDES) | evolve-forward -o $$@
endef
$(foreach kind,clean covered,$(eval $(call run,$(kind))))

# The normal stresses are per volume of drops, and over the viscosity times the shear rate.
$(OUT)/%.row: $(OUT)/clean-%.h5 $(OUT)/covered-%.h5
	@{ echo $*; for run in $^; do drop-info --table drops $$run | awk 'END { print $$6 }'; \
	    drop-info --table rheology $$run | awk 'END { print $$4, $$5, $$6 }'; done; } | xargs printf '%9.4f' >$@
	@echo >>$@

$(OUT)/table.txt: $(CAPILLARIES:%=$(OUT)/%.row)
	@{ printf '#%17s %35s\n#%8s' clean: covered: Ca; printf '%9s' D eta N1 N2 D eta N1 N2; echo; cat $^; } >$@
	gnuplot -c surfactant.gp $@ $(OUT)/rheology.png
	$(DRAW) concentration $(OUT)/covered-$(lastword $(CAPILLARIES)).h5 $(OUT)/concentration.png
