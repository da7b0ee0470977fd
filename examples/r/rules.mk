# make r-package    a tarball for R CMD INSTALL, which holds a copy of the library's sources

R_STAGE := $(BUILD)/r-package

.PHONY: r-package

r-package:
	rm -rf $(R_STAGE)
	mkdir -p $(R_STAGE)
	cp -R examples/r $(R_STAGE)/bgemix
	mkdir $(R_STAGE)/bgemix/src/libbgemix
	cp -R include lib $(R_STAGE)/bgemix/src/libbgemix
	cd $(BUILD) && R CMD build r-package/bgemix
	rm -rf $(R_STAGE)
