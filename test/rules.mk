# Each C file in these folders is one CMocka program, run from the top of the tree. It may use the
# library's private headers, and the helpers in test/support.
# The statistical ones are long, and so start first.
TEST_SOURCES := $(wildcard test/statistical/*.c test/unit/*.c test/tool/*.c)
TESTS := $(patsubst %.c,$(BUILD)/%,$(TEST_SOURCES))
TEST_RUNS := $(addsuffix .run,$(TESTS))
TEST_SUPPORT := $(BUILD)/test/support.a
TEST_FLAGS = -Ilib -Itest -DBGEMIX_TOOL='"$(TOOL)"' $(call package_flags,cmocka jansson)
TEST_LIBS = $(call package_libs,cmocka jansson) $(LIB_LIBS)

.PHONY: test $(TEST_RUNS)

test: $(TEST_RUNS)
	@cat $(TEST_RUNS) | awk '/^\[ +OK \]/ { passed++ } /^skipped/ { skipped++ } END { \
	    print passed, "tests passed" (skipped ? "; " skipped " skipped, for want of ../shared" : "") }'

# A program's output is kept beside it, and shown if it fails.
$(TEST_RUNS): %.run: %
	$< >$@ 2>&1 || { cat $@; exit 1; }
	@echo 'passed  $(patsubst $(BUILD)/%,%,$<)'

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
