# The library in a hostile host: no memory, many threads, a fork, a foreign locale.

FAILURE_CHECKS := check-allocations check-threads check-fork check-locale check-caps check-need \
                  check-refusals
ALLOCATORS := malloc calloc realloc aligned_alloc free
LOCALES := $(addprefix $(BUILD)/locale/,de_DE.UTF-8 tr_TR.UTF-8)

.PHONY: check-failure $(FAILURE_CHECKS)

check-failure: $(FAILURE_CHECKS)

$(addprefix $(BUILD)/test/failure/,allocations threads fork locale need): $(BUILD)/test/failure/%: \
    $(BUILD)/obj/test/failure/%.o $(BUILD)/obj/test/failure/handles.o $(TEST_SUPPORT) $(STATIC)
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(LDFLAGS) $(filter %.o,$^) $(filter %.a,$^) $(WRAP) $(TEST_LIBS) -o $@

$(BUILD)/test/failure/allocations: $(BUILD)/obj/test/failure/calls.o
$(BUILD)/test/failure/allocations: WRAP := $(ALLOCATORS:%=-Wl,--wrap=%)

check-allocations:
	@for name in $$(sed -n 's/^BGEMIX_API bgemix_status bgemix_\(\w*\).*/\1/p' include/bgemix/*.h); \
	do grep -q "CALL($$name," test/failure/calls.c || \
	    { echo "test/failure/calls.c leaves out bgemix_$$name"; exit 1; }; done
	$(MAKE) -s $(BUILD)/asan/test/failure/allocations BUILD=$(BUILD)/asan CFLAGS='$(SANITIZE)'
	OPENBLAS_NUM_THREADS=1 $(BUILD)/asan/test/failure/allocations

check-threads:
	$(MAKE) -s $(BUILD)/tsan/test/failure/threads BUILD=$(BUILD)/tsan \
	    CFLAGS='-O1 -g -fsanitize=thread'
	OPENBLAS_NUM_THREADS=1 TSAN_OPTIONS=halt_on_error=1 $(BUILD)/tsan/test/failure/threads

check-fork: $(BUILD)/test/failure/fork
	OPENBLAS_NUM_THREADS=2 $<

check-caps: $(TOOL) $(BUILD)/test/failure/capped_host $(BUILD)/test/failure/many_cores.so
	BUILD=$(BUILD) bash test/failure/caps.sh

$(BUILD)/test/failure/many_cores.so: test/failure/many_cores.c
	@mkdir -p $(@D)
	$(CC) $(COMMON_FLAGS) $(CFLAGS) -fPIC -shared $< -o $@

check-need: $(BUILD)/test/failure/need
	OPENBLAS_NUM_THREADS=1 $<

check-refusals: $(TOOL) $(BUILD)/test/failure/many_cores.so
	BUILD=$(BUILD) bash test/failure/refusals.sh

check-locale: $(BUILD)/test/failure/locale $(LOCALES)
	LOCPATH=$(BUILD)/locale $<

$(BUILD)/locale/%.UTF-8:
	@mkdir -p $(@D)
	localedef --inputfile=$* --charmap=UTF-8 $@
