# make reproduce PAPER_DATA=folder    the paper's three studies, into $(BUILD)/paper/full
# make reproduce-quick                a small run of the same, into $(BUILD)/paper/quick
#
# The folder holds fish.csv (labels in the column Species) and seeds.csv (in variety); without it
# those two are skipped. The full run keeps the cells it finds, so it can be stopped and resumed.

PAPER_PYTHON ?= /usr/bin/python3
PAPER_STUDIES := $(BUILD)/paper/studies

# Reaches the shell as a variable, so that any folder name stays one word.
export PAPER_DATA

# Each chain is timed on its own thread, so BLAS must not start others.
define run_paper_studies
	@mkdir -p $(BUILD)/paper/$(1)
	OPENBLAS_NUM_THREADS=1 $(PAPER_STUDIES) $(1) $(BUILD)/paper/$(1) examples/data \
	    $${PAPER_DATA:+"$$PAPER_DATA"}
	$(PAPER_PYTHON) -B examples/paper/summarize.py $(BUILD)/paper/$(1)
endef

.PHONY: reproduce reproduce-quick

reproduce: $(PAPER_STUDIES)
	$(call run_paper_studies,full)

reproduce-quick: $(PAPER_STUDIES)
	rm -rf $(BUILD)/paper/quick
	$(call run_paper_studies,quick)

$(PAPER_STUDIES): $(wildcard examples/paper/*.[ch]) $(STATIC)
	@mkdir -p $(@D)
	$(CC) $(COMMON_FLAGS) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) $(filter-out %.h,$^) $(LIB_LIBS) -o $@
