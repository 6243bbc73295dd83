# Steady deformation against Ca, beside Taylor's small-deformation theory. Runs in parallel under make -j.
WORKFLOWS ?= ..
include $(WORKFLOWS)/study.mk

export OMP_NUM_THREADS ?= 1
RATIO := 1
PARAMETERS := $(RATIO)
RUNS := $(addprefix shear/,0.01 0.05 0.1 0.15 0.2 0.25 0.3 0.35) $(addprefix extension/,0.01 0.02 0.04 0.06 0.08 0.1 0.11)

# Eighty times (1 + ratio) Ca settles even the most deformed of these. Taylor's D is Ca (19 ratio + 16) /
# (16 ratio + 16) in shear, and 3/2 of that in this extension.
$(OUT)/%.row: case.ini $(OUT)/parameters
	@mkdir -p $(@D)
	shgeom $< -s flow.$(*D).amplitude=1 -s fluid.viscosity_ratio=$(RATIO) -s fluid.capillary=$(*F) \
	    -s 'time.end=80*(1+$(RATIO))*$(*F)' $(OVERRIDES) | evolve-forward | drop-info --table drops | \
	    awk '!/^#/ { taylor = ("$(*D)" == "shear" ? 1 : 1.5) * $(*F) * (19 * $(RATIO) + 16) / (16 * $(RATIO) + 16); \
	         printf "%-10s %8.3f %12.6f %12.6f %12.4f\n", "$(*D)", $(*F), $$6, taylor, $$6 / taylor }' >$@

$(OUT)/table.txt: $(RUNS:%=$(OUT)/%.row) sweep.gp
	@{ printf '%-10s %8s %12s %12s %12s\n' '# flow' Ca D Taylor D/Taylor; cat $(filter %.row,$^); } >$@
	gnuplot -c sweep.gp $@ $(OUT)/sweep.png
