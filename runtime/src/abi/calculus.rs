//! The calls of the module `interval_calculus`. Its Fortran only hands over arguments, and takes the answer.

use std::ffi::c_void;
use std::slice;

use Routine::*;

use super::report::Report;
use crate::backend::pair::Pair;
use crate::calculus::{Budget, Function, Problem, Shortfall};
use crate::env::Env;
use crate::stop::stop;
use crate::{Interval, mode, symbol};

#[derive(Clone, Copy, PartialEq)]
enum Routine {
    Derivative,
    Taylor,
    Gradient,
    Jacobian,
    Hessian,
    IsContinuous,
    RangeOf,
    FindRoots,
    Minimize,
    Integral,
    Trajectory,
}

/// In the order of the module's constants.
const ROUTINES: [(Routine, &str); 11] = [
    (Derivative, "DERIVATIVE"),
    (Taylor, "TAYLOR"),
    (Gradient, "GRADIENT"),
    (Jacobian, "JACOBIAN"),
    (Hessian, "HESSIAN"),
    (IsContinuous, "IS_CONTINUOUS"),
    (RangeOf, "RANGE_OF"),
    (FindRoots, "FIND_ROOTS"),
    (Minimize, "MINIMIZE"),
    (Integral, "INTEGRAL"),
    (Trajectory, "TRAJECTORY"),
];

/// The most intervals in an answer whose size is known beforehand.
const LARGEST_ANSWER: usize = 1 << 31;

/// Calls the user's procedures that `context` holds.
type Callback =
    unsafe extern "C" fn(context: *mut c_void, x: *const Interval, n: i64, y: *mut Interval, m: i64);

/// The module's type of the same name.
#[repr(C)]
struct Request {
    routine: i32,
    /// For these three, 0 is absent, 1 present, and 2 of the wrong type.
    has_tolerance: i32,
    has_limit: i32,
    has_constraints: i32,
    wants_places: i32,
    tolerance: f64,
    limit: i64,
    /// ORDER or M, and -1 for an absent M of MINIMIZE.
    number: i64,
    /// The rest is set here. `count` is that of the boxes.
    count: i64,
    answer: *mut Answer,
    report: Report,
}

/// STAT and its message, unless all went well.
type Outcome = Option<(i32, String)>;

#[derive(Default)]
struct Answer {
    values: Vec<Interval>,
    boxes: Vec<Interval>,
    flags: Vec<i32>,
}

impl Answer {
    fn add_box(&mut self, x: &[Pair], flag: bool) {
        self.boxes.extend(x.iter().map(|x| x.interval()));
        self.flags.push(flag.into());
    }
}

impl Request {
    fn name(&self) -> &'static str {
        ROUTINES[self.routine as usize].1
    }

    fn routine(&self) -> Routine {
        ROUTINES[self.routine as usize].0
    }

    fn number(&self) -> usize {
        self.number.max(0) as usize
    }

    /// How many results the procedures have, and how many intervals the answer has before any boxes.
    fn sizes(&self, n: usize, times: usize) -> (usize, usize) {
        match self.routine() {
            Taylor => (1, (self.number + 1).max(0) as usize),
            Gradient => (1, n),
            Jacobian => (self.number(), self.number().saturating_mul(n)),
            Hessian => (1, n.saturating_mul(n)),
            FindRoots => (n, 0),
            Minimize => (1 + self.number(), 1),
            Trajectory => (n, n.saturating_mul(times)),
            Derivative | IsContinuous | RangeOf | Integral => (1, 1),
        }
    }

    fn misuse(&self, times: &[Interval]) -> Option<&'static str> {
        let steps = || times.windows(2).filter(|pair| !pair[0].is_empty() && !pair[1].is_empty());
        Some(match self.routine() {
            _ if self.has_tolerance == 2 => "TOLERANCE must be a REAL",
            _ if self.has_tolerance == 1 && (self.tolerance.is_nan() || self.tolerance < 0.0) => {
                "TOLERANCE must not be negative"
            }
            _ if self.has_limit == 2 => "LIMIT must be an INTEGER",
            _ if self.has_limit == 1 && self.limit < 0 => "LIMIT must not be negative",
            Derivative | Taylor if self.number < 0 => "ORDER must not be negative",
            Jacobian if self.number < 0 => "M must not be negative",
            Minimize if self.has_constraints == 1 && self.number < 0 => {
                "CONSTRAINTS needs M, the number of its results"
            }
            Minimize if self.has_constraints == 0 && self.number > 0 => "M needs CONSTRAINTS",
            Trajectory
                if steps().any(|pair| pair[0].hi < pair[1].lo)
                    && steps().any(|pair| pair[0].lo > pair[1].hi) =>
            {
                "TIMES must either rise or fall"
            }
            _ => return None,
        })
    }
}

