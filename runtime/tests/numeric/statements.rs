//! `fv_eval` against the plain operations, element by element.

use std::ptr;

use fortival_runtime::table::{self, ENTRIES, Entry, Type};
use fortival_runtime::{Interval, Signals, arrays};

use crate::support::caller::{Descriptor, Section, in_mode};
use crate::support::draw::{Draw, cases};
use crate::support::exact::in_kind_4;
use crate::support::*;

type Argument = *const Descriptor;

unsafe extern "C" {
    #[rustfmt::skip]
    fn fortival_eval(
        program: Argument,
        result: Argument,
        a1: Argument,
        a2: Argument,
        a3: Argument,
        a4: Argument,
        a5: Argument,
        a6: Argument,
        a7: Argument,
        a8: Argument,
        a9: Argument,
        a10: Argument,
        a11: Argument,
        a12: Argument,
    );
}

pub fn eval(mode: usize, program: &str, result: Descriptor, operands: &[Descriptor]) -> Option<Signals> {
    let a: [Argument; 12] = std::array::from_fn(|i| operands.get(i).map_or(ptr::null(), ptr::from_ref));
    let program = Descriptor::of_text(program);
    let call = || unsafe {
        fortival_eval(
            &program, &result, a[0], a[1], a[2], a[3], a[4], a[5], a[6], a[7], a[8], a[9], a[10], a[11],
        );
    };
    in_mode(mode, call).1
}

/// The runtime's text for the postfix one that these tests use.
fn infix(program: &str) -> String {
    let mut stack: Vec<String> = Vec::new();
    for word in program.split(' ') {
        let (name, integer) = word.split_once(':').map_or((word, None), |(name, n)| (name, Some(n)));
        let params = table::find(name).map_or(usize::from(name == "to4"), |entry| entry.params.len());
        stack.extend(integer.map(String::from));
        let arguments = stack.split_off(stack.len() - params);
        let symbol = [("add", "+"), ("sub", "-"), ("mul", "*"), ("div", "/"), ("pown", "**")];
        stack.push(match symbol.iter().find(|(known, _)| *known == name) {
            Some((_, symbol)) => format!("({})", arguments.join(symbol)),
            None if params == 0 => name.into(),
            None => format!("{name}({})", arguments.join(", ")),
        });
    }
    stack.concat()
}

/// One element of the result, from the elements of the operands.
fn by_definition(program: &str, operands: &[Interval], signals: &mut Signals) -> Interval {
    let mut stack = Vec::new();
    for word in program.split(' ') {
        let (name, integer) = word.split_once(':').map_or((word, None), |(name, n)| (name, n.parse().ok()));
        let value = if let Ok(number) = word[1..].parse::<usize>() {
            operands[number - 1].canonical()
        } else if word == "to4" {
            in_kind_4(stack.pop().unwrap())
        } else {
            let count = ENTRIES.iter().find(|entry| entry.name == name).unwrap().params.len();
            let arguments = stack.split_off(stack.len() + usize::from(integer.is_some()) - count);
            let (value, raised) = plain_with(name, &arguments, integer);
            signals.invalid |= raised.invalid;
            signals.divide_by_zero |= raised.divide_by_zero;
            value
        };
        stack.push(value);
    }
    stack[0]
}

fn expression(draw: &mut Draw, entries: &[&Entry], depth: u32) -> String {
    if depth == 0 {
        return format!("v{}", draw.0.u8(1..=3));
    }
    let entry = draw.pick(entries);
    let mut text = String::new();
    for _ in entry.params.iter().filter(|param| param.ty == Type::Interval) {
        let depth = draw.0.u32(..depth);
        text += &(expression(draw, entries, depth) + " ");
    }
    text += entry.name;
    if entry.params.iter().any(|param| param.ty == Type::Integer) {
        text += &format!(":{}", draw.pick(&[2, 2, 2, 3, 0, -1, -2, 40]));
    }
    if draw.0.u8(..20) == 0 { text + " to4" } else { text }
}

fn check_programs(entries: &[&Entry], count: usize) {
    on_each_backend(|| {
        let mut draw = Draw::new(70);
        for mode in cases(count) {
            let (len, depth) = (draw.0.usize(1..200) >> draw.0.u8(..3), draw.0.u32(..5));
            let program = expression(&mut draw, entries, depth);
            let sections =
                [(); 3].map(|()| if draw.0.u8(..5) == 0 { Section::scalar(0) } else { Section::whole(len) });
            let arrays = sections.each_ref().map(|section| draw.array(section.places().len()));
            let operands = [0, 1, 2].map(|i| sections[i].of(arrays[i].as_ptr()));
            let mut result = vec![point(7.0); len + 1];
            let raised = eval(mode, &infix(&program), Section::whole(len).of(result.as_mut_ptr()), &operands);
            let mut signals = QUIET;
            for i in 0..len {
                let elements = arrays.each_ref().map(|array| array[i % array.len()]);
                let expected = by_definition(&program, &elements, &mut signals);
                assert!(
                    bits(result[i]) == bits(expected),
                    "{program} of {elements:?}: {:?}, not {expected:?}",
                    result[i]
                );
            }
            assert_eq!(result[len], point(7.0), "{program} wrote past the end");
            assert!(raised.is_none_or(|raised| raised == signals), "{program}: {raised:?}");
        }
    });
}

