# The goals that check the program: test, lint, types, sanitize, races, installs, fuzz, bench. Included by the Makefile.

UNIT := $(wildcard tests/unit/*.c)
C_FILES := $(wildcard src/*/*.[ch] tests/*/*.[ch])
LUA_FOLDERS := lua recipes src tests
WEB_FILES := $(wildcard lua/*/output/page/*.js lua/*/output/page/*.css data/*.mjs tests/*.cjs tests/*/*.cjs)
TOOLS := build/node/node_modules/.bin
SANITIZE := -O1 -g -fno-omit-frame-pointer -fsanitize=address,undefined,float-cast-overflow \
	-fno-sanitize-recover=all

.PHONY: test sanitize races installs fuzz lint lint-format lint-scripts types format bench

# make test SPECS=tests/spec/map_spec.lua runs one file of specs.
test: $(BUILD)/unit $(BUILD)/specs $(PROGRAM) $(if $(TW_SANITISED),,$(BUILD)/native.so) $(TOOLS)/stylua
	$(BUILD)/unit
	TILEWRIGHT=$(abspath $(PROGRAM)) XDG_STATE_HOME=$(abspath $(BUILD)) XDG_CACHE_HOME=$(abspath $(BUILD))/cache \
		sh tests/specs.sh $(BUILD)/specs $(BUILD)/logs $(or $(SPECS),$(sort $(wildcard tests/spec/*_spec.lua)))
	$(if $(SPECS)$(TW_SANITISED),,TILEWRIGHT=$(abspath $(PROGRAM)) NODE_PATH=$(abspath build/node/node_modules) \
		node --test-reporter=spec tests/browser/page.cjs)

# calloc and realloc are wrapped so that the tests can make each allocation fail in turn.
$(BUILD)/unit: $(UNIT:%.c=$(BUILD)/%.o) $(CORE)
	@$(CC) $(CFLAGS) $(LDFLAGS) -pthread -Wl,--wrap=calloc,--wrap=realloc -o $@ $^ $(LDLIBS) -lcmocka

$(BUILD)/specs: $(OBJECTS) $(BUILD)/sources.o $(BUILD)/tests/host/failing.o
	@$(CC) $(CFLAGS) $(LDFLAGS) -pthread -Wl,--wrap=calloc,--wrap=realloc,--wrap=luaL_openlibs \
		-o $@ $^ $(LDLIBS)

# The specs of everything that runs on threads. ThreadSanitizer needs addresses that are not random.
races: | $(READY)
	TW_SANITISED=1 TSAN_OPTIONS=exitcode=99:halt_on_error=1:suppressions=$(abspath tests/races.supp) \
	$$(setarch -R true && echo setarch -R) \
	$(MAKE) --no-print-directory BUILD=build/races CFLAGS='-O1 -g -fsanitize=thread' test \
		SPECS=tests/spec/threads_spec.lua

installs: deb dist
	sh tests/install.sh $(BUILD)

# make fuzz ONLY=csv SECONDS=60 runs one target. Inputs that fail are saved among the findings.
SECONDS ?= 300
FUZZED := $(or $(ONLY),core csv records xlsx ods xls gzip geojson topojson esri kml wkt \
	shapefile geopackage geometry zip layout)
fuzz: $(PROGRAM)
	$(PROGRAM) tests/fuzz/seeds.lua build/fuzz/corpus
	$(MAKE) --no-print-directory BUILD=build/fuzz CC=clang \
		CFLAGS='$(SANITIZE) -fsanitize=fuzzer-no-link' $(FUZZED:%=fuzz-%)

fuzz-%: $(BUILD)/fuzzer
	TW_FUZZ=$* ASAN_OPTIONS=allocator_may_return_null=1 $< $(BUILD)/corpus/$* -timeout=20 \
		-max_total_time=$(SECONDS) -artifact_prefix=tests/fuzz/findings/$*- 2> $(BUILD)/$*.log \
		|| { tail -n 40 $(BUILD)/$*.log; false; }
	@tail -n 1 $(BUILD)/$*.log

$(BUILD)/fuzzer: $(filter-out %/main.o,$(OBJECTS)) $(BUILD)/sources.o $(BUILD)/tests/fuzz/harness.o
	@$(CC) $(CFLAGS) -fsanitize=fuzzer -pthread -o $@ $^ $(LDLIBS)

sanitize: | $(READY)
	TW_SANITISED=1 ASAN_OPTIONS=exitcode=99:allocator_may_return_null=1 UBSAN_OPTIONS=exitcode=99:print_stacktrace=1 \
	LSAN_OPTIONS=suppressions=$(abspath tests/leaks.supp):print_suppressions=0 \
	$(MAKE) --no-print-directory BUILD=build/sanitize CFLAGS='$(SANITIZE)' test

$(TOOLS)/stylua: tests/package.json tests/package-lock.json | $(READY)
	@mkdir -p build/node
	cp $^ build/node
	cd build/node && npm ci --no-audit --no-fund --loglevel=error
	@touch $@

lint: lint-format lint-scripts types $(patsubst %,$(BUILD)/lint/%.ok,$(filter %.c,$(C_FILES)))

lint-format: $(TOOLS)/stylua
	@clang-format --dry-run -Werror $(C_FILES)
	$(TOOLS)/stylua --check $(LUA_FOLDERS)
	$(TOOLS)/prettier --check $(WEB_FILES)

lint-scripts: $(TOOLS)/stylua
	luacheck --quiet --no-color $(LUA_FOLDERS)
	NODE_PATH=$(abspath build/node/node_modules) $(TOOLS)/eslint --config tests/eslint.config.cjs .
	$(TOOLS)/tsc --project tests/tsconfig.json

# `make setup types` puts the server in build/luals, unless there is one on the PATH.
types: export PATH := $(abspath build/luals/bin):$(PATH)
types: | $(READY)
	@command -v lua-language-server >/dev/null \
		|| { echo "lua-language-server is missing: run make setup types" >&2; false; }
	lua-language-server --check=. --configpath=tests/types/settings.lua --trust_all_plugins \
		--logpath=$(BUILD)/types/log --metapath=$(BUILD)/types/meta

$(BUILD)/lint/%.ok: % $(filter %.h,$(C_FILES)) .clang-tidy | $(READY)
	@mkdir -p $(@D)
	@echo "lint $<"
	@$(COMPILE) -Werror -c -o /dev/null $<
	@clang-tidy --quiet $< -- $(LANGUAGE) 2>/dev/null
	@touch $@

format: $(TOOLS)/stylua
	@clang-format -i $(C_FILES)
	$(TOOLS)/stylua $(LUA_FOLDERS)
	$(TOOLS)/prettier --log-level warn --write $(WEB_FILES)

$(BUILD)/plain-annealer: tests/bench/plain_annealer.c | $(READY)
	@$(COMPILE) -o $@ $< -lm

build/peers/installed: tests/bench/package.json tests/bench/package-lock.json | $(READY)
	@mkdir -p $(@D)
	cp $^ $(@D)
	cd $(@D) && npm ci --ignore-scripts --no-audit --no-fund --loglevel=error
	@touch $@

# make bench ONLY=assignment runs one part.
bench: $(PROGRAM) $(BUILD)/plain-annealer $(TOOLS)/stylua build/peers/installed
	@mkdir -p $(BUILD)/bench
	XDG_CACHE_HOME=$(abspath $(BUILD))/cache $(PROGRAM) tests/bench/run.lua --build $(BUILD) $(ONLY)

-include $(UNIT:%.c=$(BUILD)/%.d)
