//! Seeded operands, with the awkward ones well represented.

use std::f64::consts::FRAC_PI_2;

use fortival_runtime::Interval;

use super::{INF, point};

pub struct Draw(pub fastrand::Rng);

/// FORTIVAL_TEST_SCALE multiplies the number of cases, for a longer search.
pub fn cases(count: usize) -> std::ops::Range<usize> {
    0..count * std::env::var("FORTIVAL_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap())
}

impl Draw {
    pub fn new(seed: u64) -> Self {
        Self(fastrand::Rng::with_seed(seed))
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.0.usize(..choices.len())]
    }

    fn with_exponent(&mut self, exponent: i32) -> f64 {
        let kept = self.pick(&[52, 52, 52, 26, 3, 0]);
        f64::from_bits(((1023 + exponent) as u64) << 52 | self.0.u64(..1 << kept) << (52 - kept))
    }

    fn nudged(&mut self, x: f64) -> f64 {
        let moved = f64::from_bits(x.to_bits().saturating_add_signed(self.pick(&[0, 0, 0, 1, -1, 2, -2])));
        if moved.is_finite() { moved } else { x }
    }

    /// A finite number.
    pub fn number(&mut self) -> f64 {
        let size = match self.0.u8(..16) {
            0 => self.pick(&[0.0, 0.0, 1.0, f64::MAX, f64::MIN_POSITIVE, 5e-324, f32::MAX.into(), 1e22]),
            1 => f64::from_bits(self.0.u64(..1 << 52) >> self.0.u32(..52)),
            2 | 3 => f64::from_bits(self.0.u64(..INF.to_bits())),
            4 => {
                // Where fast paths end, and where sums, products and kind 4 overflow or underflow.
                let edge = self.pick(&[50, 53, 127, 149, 400, 485, 511, 537, 1021]) + self.0.i32(-1..=1);
                let exponent = self.pick(&[edge, -edge]);
                self.with_exponent(exponent)
            }
            5 | 6 => f64::from(self.0.u8(..24)) / 2.0,
            7 => f64::from(self.0.u32(..) >> self.0.u32(..32)) * FRAC_PI_2,
            8 => self.0.f64() * 800.0,
            9 | 10 => {
                let exponent = self.0.i32(-60..60);
                self.with_exponent(exponent)
            }
            _ => self.0.f64() * self.pick(&[1.0, 2.0, 8.0]),
        };
        self.nudged(size) * self.pick(&[1.0, -1.0])
    }

    pub fn bounded(&mut self) -> Interval {
        let a = self.number();
        let b = match self.0.u8(..6) {
            0 => a,
            1 => self.nudged(a),
            2 => a * (1.0 - self.0.f64() * self.pick(&[1.0, 1e-3, 1e-12])),
            3 => a + self.0.f64() * 7.0,
            _ => self.number(),
        };
        Interval::new(a.min(b), a.max(b))
    }

    /// Any set.
    pub fn interval(&mut self) -> Interval {
        let x = self.bounded();
        match self.0.u8(..32) {
            0 => Interval::EMPTY,
            1 => Interval::WHOLE,
            2 | 3 => Interval { lo: -INF, ..x },
            4 | 5 => Interval { hi: INF, ..x },
            6 => Interval::new(x.lo.min(0.0), x.lo.max(0.0)),
            _ => x,
        }
    }

    /// Any pair of numbers that a program could have stored.
    pub fn stored(&mut self) -> Interval {
        let signalling_nan = f64::from_bits(INF.to_bits() + 1);
        let mut odd = || {
            let number = self.number();
            self.pick(&[f64::NAN, -f64::NAN, signalling_nan, INF, -INF, 0.0, -0.0, number, number, number])
        };
        let odd = Interval { lo: odd(), hi: odd() };
        if self.0.u8(..8) == 0 { odd } else { self.interval() }
    }

    /// Within 4 of zero, as most data is.
    pub fn tame(&mut self) -> Interval {
        let lo = self.0.f64() * 4.0 - 2.0;
        Interval::new(lo, lo + self.0.f64() * self.pick(&[0.0, 1e-15, 1e-3, 2.0]))
    }

    /// Stretches of one character each, so that the kernels and their ways out both have work.
    pub fn array(&mut self, len: usize) -> Vec<Interval> {
        let character = self.0.u8(..8);
        let mut array: Vec<_> = (0..len)
            .map(|_| match character {
                0 => self.stored(),
                1 => self.bounded(),
                2 => {
                    let x = self.bounded();
                    Interval::new(
                        x.lo.abs().min(x.hi.abs()).min(1e150),
                        x.lo.abs().max(x.hi.abs()).min(1e150),
                    )
                }
                3 => {
                    let (x, sign) = (self.tame(), self.pick(&[-3.0, 3.0]));
                    Interval::new(x.lo / 2.0 + sign, x.hi / 2.0 + sign)
                }
                4 => point(f64::from(self.0.i8(-3..4))),
                _ => self.tame(),
            })
            .collect();
        if len > 0 && self.0.u8(..4) == 0 {
            let odd = self.stored();
            array[self.0.usize(..len)] =
                self.pick(&[odd, odd, Interval::EMPTY, Interval { lo: 1.0, hi: INF }]);
        }
        array
    }

    /// Finite points of an interval, its ends among them.
    pub fn points(&mut self, x: Interval) -> Vec<f64> {
        let (lo, hi) = (x.lo.max(f64::MIN), x.hi.min(f64::MAX));
        let mut points =
            vec![lo, hi, lo.next_up(), hi.next_down(), 0.0, lo.ceil(), hi.floor(), self.number()];
        points.extend([self.0.f64(), self.0.f64()].map(|t| lo * t + hi * (1.0 - t)));
        points.retain(|t| (lo..=hi).contains(t));
        points
    }
}
