# The goals that ship the program: install, uninstall, dist, deb, manual, pictures. Included by the Makefile.

PREFIX ?= /usr/local
SHARE ?= $(PREFIX)/share/tilewright
LUA_MODULES ?= $(PREFIX)/share/lua/5.4
C_MODULES ?= $(PREFIX)/lib/lua/5.4
VERSION := $(shell sed -n 's/.*version = "\(.*\)".*/\1/p' lua/tilewright/init.lua)
PRIMITIVES := geometry layout anneal render
TOPICS := $(filter-out commands,$(basename $(notdir $(wildcard man/*.md))))
PAGES := $(BUILD)/man/man1/tilewright.1 $(TOPICS:%=$(BUILD)/man/man7/tilewright-%.7)
SHIPPED := $(PROGRAM) $(BUILD)/native.so $(BUILD)/definitions/tilewright.lua $(PAGES)

.PHONY: install uninstall dist deb manual pictures

all: $(SHIPPED)

# Stock Lua supplies the interpreter. The library stays loaded, since those that it opens have threads.
$(BUILD)/native.so: $(filter-out %/main.o,$(OBJECTS)) $(BUILD)/sources.o
	@echo "link $@"
	@$(CC) $(CFLAGS) $(LDFLAGS) -shared -pthread -Wl,-z,nodelete -o $@ $^ $(filter-out -llua%,$(LDLIBS))

$(BUILD)/definitions/tilewright.lua: src/packaging/reference.lua $(PROGRAM)
	@mkdir -p $(@D)
	@$(PROGRAM) $< --definitions $@

manual: $(PROGRAM)
	$(PROGRAM) src/packaging/reference.lua --manual man/reference.md
	$(PROGRAM) src/packaging/flags.lua man/commands.md man/batches.md

pictures: demo
	sh src/packaging/pictures.sh $(abspath $(PROGRAM)) $(BUILD)/demo

define man_page
@mkdir -p $(@D)
@$(LUA) src/packaging/manpage.lua $< $(VERSION) > $@.md
@lowdown -s -tman --out-no-smarty -M date=$(VERSION) -o $@ $@.md
@sed -i 's/\\fC/\\f(CR/g' $@
endef

$(BUILD)/man/man1/tilewright.1: man/commands.md src/packaging/manpage.lua | $(READY)
	$(man_page)

$(BUILD)/man/man7/tilewright-%.7: man/%.md src/packaging/manpage.lua | $(READY)
	$(man_page)

# Runs a command on each file that is installed alone, with its source and its place.
define each_file
$1 $(BUILD)/native.so "$(DESTDIR)$(C_MODULES)/tilewright/native.so"
$1 src/packaging/tilewright.lua "$(DESTDIR)$(LUA_MODULES)/tilewright.lua"
for name in $(PRIMITIVES); do $1 src/packaging/tilewright.lua "$(DESTDIR)$(LUA_MODULES)/tilewright/core/$$name.lua" || exit; done
$1 src/packaging/completion.bash "$(DESTDIR)$(PREFIX)/share/bash-completion/completions/tilewright"
$1 src/packaging/completion.zsh "$(DESTDIR)$(PREFIX)/share/zsh/$(ZSH_FOLDER)/_tilewright"
$1 src/packaging/completion.fish "$(DESTDIR)$(PREFIX)/share/fish/vendor_completions.d/tilewright.fish"
for page in $(PAGES:$(BUILD)/%=%); do $1 $(BUILD)/$$page "$(DESTDIR)$(PREFIX)/share/$$page" || exit; done
endef
ZSH_FOLDER = $(if $(filter /usr,$(PREFIX)),vendor-completions,site-functions)

install: $(SHIPPED)
	install -D -m 755 $(PROGRAM) "$(DESTDIR)$(PREFIX)/bin/tilewright"
	@$(call each_file,install -D -m 644)
	@for file in data/us-* data/*.geojson data/README.md $(wildcard recipes/*/*.lua); do \
		install -D -m 644 $$file "$(DESTDIR)$(SHARE)/$$file" || exit; done
	@install -D -m 644 -t "$(DESTDIR)$(SHARE)/definitions" $(BUILD)/definitions/*.lua
	@for file in README.md $(wildcard man/*.md man/pictures/*); do \
		install -D -m 644 $$file "$(DESTDIR)$(PREFIX)/share/doc/tilewright/$$file" || exit; done
	@ln -sfr "$(DESTDIR)$(SHARE)/data" "$(DESTDIR)$(SHARE)/recipes" "$(DESTDIR)$(PREFIX)/share/doc/tilewright"

uninstall:
	rm -f "$(DESTDIR)$(PREFIX)/bin/tilewright"
	@remove() { rm -f "$$2"; }; $(subst $(newline),; ,$(call each_file,remove))
	rm -rf "$(DESTDIR)$(SHARE)" "$(DESTDIR)$(PREFIX)/share/doc/tilewright" "$(DESTDIR)$(C_MODULES)/tilewright" \
		"$(DESTDIR)$(LUA_MODULES)/tilewright"

define newline


endef

dist:
	@mkdir -p $(BUILD)
	tar -czf $(BUILD)/tilewright-$(VERSION).tar.gz --sort=name --owner=0 --group=0 --numeric-owner \
		--transform 's,^,tilewright-$(VERSION)/,' Makefile README.md data lua man recipes src tests \
		$(filter-out . .. .git,$(wildcard .*))

deb: $(SHIPPED)
	@rm -rf $(BUILD)/deb
	@$(MAKE) -s install PREFIX=/usr DESTDIR=$(abspath $(BUILD))/deb/debian/tilewright
	@sh src/packaging/deb.sh $(BUILD)/deb $(VERSION) $(foreach name,$(LATE_LIBRARIES),$(call soname,$(name)))
