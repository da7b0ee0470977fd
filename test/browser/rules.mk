# The report in a real browser. CHROMIUM names it, if it is not `chromium` on the PATH.
.PHONY: check-browser

check-browser: $(TOOL)
	test/browser/check.sh $(TOOL) $(BUILD)/browser
