CARGO ?= cargo

# What `make test-compilers` tries. Name COMPILERS instead of VERSIONS to use some that are installed already.
VERSIONS ?= 13 14 15 16
COMPILER_DIR ?= $(CURDIR)/target/compilers
COMPILERS ?= $(VERSIONS:%=$(COMPILER_DIR)/bin/gfortran-%)
# The tests that compile and run programs, and a command to run after them, with fortival on PATH.
TESTS ?= $(filter-out faults lint plot server,$(basename $(notdir $(wildcard tests/*.rs))) $(patsubst tests/%/main.rs,%,$(wildcard tests/*/main.rs)))
SUITES ?= true

WHEEL_FLAGS ?= --release
MATURIN_DIR ?= $(or $(CARGO_TARGET_DIR),target)/maturin-venv

.PHONY: demo test test-compilers install wheel gfortran nvim

demo: gfortran
	$(CARGO) build --locked --release
	$(CARGO) run --locked --release --quiet --bin fortival -- run examples/newton.f90

test: gfortran nvim
	$(CARGO) test --locked --workspace

test-compilers: gfortran
	$(if $(filter file,$(origin COMPILERS)),sh tools/install-compilers '$(COMPILER_DIR)' $(VERSIONS))
	@export PATH="$${CARGO_TARGET_DIR:-$(CURDIR)/target}/debug:$$PATH"; failed=; \
	for compiler in $(COMPILERS); do \
	  echo "== $$compiler"; export FORTIVAL_FC=$$compiler; \
	  $(CARGO) test --locked --no-fail-fast $(TESTS:%=--test %) && ( $(SUITES) ) || failed="$$failed $$compiler"; \
	done; \
	[ -z "$$failed" ] || { echo "Failed with:$$failed" >&2; exit 1; }

install: gfortran
	$(CARGO) install --locked --path .

wheel: gfortran
	python3 -m venv '$(MATURIN_DIR)'
	'$(MATURIN_DIR)/bin/pip' install --quiet --disable-pip-version-check 'maturin>=1.16,<2'
	'$(MATURIN_DIR)/bin/maturin' build $(WHEEL_FLAGS) --out dist

gfortran nvim:
	@sh tools/install-program $@
