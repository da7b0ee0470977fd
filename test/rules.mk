# Each C file in these folders is one CMocka program, run from the top of the tree. It may use the
# library's private headers, and the helpers in test/support.
TEST_SOURCES := $(wildcard test/unit/*.c test/statistical/*.c test/tool/*.c)
TESTS := $(patsubst %.c,$(BUILD)/%,$(TEST_SOURCES))
TEST_RUNS := $(addsuffix .run,$(TESTS))
TEST_SUPPORT := $(BUILD)/test/support.a
TEST_FLAGS = -Ilib -Itest -DBGEMIX_TOOL='"$(TOOL)"' $(call package_flags,cmocka jansson)
TEST_LIBS = $(call package_libs,cmocka jansson) $(LIB_LIBS)

.PHONY: test run-tests $(TEST_RUNS)

# The programs run on every core, unless -j says how many.
test: $(TESTS) $(TOOL)
	@$(MAKE) $(if $(filter -j%,$(MAKEFLAGS)),,-j"$$(getconf _NPROCESSORS_ONLN)") \
	    --output-sync=target --no-print-directory run-tests

run-tests: $(TEST_RUNS)

$(TEST_RUNS): %.run: %
	$<

$(filter $(BUILD)/test/tool/%,$(TEST_RUNS)): $(TOOL)

$(BUILD)/obj/test/%.o: test/%.c
	@mkdir -p $(@D)
	$(CC) $(COMMON_FLAGS) $(TEST_FLAGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c $< -o $@

$(TEST_SUPPORT): $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard test/support/*.c))
	@mkdir -p $(@D)
	rm -f $@
	$(AR) rcs $@ $^

$(BUILD)/test/%: $(BUILD)/obj/test/%.o $(TEST_SUPPORT) $(STATIC)
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(TEST_LIBS) -o $@
