# Checks of the sources themselves: layout, static analysis, warnings and sanitizers.

sources = $(sort $(shell find include lib src test examples pkgconfig \
    -name build -prune -o -name '$(1)' -print))
C_SOURCES = $(call sources,*.c)
C_HEADERS = $(call sources,*.h)
SANITIZE := -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all

# The flags under which any C file of the tree compiles.
ANY_FLAGS = $(COMMON_FLAGS) -Isrc $(TEST_FLAGS) $(call package_flags,libpng ompi-c libR)

.PHONY: lint check-format check-tidy check-warnings check-sanitizers check-shell check-flake8 \
        check-mypy check-lintr compile-everything

lint: check-format check-tidy check-warnings check-shell check-flake8 check-mypy check-lintr

check-format:
	@clang-format --dry-run -Werror $(C_SOURCES) $(C_HEADERS) $(call sources,*.[ch]pp)

check-tidy: $(patsubst %.c,$(BUILD)/tidy/%.passed,$(C_SOURCES))

$(BUILD)/tidy/%.passed: %.c $(C_HEADERS) .clang-tidy
	@mkdir -p $(@D)
	@echo clang-tidy $<
	@clang-tidy --quiet $< -- $(ANY_FLAGS) > $@ 2>&1 || { cat $@; exit 1; }

# Some of gcc's warnings need its optimizer; none of clang's do.
check-warnings:
	$(MAKE) -s compile-everything CC=gcc BUILD=$(BUILD)/gcc CFLAGS=-O2 WERROR=-Werror
	$(MAKE) -s compile-everything CC=clang BUILD=$(BUILD)/clang CFLAGS=-O0 WERROR=-Werror

compile-everything: $(patsubst %.c,$(BUILD)/obj/%.o,$(filter-out examples/%,$(C_SOURCES))) \
                    $(patsubst %.c,$(BUILD)/obj/alone/%.o,$(filter examples/%,$(C_SOURCES)))

$(BUILD)/obj/alone/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(ANY_FLAGS) $(CFLAGS) -MMD -MP -c $< -o $@

check-sanitizers:
	BGEMIX_BRIEF_TESTS=1 $(MAKE) -s test BUILD=$(BUILD)/asan CFLAGS='$(SANITIZE)'

check-shell:
	shellcheck --external-sources .ci/run $(call sources,*.sh)

check-flake8:
	flake8 $(call sources,*.py)

check-mypy:
	mypy --strict --ignore-missing-imports --cache-dir $(BUILD)/mypy \
	    $(filter-out test/% examples/python/tests/%,$(call sources,*.py))

check-lintr:
	Rscript -e 'found <- lintr::lint_package("examples/r"); print(found)' \
	    -e 'quit(status = length(found) > 0)'
