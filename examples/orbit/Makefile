# make FC=fortival-gfortran    the wrapper: ordinary rules, with another compiler's name
# make                         the explicit route: translate, then compile with FC
ifeq ($(origin FC),default)
FC = gfortran
endif
FFLAGS ?= -O2

LIBRARY := $(wildcard src/*.f90)
SOURCES := $(LIBRARY) app/comet.f90 test/closed_forms.f90
vpath %.f90 src app test

.PHONY: all test clean
.DELETE_ON_ERROR:
all: build/comet build/closed_forms

test: all
	build/closed_forms

clean:
	rm -rf build

build:
	mkdir -p $@

build/comet build/closed_forms: %: %.o $(LIBRARY:src/%.f90=build/%.o)
	$(FC) $(FFLAGS) $(LDFLAGS) $^ $(LDLIBS) -o $@

ifneq ($(findstring fortival,$(FC)),)

build/%.o: %.f90 | build
	$(FC) $(FFLAGS) -Iinclude -Jbuild -c $< -o $@

else

export FORTIVAL_FC = $(FC)
LDLIBS += $$(fortival flags --link)

build/%.o: %.f90 | build
	fortival translate $< -Iinclude -Jbuild $(filter -f% -D% -cpp,$(FFLAGS)) -o build/$*.f90
	$(FC) $(FFLAGS) $$(fortival flags --compile) -Iinclude -Jbuild -c build/$*.f90 -o $@

endif

# Module order and included files, for both routes.
build/deps.mk: $(SOURCES) $(wildcard include/*) | build
	fortival deps $(SOURCES) -Iinclude --target build/%.o > $@

ifneq ($(MAKECMDGOALS),clean)
include build/deps.mk
endif
