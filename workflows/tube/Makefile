# A drop's steady speed, film and added pressure in a tube, against its size and Ca. Runs in parallel under make -j.
WORKFLOWS ?= ..
include $(WORKFLOWS)/study.mk
export OMP_NUM_THREADS ?= 1

RATIO := 1
# The radius of the equal sphere over the tube's; and the viscosity times the mean speed over the tension.
SIZES := 0.3 0.5 0.7 0.9 1.1
CAPILLARY := 0.05 0.1 0.2
PARAMETERS := $(RATIO)

RUNS := $(foreach ca,$(CAPILLARY),$(SIZES:%=$(OUT)/$(ca)_%))
ca = $(word 1,$(subst _, ,$*))
size = $(word 2,$(subst _, ,$*))

# A drop that is too wide starts as a spheroid with a waist of 0.85.
$(OUT)/%.h5: case.ini $(OUT)/parameters
	shgeom $< -s fluid.capillary=$(ca) -s fluid.viscosity_ratio=$(RATIO) -s 'time.end=15*$(ca)*$(size)*(1+$(RATIO))' \
	    -s drop.pumped.axes=$$(awk 'BEGIN { b = $(size) < 0.85 ? $(size) : 0.85; print $(size)^3 / b^2 "," b "," b }') \
	    $(OVERRIDES) | evolve-forward -o $@

$(OUT)/%.row: $(OUT)/%.h5
	@printf '%6s %6s %10.4f %10.4f %10.4f\n' $(ca) $(size) $$(drop-info --table drops $< | awk '!/^#/ { print $$13 }') \
	    $$(drop-info --get /forward/gap $< | tail -n 1) $$(drop-info --get /forward/port_pressure $< | tail -n 1) >$@

$(OUT)/table.txt: $(RUNS:%=%.row)
	@{ printf '%6s %6s %10s %10s %10s\n' '#   Ca' size speed film pressure; cat $^; } >$@
	gnuplot -c tube.gp $@ $(OUT)/tube.png '$(CAPILLARY)' $(RATIO)
	$(DRAW) drops $(lastword $(RUNS)).h5 $(OUT)/drops.png
