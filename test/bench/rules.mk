# make bench                              everything; takes a while
# make bench-NAME ARGS='CASE option=value' one program, on the cases whose name holds CASE
#
# Tables other than Iris, Wine and simulated ones are looked for under $BGEMIX_DATA.
BENCHMARKS := clusters convergence designs graphs honesty lapack modes prediction price \
              response sachs search speed scale
BENCH_SUPPORT := $(BUILD)/obj/test/bench/bench.o $(BUILD)/obj/test/bench/table.o

.PHONY: bench $(addprefix bench-,$(BENCHMARKS))

$(addprefix $(BUILD)/test/bench/,$(BENCHMARKS)): $(BUILD)/test/bench/%: \
        $(BUILD)/obj/test/bench/%.o $(BENCH_SUPPORT) $(TEST_SUPPORT) $(STATIC)
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(TEST_LIBS) -o $@

$(addprefix bench-,$(BENCHMARKS)): bench-%: $(BUILD)/test/bench/%
	$< $(ARGS)

# One at a time, whatever -j says.
bench: $(addprefix $(BUILD)/test/bench/,$(BENCHMARKS))
	for program in $^; do $$program || exit 1; done
