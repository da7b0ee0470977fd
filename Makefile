# make deps demo    install what is missing, build, and fit Iris
# make deps test    the same, and run the C tests
# make check        the wider checks; .ci/run installs what they need
#
# V=1 shows the commands. Everything made goes to $(BUILD). The rules for tests and wider
# checks are in */rules.mk.

BUILD ?= build
CFLAGS ?= -O2 -g
BLAS_LIBS ?= -llapack -lblas

# The everyday goals use every core, unless -j says otherwise. Others, such as clean and the
# benchmarks, must not run beside each other.
ifeq ($(MAKELEVEL)$(filter-out all deps demo test install,$(MAKECMDGOALS)),0)
MAKEFLAGS += -j$(shell getconf _NPROCESSORS_ONLN)
endif
ifndef V
.SILENT:
endif

version_part = $(shell sed -n 's/^.define BGEMIX_VERSION_$(1) //p' include/bgemix/core.h)
VERSION := $(call version_part,MAJOR).$(call version_part,MINOR).$(call version_part,PATCH)
SONAME := libbgemix.so.1

WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes \
            -Wmissing-prototypes -Wvla -Wformat=2 -Wundef
COMMON_FLAGS = -std=c11 -D_XOPEN_SOURCE=700 -Iinclude $(WARNINGS) $(WERROR) -pthread
LIB_FLAGS := -Ilib -fPIC -fvisibility=hidden -fno-semantic-interposition -fno-math-errno
LIB_LIBS = $(BLAS_LIBS) -lm -pthread

# Asked in the recipes, since `make deps` may install these after this file is read.
package_flags = $$(pkg-config --cflags $(1) | sed 's/-I/-isystem /g')
package_libs = $$(pkg-config --libs $(1))

LIB_OBJECTS := $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard lib/*/*.c))
TOOL_OBJECTS := $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard src/*.c src/*/*.c))
STATIC := $(BUILD)/libbgemix.a
SHARED := $(BUILD)/libbgemix.so.$(VERSION)
TOOL := $(BUILD)/bgemix

.PHONY: all check clean demo
.DELETE_ON_ERROR:
.SECONDARY:

all: $(STATIC) $(SHARED) $(TOOL)

$(BUILD)/obj/lib/%.o: lib/%.c
	@mkdir -p $(@D)
	$(CC) $(COMMON_FLAGS) $(LIB_FLAGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c $< -o $@

# A word before the first build, which is silent for a minute.
$(LIB_OBJECTS): | $(BUILD)/obj/lib
$(BUILD)/obj/lib:
	$(info Compiling into $(BUILD))
	@mkdir -p $@

# The kernels alone may fuse a multiplication with an addition.
$(BUILD)/obj/lib/linalg/kernels_%.o: LIB_FLAGS += -ffp-contract=fast

$(BUILD)/obj/src/%.o: src/%.c
	@mkdir -p $(@D)
	$(CC) $(COMMON_FLAGS) -Isrc $(call package_flags,jansson libpng zlib) $(CPPFLAGS) $(CFLAGS) \
	    -MMD -MP -c $< -o $@

$(STATIC): $(LIB_OBJECTS)
	rm -f $@
	$(AR) rcs $@ $^

$(SHARED): $(LIB_OBJECTS) lib/bgemix.map
	$(CC) -shared -Wl,-soname,$(SONAME) -Wl,--version-script,lib/bgemix.map $(CFLAGS) $(LDFLAGS) \
	    $(LIB_OBJECTS) $(LIB_LIBS) -o $@
	ln -sf $(@F) $(BUILD)/$(SONAME)
	ln -sf $(SONAME) $(BUILD)/libbgemix.so

# Linked statically, so that it runs in place and wherever it is installed.
$(TOOL): $(TOOL_OBJECTS) $(STATIC)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(call package_libs,jansson libpng zlib) $(LIB_LIBS) -o $@

demo: $(TOOL)
	$(TOOL) fit examples/data/iris.csv --out $(BUILD)/demo

check: check-abi check-compatibility check-failure check-fuzz check-embedding check-packaging \
       check-aarch64 check-reference-blas check-tool check-browser reproduce-quick

clean:
	rm -rf $(BUILD)

include $(wildcard pkgconfig/rules.mk test/rules.mk test/*/rules.mk examples/rules.mk examples/*/rules.mk)
-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
