//! The machine code of regions, against an interpreter.

mod interpreter;
mod writer;

use fortival_runtime::plan::region::{Group, Operand, Region};
use fortival_runtime::{Interval, Kind, Signals, backend};

use crate::support::caller::{Descriptor, Section, in_mode};
use crate::support::draw::{Draw, cases};
use crate::support::*;
use interpreter::Interpreter;

unsafe extern "C" {
    // On Linux, both CPUs pass addresses alike whether or not they are named.
    fn fortival_region(plan: &Descriptor, declined: &mut i32, given: *const i64, ...);
}

/// `None` if the runtime declines.
fn run(text: &str, mode: usize, given: &[i64], operands: [[usize; 4]; 6]) -> Option<Signals> {
    let (plan, mut declined, operands) = (Descriptor::of_text(text), -1, operands.concat());
    macro_rules! call {
        ($($at:literal)*) => { || unsafe { fortival_region(&plan, &mut declined, given.as_ptr(), $(operands[$at]),*) } };
    }
    let call = call!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23);
    in_mode(mode, call).1.filter(|_| declined == 0)
}

#[derive(Clone)]
struct Memory {
    intervals: Vec<Interval>,
    singles: Vec<[f32; 2]>,
    results: [Interval; writer::RESULTS],
    numbers: [u64; 5],
}

impl Memory {
    fn new(draw: &mut Draw) -> Self {
        let intervals = match draw.0.u8(..4) {
            0 => draw.array(160),
            _ => Vec::from_iter((0..160).map(|_| draw.tame())),
        };
        let single = |x: Interval| [x.lo as f32, x.hi as f32];
        let singles =
            draw.array(96).into_iter().map(|x| single(x.canonical().narrow(Kind::Single))).collect();
        Self { intervals, singles, results: [Interval::ZERO; writer::RESULTS], numbers: [0; 5] }
    }

    fn bounds(&self) -> Vec<f64> {
        let intervals = self.intervals.iter().chain(&self.results).flat_map(|x| [x.lo, x.hi]);
        let singles = self.singles.iter().flatten().map(|&x| x.into());
        intervals.chain(singles).chain([f64::from_bits(self.numbers[0])]).collect()
    }

    /// A copy of what no operation gives may lose the sign of a zero, or the payload of a NaN.
    fn agrees_with(&self, expected: &Self) -> bool {
        let agree = |(a, b): (f64, f64)| {
            a.to_bits() == b.to_bits() || (b.is_nan() && a.is_nan()) || a.to_bits() == 0 && b == 0.0
        };
        self.numbers[1..] == expected.numbers[1..]
            && self.bounds().into_iter().zip(expected.bounds()).all(agree)
    }
}

/// Runs the plan both ways on fresh data. False if the runtime declines.
fn compare(draw: &mut Draw, text: &str, region: &Region, mode: usize) -> bool {
    let indices = Vec::from_iter((0..16).map(|_| draw.0.i32(0..8)));
    let odd = [f64::NAN, INF, -INF, 0.0, draw.number(), draw.number(), draw.number()];
    let reals =
        Vec::from_iter((0..96).map(|_| if draw.0.u8(..12) == 0 { draw.pick(&odd) } else { draw.tame().lo }));
    let singles = Vec::from_iter((0..192).map(|_| draw.tame().lo as f32));
    let given = [draw.0.i64(0..9), draw.0.i64(-2..3), draw.0.i64(..) >> draw.pick(&[0, 9, 10, 40, 61])];
    // Arrays lie apart, overlap, or are the same.
    let firsts =
        [48, 68, 88, 108].map(|apart| if draw.0.u8(..4) == 0 { draw.0.usize(48..52) } else { apart });
    let (stride, mut expected) = (draw.pick(&[1, 1, 1, -1, 3]), Memory::new(draw));
    let mut found = expected.clone();
    let addresses = |memory: &mut Memory| {
        let [b1, b2, b3, e1] = firsts.map(|first| memory.intervals.as_mut_ptr().wrapping_add(first) as usize);
        let a =
            [indices.as_ptr() as usize, &raw const reals[48] as usize, &raw const singles[96] as usize, 0];
        let t = [memory.results.as_mut_ptr() as usize, memory.numbers.as_mut_ptr() as usize, 0, 0];
        [
            a,
            [b1, b2, b3, memory.singles.as_mut_ptr().wrapping_add(48) as usize],
            [0; 4],
            t,
            [0; 4],
            [e1, 0, 0, 0],
        ]
    };

    let operands = addresses(&mut expected);
    let signals = Interpreter::run(region, &|operand| match operand {
        Operand::Given(number) => given[number],
        Operand::Address(group, number) => operands[group as usize][number] as i64,
        _ => 16 * stride as i64,
    });
    let mut operands = addresses(&mut found);
    let strided = &mut operands[Group::ChangedStrided as usize][0];
    let descriptor = Section { first: 0, dimensions: vec![(10, stride)] }.of(*strided as *const Interval);
    *strided = &raw const descriptor as usize;
    let Some(raised) = run(text, mode, &given, operands) else { return false };
    assert!(found.agrees_with(&expected), "{text}\nwith {given:?} {firsts:?} {stride}");
    assert_eq!(raised, signals, "{text}");
    true
}

