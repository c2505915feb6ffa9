# make             build build/tilewright
# make setup GOAL  first install what is missing for that goal: demo, test, lint, sanitize, bench
# make install     honours PREFIX and DESTDIR

BUILD ?= build
PREFIX ?= /usr/local
CFLAGS ?= -O2 -g
LUA ?= lua5.4

LIBRARIES := lua5.4 geos shapelib yajl libedit pangocairo libpng libdeflate expat libutf8proc
# These are expanded late, because `setup` may only just have installed the libraries.
INCLUDES = $(patsubst -I%,-isystem %,$(shell pkg-config --cflags $(LIBRARIES) proj libzip sqlite3))
LDLIBS = $(shell pkg-config --libs $(LIBRARIES)) -lgif -lldl -lamd -lm -ldl
# Libraries that are opened when first needed are named by the versions whose headers we have.
soname = $(shell objdump -p $(shell pkg-config --variable=libdir $1)/lib$2.so | sed -n 's/ *SONAME *//p')
LATE = -DTW_PROJ_LIBRARY='"$(call soname,proj,proj)"' -DTW_ZIP_LIBRARY='"$(call soname,libzip,zip)"' \
	-DTW_SQLITE_LIBRARY='"$(call soname,sqlite3,sqlite3)"'

WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla
# Without contraction, processors with and without fused multiply-add give the same results.
LANGUAGE = $(eval LANGUAGE := -std=c11 -D_GNU_SOURCE -ffp-contract=off -fno-math-errno -pthread -Isrc \
	$(INCLUDES) $(LATE))$(LANGUAGE)
COMPILE = $(CC) $(LANGUAGE) $(WARNINGS) $(CPPFLAGS) $(CFLAGS)

SOURCES := $(wildcard src/*/*.c)
OBJECTS := $(SOURCES:%.c=$(BUILD)/%.o)
CORE := $(filter-out $(BUILD)/src/bind/% $(BUILD)/src/host/%,$(OBJECTS))
SCRIPTS := $(sort $(shell find lua -type f) $(wildcard recipes/*.lua))
PROGRAM := $(BUILD)/tilewright

# With `setup` among the goals, everything else waits for it, also under -j.
READY := $(filter setup,$(MAKECMDGOALS))
ifeq ($(filter -j%,$(MAKEFLAGS))$(filter-out 0,$(MAKELEVEL)),)
MAKEFLAGS += -j$(shell nproc 2>/dev/null || echo 2)
endif

.PHONY: all setup demo install clean
.DELETE_ON_ERROR:

all: $(PROGRAM)

setup:
	@sh src/packaging/setup.sh $(filter-out setup,$(MAKECMDGOALS))

$(PROGRAM): $(OBJECTS) $(BUILD)/sources.o
	@echo "link $@"
	@$(CC) $(CFLAGS) $(LDFLAGS) -pthread -o $@ $^ $(LDLIBS)

$(BUILD)/%.o: %.c Makefile | $(READY)
	@mkdir -p $(@D)
	@echo "compile $<"
	@$(COMPILE) -MMD -MP -c -o $@ $<

$(BUILD)/sources.o: src/host/embed.lua $(SCRIPTS) $(sort $(dir $(SCRIPTS))) | $(READY)
	@mkdir -p $(@D)
	@$(LUA) $< $(SCRIPTS) > $(BUILD)/sources.c
	@$(COMPILE) -c -o $@ $(BUILD)/sources.c

demo: $(PROGRAM)
	@mkdir -p $(BUILD)/demo
	$(PROGRAM) recipes/gallery/demo.lua --data data --into $(BUILD)/demo

install: $(PROGRAM)
	install -D -m 755 $(PROGRAM) "$(DESTDIR)$(PREFIX)/bin/tilewright"
	install -d "$(DESTDIR)$(PREFIX)/share/tilewright" "$(DESTDIR)$(PREFIX)/share/doc/tilewright"
	cp -R data recipes "$(DESTDIR)$(PREFIX)/share/tilewright"
	cp -R README.md man "$(DESTDIR)$(PREFIX)/share/doc/tilewright"

clean:
	rm -rf $(BUILD)

-include tests/checks.mk $(OBJECTS:.o=.d)
