//! The code of a trace. Wherever it leaves, it has changed nothing, and the loop takes one iteration alone.

use super::frame::Emitter;
use super::graphs::{SPARE, distance};
use super::machine::*;
use super::trace::{Clash, Trace};

impl Emitter {
    /// Jumps if the accesses overlap.
    pub fn check(&mut self, clash: &Clash, to: Label) {
        if clash.is_steady {
            // It is checked ahead of the guards, where the addresses themselves may have no meaning.
            self.integer(&(clash.difference.clone() - (clash.low + 1)).int());
        } else {
            let slot = self.frame.slot(8);
            let b = match self.address(&clash.b) {
                Rm::At(register, 0) if register != RESULT => register.into(),
                place => {
                    self.code.address(RESULT, place);
                    self.code.store(slot, RESULT);
                    slot
                }
            };
            let a = self.address(&clash.a);
            self.code.address(RESULT, a.plus(-clash.low as i32 - 1));
            self.code.alu(Alu::Sub, RESULT, b);
            self.frame.release(8, slot);
        }
        self.code.alu_small(Alu::Cmp, RESULT, (clash.high - clash.low - 1) as i32);
        self.code.jump(Some(When::Below), to);
    }

    /// Both iterations, once the guards and the checks have passed.
    pub fn two_iterations(&mut self, trace: &Trace, doubted: Label) {
        let busy = self.frame.busy.clone();
        for &temporary in &trace.temporaries {
            let home = self.frame.variables[temporary].home;
            self.frame.busy.retain(|&register| home != register.into());
        }
        let kept: Vec<_> =
            trace.stores.iter().map(|store| store.0).chain(trace.sets.iter().map(|set| set.1)).collect();
        let mut progress = self.begin(&trace.work, &[&trace.results[..], &kept].concat(), doubted);
        for &id in &trace.results {
            self.value(&mut progress, id);
            self.used(&mut progress, id);
        }
        let places: Vec<_> = kept.iter().map(|&id| self.value(&mut progress, id).place).collect();
        self.settle(&mut progress);

        for ((_, first, second), &place) in trace.stores.iter().zip(&places) {
            self.at_width(second.is_some(), |this| {
                let value = this.in_register(place, SPARE);
                this.unpack(SPARE, value);
            });
            let is_whole = second.as_ref().is_some_and(|second| distance(first, second) == Some(16));
            let target = self.address(first);
            self.at_width(is_whole, |this| this.code.op2(Op2::Store, SPARE, target));
            if let Some(second) = second.as_ref().filter(|_| !is_whole) {
                let target = self.address(second);
                self.upper_half(target, SPARE);
            }
        }
        for (&(number, _), &place) in trace.sets.iter().zip(&places[trace.stores.len()..]) {
            let variable = self.frame.variables[number];
            self.copy(variable.home, place);
            self.code.set_small(variable.is_odd, 0);
        }
        kept.iter().for_each(|&id| self.used(&mut progress, id));
        self.frame.busy = busy;

        let slots: Vec<_> = trace.integers.iter().map(|_| self.frame.slot(8)).collect();
        for ((_, value), &slot) in trace.integers.iter().zip(&slots) {
            self.integer(value);
            self.code.store(slot, RESULT);
        }
        for (&(number, _), slot) in trace.integers.iter().zip(slots) {
            let home = self.frame.integer(number);
            self.code.load(RESULT, slot);
            self.code.store(home, RESULT);
            self.frame.release(8, slot);
        }
    }
}
