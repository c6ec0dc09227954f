# Set-up, checks and benchmarks. Users need only `make demo`, or install.packages().
BUILD := .build
TARBALL := $(BUILD)/fracdesign_$(shell sed -n 's/^Version: //p' DESCRIPTION).tar.gz
JOBS := $(shell getconf _NPROCESSORS_ONLN)
BENCH ?= $(sort $(wildcard bench/bench_*.R))
TESTS ?= .
SINCE ?= HEAD

.PHONY: demo install test quick lint check sanitize install-test bench catalogues document format \
  portability clean needs-run needs-develop needs-bench needs-portability
.NOTPARALLEL:

demo: install
	Rscript tools/demo.R

install: needs-run
	MAKEFLAGS=-j$(JOBS) R CMD INSTALL --clean .

test: lint check
	JOBS=$(JOBS) sh tools/portability.sh quick

quick: needs-develop
	JOBS=$(JOBS) sh tools/quick.sh
	R_LIBS=$(CURDIR)/$(BUILD)/library NOT_CRAN=true Rscript tools/quick_tests.R '$(TESTS)'
	JOBS=$(JOBS) sh tools/lint.sh $(SINCE)

lint: needs-develop
	JOBS=$(JOBS) sh tools/lint.sh

check: needs-develop
	mkdir -p $(BUILD)
	cd $(BUILD) && MAKEFLAGS=-j$(JOBS) R CMD build ..
	MAKEFLAGS=-j$(JOBS) sh tools/check.sh $(TARBALL)

sanitize: needs-develop
	MAKEFLAGS=-j$(JOBS) sh tools/sanitize.sh

portability: needs-portability check
	JOBS=$(JOBS) sh tools/portability.sh full

install-test: check
	MAKEFLAGS=-j$(JOBS) Rscript tools/install_test.R $(TARBALL)

bench: needs-develop needs-bench install
	@status=0; for script in $(BENCH); do Rscript $$script || status=1; done; exit $$status

catalogues: install
	for name in fraction_catalogues record_designs selected_fractions least_aberration \
	  principal_blocks oa18_catalogue array_parents best_arrays; do \
	  Rscript data-raw/$$name.R && R CMD INSTALL . || exit 1; \
	done

document: needs-develop
	Rscript -e 'Rcpp::compileAttributes(); roxygen2::roxygenise(load_code = "source")'

format:
	clang-format -i $$(sh tools/sources.sh)

needs-run needs-develop needs-bench needs-portability:
	@sh tools/install_needs.sh $(@:needs-%=%)

clean:
	rm -rf $(BUILD) src/*.o src/*.so
	./cleanup
