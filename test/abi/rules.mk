# What programs rely on: the header, the exports, the options, and where the library builds.
#
# After adding a function, a constant or an option, run `make abi-baseline` and commit the result.

ABI_CHECKS := check-header check-interface check-symbols check-layers
MULTIARCH_LIB = /usr/lib/$$($(CC) -print-multiarch)
REFERENCE_BLAS ?= $(MULTIARCH_LIB)/blas:$(MULTIARCH_LIB)/lapack

.PHONY: check-abi $(ABI_CHECKS) abi-baseline check-aarch64 check-reference-blas

check-abi: $(ABI_CHECKS)

$(ABI_CHECKS): check-%:
	BUILD=$(BUILD) bash test/abi/$*.sh

check-interface abi-baseline: $(SHARED) $(BUILD)/test/abi/list_options
check-symbols: $(STATIC) $(SHARED)
check-layers: $(SHARED) $(TOOL)

abi-baseline:
	BUILD=$(BUILD) bash test/abi/interface.sh --refresh

check-aarch64:
	$(MAKE) -s $(BUILD)/aarch64/libbgemix.a BUILD=$(BUILD)/aarch64 WERROR=-Werror CFLAGS=-O1 \
	    CC=aarch64-linux-gnu-gcc AR=aarch64-linux-gnu-ar

check-reference-blas: $(TESTS) $(TOOL)
	LD_LIBRARY_PATH=$(REFERENCE_BLAS) ldd $(TOOL) | awk '/liblapack/ { found = 1 } \
	    /openblas/ { print "still in use:", $$0; exit found = 0 } END { exit !found }'
	LD_LIBRARY_PATH=$(REFERENCE_BLAS) $(MAKE) -s test
