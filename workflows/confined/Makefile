# The steady deformation of a drop between sliding plates, against their gap. Runs in parallel under make -j.
WORKFLOWS ?= ..
include $(WORKFLOWS)/study.mk
export OMP_NUM_THREADS ?= 1

RATIO := 1
# The drop's diameter over the gap.
CONFINEMENTS := 0.1 0.2 0.3 0.4 0.5 0.6 0.7 0.8 0.9
PARAMETERS := $(RATIO)

$(OUT)/%.h5: case.ini $(OUT)/parameters
	shgeom $< -s walls.lower=-1/$* -s walls.upper=1/$* -s fluid.viscosity_ratio=$(RATIO) -s 'time.end=2*(1+$(RATIO))' \
	    $(OVERRIDES) | evolve-forward -o $@

# Shapira and Haber, Int. J. Multiphase Flow 16, 305 (1990): Taylor's D grows by the part 5.6996 (1 + 2.5 ratio) /
# (1 + ratio) times the cube of the radius over the gap.
$(OUT)/%.row: $(OUT)/%.h5
	@drop-info --table drops $< | awk -v ca="$$(drop-info --table numbers $< | awk '!/^#/ { print $$2 }')" -v r=$(RATIO) \
	    '!/^#/ { theory = ca * (19 * r + 16) / (16 * r + 16) * (1 + 5.6996 * (1 + 2.5 * r) / (1 + r) * ($* / 2)^3); \
	             printf "%14.2f %12.6f %12.6f %12.4f\n", $*, $$6, theory, $$6 / theory }' >$@

$(OUT)/table.txt: $(CONFINEMENTS:%=$(OUT)/%.row)
	@{ printf '%14s %12s %12s %12s\n' '# diameter/gap' D theory D/theory; cat $^; } >$@
	gnuplot -c $(PLOT)/compare.gp $@ $(OUT)/confined.png linear 'diameter over gap' 'steady deformation D' Dropwise 'Shapira and Haber'
	$(DRAW) drops $(OUT)/$(lastword $(CONFINEMENTS)).h5 $(OUT)/drops.png
