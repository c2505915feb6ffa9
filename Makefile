# make             build build/tilewright
# make setup GOAL  first install what is missing for that goal: demo, test, lint, sanitize, bench
# make install     honours PREFIX and DESTDIR, as does uninstall; dist and deb make packages

BUILD ?= build
CFLAGS ?= -O2 -g
LUA ?= lua5.4

LIBRARIES := lua5.4 geos shapelib yajl libedit libpng libdeflate expat libutf8proc kissfft-float
# These are expanded late, because `setup` may only just have installed the libraries.
INCLUDES = $(patsubst -I%,-isystem %,$(shell pkg-config --cflags $(LIBRARIES) pangocairo proj libzip sqlite3))
LDLIBS = $(shell pkg-config --libs $(LIBRARIES)) -lgif -lldl -lamd -lm -ldl
# Libraries that are opened when first needed are named by the versions whose headers we have.
LATE_LIBRARIES := pangocairo-1.0 cairo proj zip sqlite3
soname = $(shell objdump -p $(shell $(CC) -print-file-name=lib$1.so) | sed -n 's/ *SONAME *//p')
LATE = $(foreach name,$(LATE_LIBRARIES),-DTW_SONAME_$(subst .,_,$(subst -,_,$(name)))='"$(call soname,$(name))"')

WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla
# Without contraction, processors with and without fused multiply-add give the same results.
LANGUAGE = $(eval LANGUAGE := -std=c11 -D_GNU_SOURCE -ffp-contract=off -fno-math-errno -pthread -Isrc \
	-fPIC -fvisibility=hidden $(INCLUDES) $(LATE))$(LANGUAGE)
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

.PHONY: all setup demo clean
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
	@$(COMPILE) -Wno-overlength-strings -c -o $@ $(BUILD)/sources.c

demo: $(PROGRAM)
	@mkdir -p $(BUILD)/demo
	$(PROGRAM) recipes/gallery/demo.lua --into $(BUILD)/demo
	$(PROGRAM) recipes/gallery/countries.lua --into $(BUILD)/demo
	$(PROGRAM) recipes/gallery/profiles.lua --into $(BUILD)/demo

clean:
	rm -rf $(BUILD)

include src/packaging/install.mk
-include tests/checks.mk $(OBJECTS:.o=.d)
