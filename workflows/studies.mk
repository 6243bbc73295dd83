# The top Makefile's targets for the demo and the studies. Their files go below $(BUILD)/studies.
PAPER := test1 test2 test3
STUDIES := steer mould stretch sweep passing shunt paper-scheme cloud migration confined surfactant laser tensiometer mill trap sculpt tube train rheology
# Relative if it can be, since make cannot bear a space in the path of the source tree.
BUILD_FROM_STUDY := $(if $(filter /%,$(BUILD)),,../../)$(BUILD)
.PHONY: demo paper studies figures tutorial-figures $(addprefix study-,$(PAPER) $(STUDIES))

demo: all
	@$(MAKE) --no-print-directory -f workflows/optimize.mk CASE=workflows/test3/helix.ini OUT=$(BUILD)/demo \
	    BIN=$(BUILD)/bin
	@share/demo.sh $(BUILD)

paper: $(addprefix study-,$(PAPER))
studies: $(addprefix study-,$(STUDIES))

$(addprefix study-,$(PAPER) $(STUDIES)): study-%: all
	@$(MAKE) --no-print-directory -C workflows/$* OUT=$(BUILD_FROM_STUDY)/studies/$* BIN=$(BUILD_FROM_STUDY)/bin

# The pictures of share/doc/results.md, each named after its path below $(BUILD)/studies.
FIGURES := test1/viscous test2/shape/plots/history test2/shape/plots/shapes test3/helix/plots/paths \
    test3/helix/plots/history test3/recover/plots/drops steer/plots/controls steer/plots/paths mould/plots/drops \
    mould/plots/controls stretch/plots/controls sweep/sweep passing/ratio-1/paths shunt/together/paths \
    cloud/plots/drops migration/migration \
    confined/confined confined/drops surfactant/rheology surfactant/concentration laser/plots/paths laser/plots/tension \
    tensiometer/noisy-1/plots/fit mill/closed/plots/feedback trap/plots/paths sculpt/plots/drops \
    tube/tube tube/drops train/plots/controls rheology/rheology rheology/drops
figures: paper studies tutorial-figures
	@$(foreach name,$(FIGURES), \
	    cp $(BUILD)/studies/$(name).png share/doc/figures/$(subst /,-,$(subst /plots,,$(name))).png &&) true

# The tutorial's pictures come from its own commands.
tutorial-figures: all
	@rm -rf $(BUILD)/tutorial && mkdir $(BUILD)/tutorial
	@sed -n '/^```sh$$/,/^```$$/ { /^```/!p }' share/doc/tutorial.md | \
	    (cd $(BUILD)/tutorial && PATH="$$PWD/../bin:$$PATH" DROPWISE="$(CURDIR)" MAKEFLAGS= bash -e >log)
	@cd $(BUILD)/tutorial && for name in rising.png pair.gif pair.png steered.png fitted.png; do \
	    cp $$name "$(CURDIR)/share/doc/figures/tutorial-$$name"; done
