# make run RANKS=4
FC = fortival-gfortran
FFLAGS ?= -O2
export FORTIVAL_FC ?= mpif90
RANKS ?= 4

# These keep Open MPI on this machine's loopback, with more ranks than cores and in a container.
MPIRUN ?= mpirun --oversubscribe --allow-run-as-root --mca pml ob1 --mca btl self,tcp \
	--mca btl_tcp_if_include lo --mca oob_tcp_if_include lo

.PHONY: run clean
build/branch_and_bound: interval_mpi.f90 branch_and_bound.f90
	mkdir -p build
	$(FC) $(FFLAGS) -Jbuild $^ -o $@

run: build/branch_and_bound
	$(MPIRUN) -n $(RANKS) $<

clean:
	rm -rf build
