# Each folder of saved/ was written by one release, and every later release must open it.
#
# When a format changes, `make saved-files RELEASE=1.1` adds a folder. A released one never changes.

SAVED_FILES := $(BUILD)/test/compatibility/saved_files

.PHONY: check-compatibility saved-files

check-compatibility: $(SAVED_FILES)
	$<

saved-files: $(SAVED_FILES)
	$(if $(RELEASE),,$(error name the release, as in RELEASE=1.1))
	mkdir -p test/compatibility/saved/$(RELEASE)
	$< test/compatibility/saved/$(RELEASE)
