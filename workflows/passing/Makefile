# Two drops pass each other closely: the final offset at two degrees, and the gradient through the encounter.
WORKFLOWS ?= ..
include $(WORKFLOWS)/study.mk

RATIOS := 1 3
COARSE := 12
FINE := 16
PARAMETERS := $(COARSE) $(FINE)

$(OUT)/ratio-%/table.txt: case.ini $(OUT)/parameters
	@mkdir -p $(@D)
	for degree in $(COARSE) $(FINE); do \
	    shgeom $< -s fluid.viscosity_ratio=$* -s surface.degree=$$degree $(OVERRIDES) | \
	        evolve-forward -o $(@D)/$$degree.h5; done
	evolve-adjoint $(@D)/$(FINE).h5 | gradient | fdcheck --steps 3e-4 --tolerance 1e-3 >$(@D)/ladder.txt
	for kind in paths shapes drops; do $(DRAW) $$kind $(@D)/$(FINE).h5 $(@D)/$$kind.png 'Viscosity ratio $*'; done
	@for degree in $(COARSE) $(FINE); do printf '%5s %6s %12.6f %12.6f %14s\n' $* $$degree \
	    $$(drop-info --table drops $(@D)/$$degree.h5 | awk '!/^#/ { offset = $$3 - offset } END { printf "%.9f", -offset }') \
	    $$(drop-info --get /forward/gap $(@D)/$$degree.h5 | sort -g | sed -n 1p) \
	    "$$([ $$degree != $(FINE) ] || awk '!/^#/ { print $$4 }' $(@D)/ladder.txt)"; done >$@

$(OUT)/table.txt: $(RATIOS:%=$(OUT)/ratio-%/table.txt)
	@{ printf '%5s %6s %12s %12s %14s\n' ratio degree final_offset least_gap gradient_error; cat $^; } >$@