#[test]
fn machine_code_gives_the_bits_and_flags_of_the_plain_operations() {
    on_each_backend(|| {
        let (mut draw, mut declined) = (Draw::new(95), 0);
        let (is_portable, count) = (backend::active().name() == "portable", cases(800).end);
        for _ in 0..if is_portable { 1 } else { count } {
            let text = writer::region(&mut draw);
            let region = Region::parse(text.as_bytes()).expect(&text);
            let text = if draw.0.bool() { region.to_string() } else { region.lines().concat() };
            declined += (0..8).filter(|&mode| !compare(&mut draw, &text, &region, mode)).count();
        }
        assert!(if is_portable { declined == 8 } else { declined < count / 10 }, "{declined} were declined");
    });
}

#[test]
fn a_declined_region_has_changed_nothing() {
    on_each_backend(|| {
        let mut x = [Interval::ONE; 3];
        let mut operands = [[0; 4]; 6];
        operands[Group::ChangedArray as usize][0] = x.as_mut_ptr() as usize;
        let text = "require n1 > 0; do k1 = 0, 2, 1 { v[b1 + 16*k1] = v[b1 + 16*k1]/0; }";
        assert_eq!(run(text, 0, &[0], operands), None);
        assert_eq!(x, [Interval::ONE; 3]);
    });
}

#[test]
fn other_text_is_refused() {
    for text in
        ["x1 = 1", "exit 0;", "loop { exit 1; }", "do k1 = 1, 2 { }", "x0 = 1;", "q[a1] = 1;", "k1 = a1_1;"]
    {
        assert!(Region::parse(text.as_bytes()).is_none(), "{text}");
    }
}

#[test]
fn each_operation_is_the_plain_one_on_awkward_operands() {
    let powers = (2..=16).map(|n| ("pown", 1, Some(n)));
    let others = ["add", "sub", "mul", "div", "max", "min", "ch", "is", "span"].map(|name| (name, 2, None));
    let operations =
        Vec::from_iter(powers.chain(others).chain(["sqrt", "abs", "neg"].map(|name| (name, 1, None))));
    on_each_backend(|| {
        let mut draw = Draw::new(96);
        for &(name, count, integer) in operations.iter().filter(|_| backend::active().name() != "portable") {
            let arguments = ["v[a1 + 16*k1]", "v[a2 + 16*k1]"].map(String::from).into_iter().take(count);
            let arguments = Vec::from_iter(arguments.chain(integer.map(|n| n.to_string()))).join(", ");
            let text = format!("do k1 = 0, 2, 1 {{ v[b1 + 16*k1] = {name}({arguments}); }}");
            for mode in cases(1500) {
                // Powers that nearly underflow, and that lie very near a double.
                let tiny = point(
                    (1.0 + draw.0.f64()) * 2f64.powi(-draw.0.i32(960..1074) / integer.unwrap_or(1) as i32),
                );
                let near_one = point(1.0 + f64::from(draw.0.i8(..)) * f64::EPSILON);
                let mut operand = || {
                    let choices = [draw.stored(), draw.bounded(), draw.tame(), tiny, near_one];
                    draw.pick(&choices)
                };
                let (x, mut found) =
                    ([(); 2].map(|()| [operand(), operand(), operand()]), [Interval::ZERO; 3]);
                let mut operands = [[0; 4]; 6];
                operands[0] = [x[0].as_ptr() as usize, x[1].as_ptr() as usize, 0, 0];
                operands[1][0] = found.as_mut_ptr() as usize;
                run(&text, mode, &[], operands).unwrap();
                let expected = [0, 1, 2].map(|i| plain_with(name, &[x[0][i], x[1][i]][..count], integer).0);
                assert_eq!(found.map(bits), expected.map(bits), "{text} of {x:?}");
            }
        }
    });
}
