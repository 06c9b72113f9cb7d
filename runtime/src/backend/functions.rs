//! What a back end provides.

use super::vector;
use crate::Interval;
use crate::cpu::Level;

// With the C convention an exported function is a jump, and the bounds stay in registers.
type Unary = unsafe extern "C" fn(Interval) -> Interval;
type Binary = unsafe extern "C" fn(Interval, Interval) -> Interval;
type Ternary = unsafe extern "C" fn(Interval, Interval, Interval) -> Interval;

/// Only a back end that the CPU supports leaves `backend`, which makes calling it safe.
pub struct Backend {
    pub(super) level: Level,
    pub(crate) kernels: &'static vector::Kernels,
    pub(super) add: Binary,
    pub(super) sub: Binary,
    pub(super) mul: Binary,
    pub(super) div: Binary,
    pub(super) mul_add: Ternary,
    pub(super) two_products: unsafe extern "C" fn(Interval, Interval, Interval, Interval) -> Interval,
    pub(super) sqrt: Unary,
    pub(super) pown: unsafe extern "C" fn(Interval, i64) -> Interval,
}
