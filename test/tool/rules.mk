# The tool under signals, a full disk and a terminal. These take too long for `make test`.
.PHONY: check-tool

check-tool: $(TOOL)
	test/tool/scenarios.sh $(TOOL)
