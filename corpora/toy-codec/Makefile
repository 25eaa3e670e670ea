VDMCHECK ?= vdmcheck
GATE = $(VDMCHECK) run quality.toml --var "encoder=$(CURDIR)/posterise"

.PHONY: check baseline

posterise: posterise.cpp

check: posterise
	$(GATE)

baseline: posterise
	$(GATE) --update-baseline