#[test]
fn kernels_agree_with_the_plain_operations() {
    let entries: Vec<_> = ENTRIES.iter().filter(|entry| arrays::has_kernel(entry, Some(2))).collect();
    check_programs(&entries, 3000);
}

#[test]
fn every_entry_that_a_program_may_use_works() {
    let entries: Vec<_> = ENTRIES.iter().filter(|entry| arrays::may_use(entry)).collect();
    check_programs(&entries, 600);
}

/// A section of a 24 by 20 by 3 array.
fn section(draw: &mut Draw, extents: [usize; 3], steps: [isize; 3]) -> Section {
    let mut section = Section::scalar(0);
    for (i, (size, unit)) in [(24, 1), (20, 24), (3, 480)].into_iter().enumerate() {
        let reach = (extents[i] - 1) * steps[i].unsigned_abs();
        section.first += (draw.0.usize(..size - reach) + if steps[i] < 0 { reach } else { 0 }) * unit;
        section.dimensions.push((extents[i], steps[i] * unit as isize));
    }
    section
}

#[test]
fn sections_of_one_array_may_overlap_in_any_way() {
    let mut draw = Draw::new(71);
    for mode in cases(1500) {
        let extents = [draw.pick(&[1, 12, 23, 24]), draw.pick(&[1, 7, 10, 19]), draw.0.usize(1..=3)];
        let steps = |draw: &mut Draw| {
            [0, 1, 2].map(|i| {
                draw.pick(&[1, 1, -1]) * if extents[i] <= [12, 10, 2][i] { draw.0.isize(1..3) } else { 1 }
            })
        };
        let common = steps(&mut draw);
        let [to, x, y] = [(); 3].map(|()| {
            let steps = if draw.0.u8(..5) == 0 { steps(&mut draw) } else { common };
            section(&mut draw, extents, steps)
        });
        let scalar = Section::scalar(draw.pick(&to.places()));
        let before: Vec<_> = (0..1440).map(|i| point(f64::from(i))).collect();
        let (mut expected, mut array) = (before.clone(), before.clone());
        for ((to, x), y) in to.places().into_iter().zip(x.places()).zip(y.places()) {
            expected[to] = point((x * scalar.first + y) as f64);
        }
        let base = array.as_mut_ptr();
        eval(mode, "v1*v2 + v3", to.of(base), &[x.of(base), scalar.of(base), y.of(base)]);
        assert!(array == expected, "{to:?} = {x:?} * {scalar:?} + {y:?}");
    }
}

#[test]
fn operands_and_results_of_every_type_convert_as_scalars_do() {
    let (mut draw, len) = (Draw::new(72), 70);
    let all = Section::whole(len);
    for mode in cases(200) {
        let doubles: Vec<f64> = draw.array(len).iter().map(|x| x.lo).collect();
        let singles: Vec<f32> = doubles.iter().map(|&r| r as f32).collect();
        let longs: Vec<i64> = (0..len).map(|_| draw.0.i64(..) >> draw.0.u8(..64)).collect();
        let shorts: Vec<i16> = longs.iter().map(|&n| n as i16).collect();
        let narrow: Vec<_> = draw.array(len).iter().map(|x| in_kind_4(x.canonical())).collect();
        let pairs: Vec<_> = narrow.iter().map(|x| [x.lo as f32, x.hi as f32]).collect();
        let some_nan = doubles.iter().any(|r| r.is_nan());
        let conversions: [(_, _, Vec<_>); 5] = [
            ("r1", all.of(doubles.as_ptr()), doubles.iter().map(|&r| Interval::from_f64(r)).collect()),
            ("r1", all.of(singles.as_ptr()), singles.iter().map(|&r| Interval::from_f32(r)).collect()),
            ("i1", all.of(longs.as_ptr()), longs.iter().map(|&n| Interval::from_i64(n)).collect()),
            ("i1", all.of(shorts.as_ptr()), shorts.iter().map(|&n| point(n.into())).collect()),
            ("v1", all.of(pairs.as_ptr()), narrow),
        ];
        for (program, operand, expected) in conversions {
            let (mut wide, mut narrowed, operand) =
                (vec![Interval::ONE; len], vec![[1f32; 2]; len], [operand]);
            let raised = eval(mode, program, all.of(wide.as_mut_ptr()), &operand);
            eval(mode, program, all.of(narrowed.as_mut_ptr()), &operand);
            assert!(wide.iter().copied().map(bits).eq(expected.iter().copied().map(bits)), "{program}");
            let narrowed = narrowed.iter().map(|&[lo, hi]| Interval { lo: lo.into(), hi: hi.into() });
            assert!(narrowed.eq(expected.into_iter().map(in_kind_4)), "{program}");
            assert!(
                raised
                    .is_none_or(|raised| raised == Signals { invalid: some_nan && program == "r1", ..QUIET })
            );
        }
    }
}
