CARGO ?= cargo

.PHONY: demo test install gfortran

demo: gfortran
	$(CARGO) build --locked --release
	$(CARGO) run --locked --release --quiet --bin fortival -- run examples/newton.f90

test: gfortran
	$(CARGO) test --locked --workspace

install: gfortran
	$(CARGO) install --locked --path .

gfortran:
	@sh tools/install-gfortran
