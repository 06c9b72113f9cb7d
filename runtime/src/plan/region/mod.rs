//! The plan of a region: loops and branches around graphs, with every access to memory spelt out.
//! Its statements run in order, so arrays may overlap in any way.
//!
//! | Text | Meaning |
//! |---|---|
//! | `x1 = x1 + v[a1 + 16*k1]*int(k1);` | an interval variable of the plan's own takes a graph's value |
//! | `v[b1] = x1;` | memory at that address does. `v` is an INTERVAL(8), `u` an INTERVAL(4), `r` and `q` REALs of those kinds |
//! | `k1 = n1 + i4[a2];`, `i4[t1] = k1;` | the same for INTEGERs. They have 64 bits, and `wrap(k, 4)` cuts one to a kind |
//! | `r[t1] = mid(x1);` | a REAL(8) takes a measure, a constant, another REAL, or `abs` of one. A plan has no REAL arithmetic |
//! | `x1 = sum(address, stride, count);`, `dot(address, stride, address, stride, count)` | a reduction |
//! | `x1, x2 = complex mul(x3, x4, v[a1], v[a1 + 16]);` | an operation on complex intervals, which stand as their two parts |
//! | `do k1 = 1, n1, 1 { }` | a DO loop. `each` in place of `do` promises that no iteration reads what another stores |
//! | `loop { }`, `exit 0;`, `cycle 1;` | a loop without end; leaving the innermost; going on with the next one out |
//! | `if k1 < 2 & !?clt(x1, 0) { } else { }` | a branch. `?` marks a relation of intervals, `#` one of REALs, and `{ }` groups tests |
//! | `require n1 > 0;` | at the start: the region runs only if this holds |
//! | `room 48;` | at the start: `m` is the address of so many bytes of the plan's own |
//!
//! [`Operand`] has the names of what the program passes.

mod complex;
mod polynomial;
mod read;
mod tree;
mod visit;
mod write;

pub use polynomial::Poly;
pub use tree::*;
pub use visit::{Part, walk};
