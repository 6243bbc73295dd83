# The drift of a sheared drop from a wall, beside the far-field theory. Runs in parallel under make -j.
WORKFLOWS ?= ..
include $(WORKFLOWS)/study.mk
export OMP_NUM_THREADS ?= 1

RATIO := 1
HEIGHTS := 1.25 1.5 2 3 4 6 8 12
PARAMETERS := $(RATIO)

$(OUT)/%.h5: case.ini $(OUT)/parameters
	shgeom $< -s drop.drifting.center=0,$*,0 -s fluid.viscosity_ratio=$(RATIO) -s 'time.end=1.5*(1+$(RATIO))' $(OVERRIDES) | \
	    evolve-forward -o $@

# Far away the drop drifts with the image of its stresslet, at (N1 - N2) / 16 over the height squared (Smart and
# Leighton, Phys. Fluids A 3, 21 (1991)), with the normal stresses of Schowalter, Chaffey and Brenner, J. Colloid Interface
# Sci. 26, 152 (1968). The formula of Chan and Leal, J. Fluid Mech. 92, 131 (1979), is a little less.
$(OUT)/%.row: $(OUT)/%.h5
	@drop-info --table drops $< | awk -v ca="$$(drop-info --table numbers $< | awk '!/^#/ { print $$2 }')" -v r=$(RATIO) \
	    '!/^#/ { first = (19 * r + 16)^2 / (40 * (1 + r)^2); \
	        second = -(551 * r^3 + 1623 * r^2 + 1926 * r + 800) / (280 * (1 + r)^3); \
	        theory = ca * (first - second) / 16 / $$3^2; \
	        chan = ca * 3 * (19 * r + 16) * (54 * r^2 + 97 * r + 54) / (4480 * (1 + r)^3) / $$3^2; \
	        printf "%10.4f %12.4e %12.4e %12.4f %12.4e\n", $$3, $$14, theory, $$14 / theory, chan }' >$@

$(OUT)/table.txt: $(HEIGHTS:%=$(OUT)/%.row)
	@{ printf '%10s %12s %12s %12s %12s\n' '# height' speed theory speed/theory Chan-Leal; cat $^; } >$@
	gnuplot -c $(PLOT)/compare.gp $@ $(OUT)/migration.png log 'height over radius' 'speed from the wall' Dropwise 'far-field theory'
	$(DRAW) drops $(OUT)/$(firstword $(HEIGHTS)).h5 $(OUT)/drops.png
