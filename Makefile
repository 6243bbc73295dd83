# make            build the tools into build/bin      make MPI=1   the same, for mpirun
# make deps GOAL  install what GOAL needs, on Debian  make demo    optimise the paper's helix
# make test       run the tests                       make bench   measure speed and memory
# make paper      rebuild the paper's three tests     make studies the other studies
# make lint       run the linters                     make fuzz    fuzz the parsers
# make install    PREFIX=/usr/local DESTDIR=          make dist    a source tarball
VERSION := 2.0.0
BUILD ?= build
CFLAGS ?= -O3 -g
MPI ?= 0

.DELETE_ON_ERROR:
.SECONDARY:
.PHONY: all tools on-all-cores clean deps FORCE
.DEFAULT_GOAL := all

# share/configure.sh finds the libraries. Its flags are read when a recipe needs them, so that `make deps all` works on a
# bare machine.
LOCATORS := PREFIXES MPICC $(foreach name,HDF5 NETCDF FFTW OPENBLAS INIH SUNDIALS MPI,$(name)_CFLAGS $(name)_LIBS)
CONFIGURE = $(foreach name,CC CPPFLAGS LDFLAGS $(LOCATORS),$(name)='$($(name))') share/configure.sh $(BUILD)/flags
flags = $(file <$(BUILD)/flags/$1)
LIBRARY_CFLAGS = $(call flags,cflags)
LIBRARY_LIBS = $(or $(call flags,$(@F)-libs),$(call flags,libs))
MPI_FLAGS = -DDROPWISE_MPI $(call flags,mpi-cflags)

WARNINGS := -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wformat=2
LANGUAGE := -std=c11 -D_GNU_SOURCE -fopenmp -fno-math-errno -Ilib -DDROPWISE_VERSION='"$(VERSION)"'
COMPILE = $(CC) $(LANGUAGE) $(WARNINGS) $(LIBRARY_CFLAGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP
# lib/base/process.c says why GCC's OpenMP runtime is linked statically.
OPENMP_ARCHIVE := $(if $(findstring clang,$(shell $(CC) --version 2>&1)),, \
    $(wildcard $(shell $(CC) -print-file-name=libgomp.a 2>/dev/null)))
LINK = $(CC) -fopenmp $(CFLAGS) $(LDFLAGS) -Wl,--as-needed -o $@ $(filter %.o,$^) $(filter %.a,$^) $(OPENMP_ARCHIVE) \
    $(LIBRARY_LIBS) -lm

# Each NAME.simd.c is compiled once for every instruction set; lib/base/isa.h chooses at run time.
ISAS := portable $(if $(filter x86_64,$(shell uname -m)),avx2 avx512)
ISA_FLAGS_avx2 := -mavx2 -mfma
ISA_FLAGS_avx512 := -mavx512f -mavx512dq -mavx512vl -mfma

VECTOR_SOURCES := $(wildcard lib/*/*.simd.c lib/*/*/*.simd.c)
PLAIN_SOURCES := $(filter-out $(VECTOR_SOURCES),$(wildcard lib/*/*.c lib/*/*/*.c))
OBJECTS := $(PLAIN_SOURCES:%.c=$(BUILD)/obj/%.o) \
    $(foreach isa,$(ISAS),$(VECTOR_SOURCES:%.simd.c=$(BUILD)/obj/%.$(isa).o))
LIBRARY := $(BUILD)/libdropwise.a
TOOLS := $(patsubst tools/%.c,$(BUILD)/bin/%,$(wildcard tools/*.c))

all: on-all-cores $(TOOLS)

# Without -j the tools are built on all cores first, and the other goals still run one by one. Only a recipe can see -j.
on-all-cores: | $(filter deps,$(MAKECMDGOALS))
	+@$(if $(filter -j%,$(MAKEFLAGS)),:,$(MAKE) --no-print-directory -j$$(env -u OMP_NUM_THREADS nproc) tools)

tools: $(TOOLS)
	@:

# MPI lives in one object, which takes the place of the library's own when it is linked first.
MPI_OBJECT := $(BUILD)/obj/lib/base/ranks.mpi.o
WITH_MPI := $(filter 1,$(MPI))

$(BUILD)/bin/%: $(BUILD)/obj/tools/%.o $(if $(WITH_MPI),$(MPI_OBJECT)) $(LIBRARY) $(BUILD)/link-settings
	@mkdir -p $(@D)
	@echo "link $@"
	@$(LINK) $(if $(WITH_MPI),$(call flags,mpi-libs))

$(BUILD)/flags/mpi-libs: $(BUILD)/settings
	@$(CONFIGURE) mpi

$(MPI_OBJECT): lib/base/ranks.c $(BUILD)/flags/mpi-libs
	@mkdir -p $(@D)
	@echo "compile $< for MPI"
	@$(COMPILE) $(MPI_FLAGS) -c $< -o $@

$(LIBRARY): $(OBJECTS)
	@rm -f $@
	@$(AR) qcs $@ $^

$(BUILD)/obj/%.o: %.c $(BUILD)/settings
	@mkdir -p $(@D)
	@echo "compile $<"
	@$(COMPILE) -c $< -o $@

define vector_rule
$(BUILD)/obj/%.$1.o: %.simd.c $(BUILD)/settings
	@mkdir -p $$(@D)
	@echo "compile $$< for $1"
	@$$(COMPILE) $(ISA_FLAGS_$1) -DSIMD_$1 -ffp-contract=fast -c $$< -o $$@
endef
$(foreach isa,$(ISAS),$(eval $(call vector_rule,$(isa))))

# These two are rewritten only when a setting changes, which then rebuilds what depends on it.
remember = mkdir -p $(@D) && { echo '$1' | cmp -s - $@ || echo '$1' >$@; }

$(BUILD)/choices: FORCE | $(filter deps,$(MAKECMDGOALS))
	@$(call remember,$(CC) $(CPPFLAGS) $(CFLAGS) $(VERSION) $(foreach name,$(LOCATORS) PKG_CONFIG_PATH,$($(name))))

$(BUILD)/settings: $(BUILD)/choices share/configure.sh
	@$(CONFIGURE)
	@touch $@

$(BUILD)/link-settings: FORCE
	@$(call remember,$(LDFLAGS) MPI=$(MPI))

deps:
	@share/deps.sh $(filter-out deps,$(MAKECMDGOALS)) $(if $(WITH_MPI),mpi)

clean:
	rm -rf $(BUILD)

include tests/tests.mk tests/fuzz/fuzz.mk share/install.mk workflows/studies.mk
-include $(wildcard $(BUILD)/obj/*/*.d $(BUILD)/obj/*/*/*.d $(BUILD)/obj/*/*/*/*.d)