/// `x` is X, BOX, Y0, or A and B. Take the answer with `fortival_calculus_take`.
#[unsafe(no_mangle)]
unsafe extern "C" fn fortival_calculus_ask(
    request: &mut Request,
    callback: Callback,
    context: *mut c_void,
    x: *const Interval,
    n: i64,
    times: *const Interval,
    count: i64,
) {
    // SAFETY: the module passes arrays of these sizes.
    let [x, times] = [(x, n), (times, count)]
        .map(|(at, n)| if n > 0 { unsafe { slice::from_raw_parts(at, n as usize) } } else { &[] });
    // SAFETY: the callback takes any arrays, with their sizes.
    let call = |x: &[Interval], y: &mut [Interval]| unsafe {
        callback(context, x.as_ptr(), x.len() as i64, y.as_mut_ptr(), y.len() as i64)
    };
    let mode = mode::current();
    let ((answer, outcome), _) = Env::capture(|env| answer(env, &mode, request, &call, x, times));
    if let Some((status, message)) = outcome {
        request.report.tell(request.name(), status, &message);
    }
    (request.count, request.answer) = (answer.flags.len() as i64, Box::into_raw(Box::new(answer)));
}

fn answer(
    env: &Env,
    mode: &mode::Saved,
    request: &Request,
    call: &dyn Fn(&[Interval], &mut [Interval]),
    x: &[Interval],
    times: &[Interval],
) -> (Answer, Outcome) {
    let (name, routine) = (request.name(), request.routine());
    let (results, size) = request.sizes(x.len(), times.len());
    if size > LARGEST_ANSWER {
        stop(&format!("{name}: the result would have {size} elements"));
    }
    // Inside another recording, `canonical` fails that one, and this call just returns.
    let is_nested = x.iter().chain(times).any(|x| symbol::is_live([x.lo, x.hi]));
    if is_nested {
        x.iter()
            .chain(times)
            .for_each(|x| symbol::refuse([x.lo, x.hi], "another routine of interval_calculus"));
    }
    let [x, times] = [x, times].map(|list| list.iter().map(|x| x.canonical()).collect::<Vec<_>>());
    let mut answer = Answer { values: vec![Interval::WHOLE; size], ..Answer::default() };
    let mut outcome = request.misuse(&times).map(|message| (1, message.to_owned()));
    if outcome.is_none() && !is_nested {
        let Some(sides) = x.iter().map(|&x| Pair::of(x)).collect::<Option<Vec<_>>>() else {
            answer.values.fill(if routine == IsContinuous { Interval::ONE } else { Interval::EMPTY });
            return (answer, None);
        };
        // RANGE_OF is a minimum of the function, and one of its negative.
        for is_negated in [false, true].into_iter().take(if routine == RangeOf { 2 } else { 1 }) {
            let mut procedure = |x: &[Interval], y: &mut [Interval]| {
                call(x, y);
                if is_negated {
                    y[0] = Interval::ZERO.sub(y[0]);
                }
            };
            let limit = (request.has_limit == 1).then_some(request.limit as usize);
            let tolerance = (request.has_tolerance == 1).then_some(request.tolerance.min(1e100));
            let mut problem = Problem::new(
                env,
                Function::new(&mut procedure, mode, results),
                Budget::new(name, limit),
                tolerance,
            );
            solve(&mut problem, request, (&sides, &times), is_negated, &mut answer);
            outcome = ending(problem).into_iter().chain(outcome).max_by_key(|(status, _)| *status);
        }
    }
    if is_nested || outcome.as_ref().is_some_and(|(status, _)| *status > 0) {
        let has_box = routine == FindRoots || request.wants_places != 0;
        answer.values.fill(Interval::WHOLE);
        (answer.boxes, answer.flags) = if has_box { (x, vec![0]) } else { Default::default() };
    }
    (answer, outcome)
}

