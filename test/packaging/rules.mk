# Getting the packages, and installing from a checkout, a tarball and a clone.

PACKAGING_CHECKS := check-deps check-install check-relocate check-versions check-hidden check-dist \
                    check-clone

.PHONY: check-packaging $(PACKAGING_CHECKS)

check-packaging: $(PACKAGING_CHECKS)

check-deps check-install check-relocate check-versions check-hidden: check-%:
	BUILD=$(BUILD) bash test/packaging/$*.sh

check-install check-relocate check-versions check-hidden: all

check-dist: dist
	bash test/packaging/from_source.sh tarball $(abspath $(DIST))

check-clone:
	bash test/packaging/from_source.sh clone
