# The top Makefile's targets for the demo and the studies. Their files go below $(BUILD)/studies.
PAPER := test1 test2 test3
STUDIES := steer mould sweep passing paper-scheme cloud
.PHONY: demo paper studies $(addprefix study-,$(PAPER) $(STUDIES))

demo: all
	@$(MAKE) --no-print-directory -f workflows/optimize.mk CASE=workflows/test3/helix.ini OUT=$(BUILD)/demo \
	    BIN=$(BUILD)/bin
	@$(BUILD)/bin/drop-info $(BUILD)/demo/result.h5

paper: $(addprefix study-,$(PAPER))
studies: $(addprefix study-,$(STUDIES))

$(addprefix study-,$(PAPER) $(STUDIES)): study-%: all
	@$(MAKE) --no-print-directory -C workflows/$* OUT=$(abspath $(BUILD))/studies/$* BIN=$(abspath $(BUILD))/bin
