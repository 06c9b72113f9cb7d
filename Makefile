CARGO ?= cargo

# What `make test-compilers` tries. Name COMPILERS instead of VERSIONS to use some that are installed already.
VERSIONS ?= 13 14 15 16
COMPILER_DIR ?= $(CURDIR)/target/compilers
COMPILERS ?= $(VERSIONS:%=$(COMPILER_DIR)/bin/gfortran-%)
# The tests that compile and run programs, and a command to run after them, with fortival on PATH.
TESTS ?= $(filter-out faults lint plot server,$(basename $(notdir $(wildcard tests/*.rs))) $(patsubst tests/%/main.rs,%,$(wildcard tests/*/main.rs)))
SUITES ?= true

# Where `make test-aarch64` keeps its toolchain and its build. It obeys TESTS and SUITES too.
AARCH64_DIR ?= $(CURDIR)/target/aarch64
ON_AARCH64 = sh tools/on-aarch64 '$(AARCH64_DIR)'
# An address space of 2 GB is too small for qemu.
AARCH64_TESTS = $(filter-out limits,$(TESTS))
# This machine's gdb and flang are not for aarch64. qemu hides why a program cannot start, and writes files of its own.
NOT_EMULATED = debugger flang a_wrong_set_up an_output_is_whole out_of_memory
RUNTIME_TESTS ?= numeric decimal io_fields
PRINT_BITS = run tests/runtime/bits.f90 -O2

WHEEL_FLAGS ?= --release
MATURIN_DIR ?= $(or $(CARGO_TARGET_DIR),target)/maturin-venv

.PHONY: demo test test-compilers test-aarch64 install wheel gfortran nvim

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

# Under emulation an unoptimised runtime would take hours.
test-aarch64: gfortran
	sh tools/install-aarch64 '$(AARCH64_DIR)'
	$(ON_AARCH64) $(CARGO) --config profile.dev.package.fortival-runtime.opt-level=2 test --locked --no-fail-fast \
	  --workspace --exclude fortival-fuzz --lib $(RUNTIME_TESTS:%=--test %) $(AARCH64_TESTS:%=--test %) -- $(NOT_EMULATED:%=--skip %)
	$(CARGO) run --locked --quiet --bin fortival -- $(PRINT_BITS) >'$(AARCH64_DIR)/bits'
	$(ON_AARCH64) as-native fortival $(PRINT_BITS) | diff '$(AARCH64_DIR)/bits' -
	$(ON_AARCH64) as-native sh -c '$(SUITES)'

install: gfortran
	$(CARGO) install --locked --path .

wheel: gfortran
	python3 -m venv '$(MATURIN_DIR)'
	'$(MATURIN_DIR)/bin/pip' install --quiet --disable-pip-version-check 'maturin>=1.16,<2'
	'$(MATURIN_DIR)/bin/maturin' build $(WHEEL_FLAGS) --out dist

gfortran nvim:
	@sh tools/install-program $@
