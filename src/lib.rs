//! Translates Fortran with an intrinsic INTERVAL type to standard Fortran.