fn ending(problem: Problem) -> Outcome {
    Some(match (problem.function.misuse, problem.shortfall) {
        (Some(misuse), _) => (1, misuse),
        _ if problem.function.is_too_long => {
            (-2, format!("the function takes more than {} steps", symbol::MOST_NODES))
        }
        (None, Some(Shortfall::Limit)) => (-2, "the search reached its limit".to_owned()),
        (None, Some(Shortfall::Because(reason))) => (-1, reason.to_owned()),
        (None, None) => return None,
    })
}

fn solve(
    problem: &mut Problem,
    request: &Request,
    (x, times): (&[Pair], &[Interval]),
    is_negated: bool,
    answer: &mut Answer,
) {
    let values = &mut answer.values;
    match request.routine() {
        Derivative => values[0] = problem.derivative(x[0], request.number()),
        Taylor => problem.taylor(x[0], values),
        Gradient | Jacobian => problem.first_derivatives(x, values),
        Hessian => problem.hessian(x, values),
        IsContinuous if problem.is_continuous(x) => values[0] = Interval::ONE,
        IsContinuous => {}
        RangeOf if is_negated => {
            values[0] = Interval::new(values[0].lo, -problem.minimum(x, false).0.lo).canonical()
        }
        RangeOf | Minimize => {
            let (minimum, places) = problem.minimum(x, request.wants_places != 0);
            values[0] = minimum;
            places.iter().for_each(|place| answer.add_box(place, false));
        }
        FindRoots => problem.roots(x).iter().for_each(|(root, is_unique)| answer.add_box(root, *is_unique)),
        Integral => values[0] = problem.integral(x[0], x[1]).interval(),
        Trajectory => {
            let known: Vec<Pair> = times.iter().filter_map(|&time| Pair::of(time)).collect();
            let has_start = times.first().is_some_and(|first| !first.is_empty());
            let mut states = if has_start { problem.trajectory(x, &known) } else { Vec::new() }.into_iter();
            for (column, time) in values.chunks_mut(x.len().max(1)).zip(times) {
                match (!time.is_empty()).then(|| states.next()).flatten() {
                    None => column.fill(Interval::EMPTY),
                    Some(states) => column
                        .iter_mut()
                        .zip(states.into_iter().flatten())
                        .for_each(|(to, x)| *to = x.interval()),
                }
            }
        }
    }
}

/// Copies out the answer, and frees it.
#[unsafe(no_mangle)]
unsafe extern "C" fn fortival_calculus_take(
    request: &Request,
    values: *mut Interval,
    boxes: *mut Interval,
    flags: *mut i32,
) {
    // SAFETY: the module calls this once after each request, with arrays of the answer's sizes.
    unsafe {
        let answer = Box::from_raw(request.answer);
        answer.values.iter().enumerate().for_each(|(at, &x)| values.add(at).write_unaligned(x));
        answer.boxes.iter().enumerate().for_each(|(at, &x)| boxes.add(at).write_unaligned(x));
        answer.flags.iter().enumerate().for_each(|(at, &x)| flags.add(at).write_unaligned(x));
    }
}
