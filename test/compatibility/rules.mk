# Each folder of saved/ was written by one release, and every later release must open it.
#
# At a release, `make saved-files RELEASE=1.1` adds a folder. A released one never changes.

SAVED_FILES := $(BUILD)/test/compatibility/saved_files
DEFAULT_RUNS := $(BUILD)/test/compatibility/default_runs

.PHONY: check-compatibility saved-files

check-compatibility: $(SAVED_FILES) $(DEFAULT_RUNS) all
	$(SAVED_FILES)
	$(DEFAULT_RUNS)
	BUILD=$(BUILD) bash test/compatibility/packages.sh

saved-files: $(SAVED_FILES) $(DEFAULT_RUNS) all
	$(if $(RELEASE),,$(error name the release, as in RELEASE=1.1))
	mkdir -p test/compatibility/saved/$(RELEASE)/default-runs
	$(SAVED_FILES) test/compatibility/saved/$(RELEASE)
	$(DEFAULT_RUNS) test/compatibility/saved/$(RELEASE)/default-runs
	BUILD=$(BUILD) bash test/compatibility/packages.sh test/compatibility/saved/$(RELEASE)
