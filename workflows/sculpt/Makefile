# Flows of degree 2 and 3 mould a drop into a rounded tetrahedron that is read from a file.
WORKFLOWS ?= ..
include $(WORKFLOWS)/study.mk

$(OUT)/tetrahedron.obj: tetrahedron.awk
	@mkdir -p $(@D)
	awk -f $< >$@

$(OUT)/result.h5: $(OUT)/tetrahedron.obj FORCE
	$(call optimize,case.ini,drop.clay.target_shape=$<)

$(OUT)/table.txt: $(OUT)/result.h5
	@{ $(OUTCOME_HEADER); $(call outcome,sculpt,$<); } >$@
