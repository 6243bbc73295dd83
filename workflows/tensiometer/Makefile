# The tension and the viscosity ratio, from a drop's axes as a shear starts and stops: from exact data, from noisy data,
# and from the retraction alone. `make scatter` sets the standard errors against the scatter of 40 noisy sets.
WORKFLOWS ?= ..
include $(WORKFLOWS)/study.mk
export OMP_NUM_THREADS ?= 1

FIT := fluid.tension=8e-3 fluid.viscosity_ratio=1 cost.fit=1 optimize.vary=fluid.tension,fluid.viscosity_ratio
NOISE := 0.01
SETS := $(shell seq 40)
PARAMETERS := $(NOISE)

$(OUT)/truth.h5: case.ini $(OUT)/parameters
	shgeom $< $(OVERRIDES) | evolve-forward -o $@

$(OUT)/sheared.h5: case.ini $(OUT)/parameters
	shgeom $< -s time.end=1.6 $(OVERRIDES) | evolve-forward -o $@

$(OUT)/exact.csv: $(OUT)/truth.h5
	drop-info --table shapes $< | awk -f camera.awk >$@

$(OUT)/noisy-%.csv: $(OUT)/truth.h5
	@drop-info --table shapes $< | awk -v noise=$(NOISE) -v seed=$* -f camera.awk >$@

$(OUT)/exact/result.h5 $(OUT)/noisy-1/result.h5: $(OUT)/%/result.h5: $(OUT)/%.csv FORCE
	$(call optimize,case.ini,$(FIT) drop.sample.measured=$<)

$(OUT)/retraction/result.h5: $(OUT)/noisy-1.csv $(OUT)/sheared.h5 FORCE
	+@$(MAKE) -f $(WORKFLOWS)/optimize.mk CASE=case.ini FROM=$(OUT)/sheared.h5 OUT=$(@D) BIN=$(call study_quote,$(BIN)) \
	    SET=$(call study_quote,$(FIT) drop.sample.measured=$< time.start=1.6 optimize.iterations=6 $(SET))

$(OUT)/noisy-%/result.h5: $(OUT)/noisy-%.csv
	+@$(MAKE) -f $(WORKFLOWS)/optimize.mk CASE=case.ini OUT=$(@D) SET=$(call study_quote,$(FIT) drop.sample.measured=$< $(SET)) BIN=$(call study_quote,$(BIN)) 2>$(@D).log

# The iterations, the misfit, each value with its standard error, and the inflation.
fitted = $$(($$(drop-info --get /history/cost $1 | wc -l) - 1)) $$(drop-info --get /fit/rms $1) \
    $$(drop-info --table errors $1 | awk '!/^\#/ { unit = $$1 ? 1 : 1000; print unit * $$2, unit * $$3; v = $$4 } END { print v }' OFMT=%.9g)

$(OUT)/table.txt: $(OUT)/exact/result.h5 $(OUT)/noisy-1/result.h5 $(OUT)/retraction/result.h5
	@{ printf '%-11s %10s %9s %14s %9s %10s %9s %10s\n' data iterations misfit 'tension, mN/m' +- ratio +- inflation; \
	    $(foreach run,$^,printf '%-11s %10d %9.1e %14.6f %9.1e %10.6f %9.1e %10.3g\n' $(notdir $(run:/result.h5=)) $(call fitted,$(run));) } >$@

.PHONY: scatter
scatter: $(SETS:%=$(OUT)/noisy-%/result.h5)
	@for run in $^; do echo $(call fitted,$$run); done | awk '{ for (i = 3; i <= 6; i++) { sum[i] += $$i; square[i] += $$i^2 } } \
	    END { print "value mean scatter standard_error"; for (i = 3; i <= 5; i += 2) \
	          print i == 3 ? "tension" : "ratio", sum[i] / NR, sqrt((square[i] - sum[i]^2 / NR) / (NR - 1)), sum[i + 1] / NR }'
