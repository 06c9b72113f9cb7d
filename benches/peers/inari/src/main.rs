//! The expression in inari, inlined. See ../../../run for the arguments and the output.

use std::hint::black_box;
use std::time::{Duration, Instant};

use inari::Interval;

const N: usize = 32768;

fn main() {
    let bytes = std::fs::read(std::env::args().nth(1).expect("a data file")).expect("it can be read");
    let bounds: Vec<f64> =
        bytes.as_chunks().0[..6 * N].iter().map(|&word| f64::from_ne_bytes(word)).collect();
    let all: Vec<Interval> =
        bounds.chunks(2).map(|x| (x[0], x[1]).try_into().expect("an interval")).collect();
    let mut results = vec![Interval::EMPTY; N];
    let (first, mut best) = (Instant::now(), Duration::MAX);
    while first.elapsed() < Duration::from_millis(200) {
        let (all, before) = (black_box(&all), Instant::now());
        for (((w, &x), &y), &z) in results.iter_mut().zip(all).zip(&all[N..]).zip(&all[2 * N..]) {
            *w = (x * y + z) * (x - z) + y * z;
        }
        black_box(&mut results);
        best = best.min(before.elapsed());
    }
    let checksum = results.iter().fold(0, |sum, w| sum ^ w.inf().to_bits() ^ w.sup().to_bits());
    println!("scalar {:e} {checksum:X}", best.as_secs_f64());
}
