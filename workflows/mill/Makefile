# Four rollers hold a drop at their unstable stagnation point. The loop is closed on a second case, and again through
# MEASURE. Then the plan that holds the model's drop is played to the plant without feedback. Runs in parallel under make -j.
WORKFLOWS ?= ..
include $(WORKFLOWS)/study.mk
export OMP_NUM_THREADS ?= 1

feedback = +@$(MAKE) -f $(WORKFLOWS)/feedback.mk CASE=model.ini INTERVAL=0.8 HORIZON=1.2 OUT=$(@D) SET=$(call study_quote,$(SET)) BIN=$(call study_quote,$(BIN)) $1

# The plant has a fifth less tension than the model, and a drift.
$(OUT)/plant.ini: model.ini
	@mkdir -p $(@D)
	{ sed 's/^tension = 40$$/tension = 32/' $<; printf '\n[flow.drift]\nvelocity = 0.03, -0.02, 0\n'; } >$@

$(OUT)/closed/measured.csv: $(OUT)/plant.ini FORCE
	$(call feedback,PLANT=$< plots)

$(OUT)/measure/measured.csv: $(OUT)/plant.ini FORCE
	$(call feedback,MEASURE='./plant.sh $< $(OUT)/measure-plant')

$(OUT)/model/measured.csv: FORCE
	$(call feedback,PLANT=model.ini SET=$(call study_quote,$(SET) time.end=8))

# It ends when the drop is two radii off.
$(OUT)/open/measured.csv: $(OUT)/model/measured.csv $(OUT)/plant.ini
	@mkdir -p $(@D)
	@{ echo t,x,y,z; tail -n +2 $(<D)/applied.csv | while IFS=, read -r from to a b c d; do \
	    seen=$$(DROPWISE_START=$$from DROPWISE_END=$$to ./plant.sh $(OUT)/plant.ini $(@D) $$a $$b $$c $$d); \
	    awk -v t=$$to -v OFS=, 'NR == 2 { print t, $$1, $$2, $$3; exit $$1^2 + $$2^2 > 4 }' <<<"$$seen" || break; done; true; } >$@

$(OUT)/table.txt: $(foreach run,closed measure open,$(OUT)/$(run)/measured.csv)
	@{ printf '%-10s %10s %16s\n' loop until 'furthest, radii'; \
	    for run in closed measure open; do awk -F , -v run=$$run 'NR > 1 { t = $$1; r = $$2^2 + $$3^2 + $$4^2; if (r > most) most = r } \
	        END { printf "%-10s %10g %16.4f\n", run, t, sqrt(most) }' $(OUT)/$$run/measured.csv; done; } >$@
