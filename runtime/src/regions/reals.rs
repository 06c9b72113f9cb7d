//! REALs, which a region only copies and compares.

use super::calls;
use super::frame::{Emitter, Variable};
use super::graphs::SPARE;
use super::machine::*;
use crate::plan::region::{Int, Order, Real};
use crate::table::Entry;

impl Emitter {
    /// Into the lower half of SPARE.
    fn real(&mut self, value: &Real) {
        match value {
            Real::Constant(x) => {
                let constant = self.code.constant([x.to_bits(); 2]);
                self.copy(SPARE.into(), constant);
            }
            Real::Load(cell, address) => self.fetch_at(*cell, address, SPARE),
            Real::Measure(entry, variable) => self.measure(entry, *variable),
            Real::Abs(signed) => {
                self.real(signed);
                self.drop_signs(SPARE);
            }
        }
    }

    fn measure(&mut self, entry: &'static Entry, variable: usize) {
        let Variable { home, is_odd } = self.frame.variables[variable];
        let [plainly, done] = [(); 2].map(|()| self.code.label());
        // A midpoint is rounded to nearest.
        if entry.name != "mid" {
            self.code.alu_small(Alu::Cmp, is_odd, 0);
            self.code.jump(Some(When::NotEqual), plainly);
            self.copy(SPARE.into(), home);
            if matches!(entry.name, "mag" | "mig") {
                self.absolute(SPARE, SPARE);
            }
            if entry.name == "wid" {
                self.code.swap(Vector(0), SPARE);
                self.code.op3(Op3::Add, SPARE, SPARE, Vector(0));
            }
            self.unpack(SPARE, SPARE);
            self.code.spread(SPARE, SPARE.into(), !matches!(entry.name, "inf" | "mig"));
            self.code.jump(None, done);
        }
        self.code.bind(plainly);
        let buffer = self.frame.slot(16);
        self.copy(buffer, home);
        self.call(calls::measure, entry, buffer);
        self.code.op2(Op2::Duplicate, SPARE, buffer);
        self.frame.release(16, buffer);
        self.code.bind(done);
    }

    pub fn store_real(&mut self, address: &Int, value: &Real) {
        self.real(value);
        let target = self.address(address);
        self.code.op2(Op2::StoreLow, SPARE, target);
    }

    /// Jumps if the comparison has the answer `wanted`.
    pub fn compare_reals(&mut self, order: Order, a: &Real, b: &Real, wanted: bool, to: Label) {
        let (slot, [unordered, done]) = (self.frame.slot(16), [(); 2].map(|()| self.code.label()));
        let right = if let Real::Constant(x) = b {
            self.code.constant([x.to_bits(); 2])
        } else {
            self.real(b);
            self.copy(slot, SPARE.into());
            slot
        };
        self.real(a);
        self.code.op2(Op2::Order, SPARE, right);
        self.code.jump(Some(When::Unordered), unordered);
        let when = match if wanted { order } else { order.opposite() } {
            Order::Eq => When::Equal,
            Order::Ne => When::NotEqual,
            Order::Lt => When::Below,
            Order::Ge => When::NotBelow,
            Order::Gt => When::Above,
            Order::Le => When::NotAbove,
        };
        self.code.jump(Some(when), to);
        self.code.bind(done);

        self.code.section = Section::Cold;
        self.code.bind(unordered);
        if !matches!(order, Order::Eq | Order::Ne) {
            self.call(calls::invalid, &(), slot);
        }
        self.code.jump(None, if (order == Order::Ne) == wanted { to } else { done });
        self.code.section = Section::Hot;
        self.frame.release(16, slot);
    }
}
