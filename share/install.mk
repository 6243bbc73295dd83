# Installation, the source tarball and the generated page of the manual.
PREFIX ?= /usr/local
DESTDIR ?=
DISTDIR ?= .
.PHONY: install uninstall dist docs

# Paths reach the script through the environment, so they may hold spaces and quotes.
install uninstall dist: export DROPWISE_PREFIX = $(PREFIX)
install uninstall dist: export DROPWISE_DESTDIR = $(DESTDIR)
install uninstall dist: export DROPWISE_DISTDIR = $(DISTDIR)

install: all
	@share/package.sh install $(VERSION) $(TOOLS)

uninstall dist:
	@share/package.sh $@ $(VERSION)

docs: $(BUILD)/bin/shgeom
	$< --keys -o share/doc/keys.md
