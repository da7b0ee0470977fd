# Each C file here is a libFuzzer target, with its seeds in seeds/NAME.
#
#   make check-fuzz               a short run of each, from a fixed seed
#   make fuzz FUZZ_SECONDS=600    a long one; fuzz-NAME runs a single target
#
# What a long run learns stays in $(BUILD)/fuzz/NAME.corpus. An input that fails is written beside
# it, and `$(BUILD)/fuzz/fuzzers/NAME FILE` replays it.

FUZZ_SECONDS ?= 600
FUZZ_NAMES := $(basename $(notdir $(wildcard test/fuzz/*.c)))
FUZZ_BUILD := $(BUILD)/fuzz
SHORT_FUZZ := $(addprefix check-fuzz-,$(FUZZ_NAMES))
LONG_FUZZ := $(addprefix fuzz-,$(FUZZ_NAMES))

run_fuzzer = OPENBLAS_NUM_THREADS=1 $(FUZZ_BUILD)/fuzzers/$* -timeout=20 \
    -artifact_prefix=$(FUZZ_BUILD)/$*- $(1) $(wildcard test/fuzz/seeds/$*)

.PHONY: check-fuzz fuzz fuzzers $(SHORT_FUZZ) $(LONG_FUZZ)

check-fuzz: $(SHORT_FUZZ)

fuzz: $(LONG_FUZZ)

$(SHORT_FUZZ): check-fuzz-%: fuzzers
	rm -rf $(FUZZ_BUILD)/$*.short && mkdir $(FUZZ_BUILD)/$*.short
	$(call run_fuzzer,-seed=1 -runs=20000 -max_total_time=15 $(FUZZ_BUILD)/$*.short) \
	    2> $(FUZZ_BUILD)/$*.log || { tail -n 60 $(FUZZ_BUILD)/$*.log; exit 1; }
	@echo "fuzz $*: $$(tail -n 1 $(FUZZ_BUILD)/$*.log)"

$(LONG_FUZZ): fuzz-%: fuzzers
	mkdir -p $(FUZZ_BUILD)/$*.corpus
	$(call run_fuzzer,-max_total_time=$(FUZZ_SECONDS) $(FUZZ_BUILD)/$*.corpus)

# The unrolled kernels parse nothing, and would take most of the build: they get ASan alone.
$(BUILD)/obj/lib/linalg/kernels_%.o: override CFLAGS += $(KERNEL_CFLAGS)

fuzzers:
	$(MAKE) -s CC=clang BUILD=$(FUZZ_BUILD) CFLAGS='$(SANITIZE) -fsanitize=fuzzer-no-link' \
	    KERNEL_CFLAGS=-fno-sanitize=fuzzer-no-link,undefined \
	    $(addprefix $(FUZZ_BUILD)/fuzzers/,$(FUZZ_NAMES))

$(BUILD)/fuzzers/%: $(BUILD)/obj/test/fuzz/%.o $(STATIC)
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) -fsanitize=fuzzer $(LDFLAGS) $^ $(LIB_LIBS) -o $@
