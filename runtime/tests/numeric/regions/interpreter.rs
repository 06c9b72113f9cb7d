//! What a region means: its statements one at a time, by the plain definitions.

use fortival_runtime::arrays::{self, Reduction};
use fortival_runtime::plan::Node;
use fortival_runtime::plan::region::*;
use fortival_runtime::table::{Entry, Type, Value};
use fortival_runtime::{Interval, Kind, Rectangle, Signals};

use crate::support::point;

pub struct Interpreter<'o> {
    operands: &'o dyn Fn(Operand) -> i64,
    intervals: [Interval; 16],
    integers: [i64; 16],
    signals: Signals,
}

/// With the number of loops that are still to be left.
enum Jump {
    Exit(usize),
    Cycle(usize),
}

fn load<T>(address: i64) -> T {
    unsafe { (address as *const T).read_unaligned() }
}

fn store<T>(address: i64, value: T) {
    unsafe { (address as *mut T).write_unaligned(value) }
}

fn is_ordered<T: PartialOrd>(order: Order, a: T, b: T) -> bool {
    match order {
        Order::Le => a <= b,
        Order::Ge => a >= b,
        Order::Eq => a == b,
        Order::Ne => a != b,
        Order::Lt => a < b,
        Order::Gt => a > b,
    }
}

impl<'o> Interpreter<'o> {
    pub fn run(region: &Region, operands: &'o dyn Fn(Operand) -> i64) -> Signals {
        let mut state = Self {
            operands,
            intervals: [Interval::EMPTY; 16],
            integers: [0; 16],
            signals: Signals::default(),
        };
        assert!(state.block(&region.statements).is_ok());
        state.signals
    }

    fn block(&mut self, statements: &[Statement]) -> Result<(), Jump> {
        statements.iter().try_for_each(|statement| self.statement(statement))
    }

    /// Whether the loop goes on.
    fn iteration(&mut self, body: &[Statement]) -> Result<bool, Jump> {
        match self.block(body) {
            Ok(()) | Err(Jump::Cycle(0)) => Ok(true),
            Err(Jump::Exit(0)) => Ok(false),
            Err(Jump::Exit(out)) => Err(Jump::Exit(out - 1)),
            Err(Jump::Cycle(out)) => Err(Jump::Cycle(out - 1)),
        }
    }

    fn statement(&mut self, statement: &Statement) -> Result<(), Jump> {
        match statement {
            Statement::Set(x, formula) => self.intervals[*x] = self.formula(formula),
            Statement::Store(Cell::Interval8, at, formula) => store(self.int(at), self.formula(formula)),
            Statement::Store(_, at, formula) => {
                let x = self.formula(formula);
                store(self.int(at), [x.lo as f32, x.hi as f32]);
            }
            Statement::SetInteger(k, value) => self.integers[*k] = self.int(value),
            Statement::StoreInteger(8, at, value) => store(self.int(at), self.int(value)),
            Statement::Complex(operation) => self.complex(operation),
            Statement::StoreReal(at, value) => store(self.int(at), self.real(value)),
            Statement::Reduce(x, arguments) => {
                let values = Vec::from_iter(arguments.iter().map(|value| self.int(value)));
                let array = |at: usize| {
                    Vec::from_iter(
                        (0..values[values.len() - 1]).map(|i| load(values[at] + i * values[at + 1])),
                    )
                };
                self.intervals[*x] = match values.len() {
                    3 => Reduction::Sum.of(&array(0), Kind::Double),
                    _ => arrays::dot_product(&array(0), &array(2)),
                };
            }
            Statement::Do(Do { variable, start, end, step, body, .. }) => {
                let [start, end, step] = [start, end, step].map(|value| self.int(value));
                self.integers[*variable] = start;
                for _ in 0..(end - start + step) / step {
                    if !self.iteration(body)? {
                        break;
                    }
                    self.integers[*variable] += step;
                }
            }
            Statement::Loop(body) => while self.iteration(body)? {},
            Statement::If(test, then, otherwise) => {
                let holds = self.test(test);
                self.block(if holds { then } else { otherwise })?;
            }
            Statement::Exit(out) => return Err(Jump::Exit(*out)),
            Statement::Cycle(out) => return Err(Jump::Cycle(*out)),
            other => panic!("{other}"),
        }
        Ok(())
    }

    fn int(&self, value: &Int) -> i64 {
        match value {
            Int::Operand(operand) => (self.operands)(*operand),
            Int::Variable(k) => self.integers[*k],
            Int::Constant(n) => *n,
            Int::Load(4, at) => load::<i32>(self.int(at)).into(),
            Int::Load(_, at) => load(self.int(at)),
            Int::Wrap(bytes, wide) => self.int(wide) << (64 - 8 * bytes) >> (64 - 8 * bytes),
            Int::Binary(operation, sides) => {
                let [a, b] = [0, 1].map(|side| self.int(&sides[side]));
                match operation {
                    Arithmetic::Add => a.wrapping_add(b),
                    Arithmetic::Sub => a.wrapping_sub(b),
                    Arithmetic::Mul => a.wrapping_mul(b),
                    Arithmetic::Div => a / b,
                    Arithmetic::Mod => a % b,
                    Arithmetic::Min => a.min(b),
                    Arithmetic::Max => a.max(b),
                    Arithmetic::And => a & b,
                }
            }
        }
    }

    fn apply(&mut self, entry: &Entry, arguments: &[Value]) -> Value {
        let (value, signals) = entry.evaluate(arguments, Kind::Double).unwrap();
        self.signals.invalid |= signals.invalid;
        self.signals.divide_by_zero |= signals.divide_by_zero;
        value
    }

    fn cell(&self, cell: Cell, at: &Int) -> Interval {
        match (cell, self.int(at)) {
            (Cell::Interval8, at) => load(at),
            (Cell::Interval4, at) => Interval { lo: load::<f32>(at).into(), hi: load::<f32>(at + 4).into() },
            (Cell::Real8, at) => Interval { lo: load(at), hi: load(at) },
            (Cell::Real4, at) => point(load::<f32>(at).into()),
        }
    }

    fn formula(&mut self, formula: &Formula) -> Interval {
        self.nodes(formula).pop().unwrap()
    }

    fn complex(&mut self, Complex { entry, arguments, roots, results }: &Complex) {
        let nodes = self.nodes(arguments);
        let mut parts = roots.iter().map(|&root| nodes[root]);
        let arguments =
            Vec::from_iter(entry.params.iter().map(|param| match (param.ty, parts.next().unwrap()) {
                (Type::Rectangle, re) => Value::Rectangle(Rectangle { re, im: parts.next().unwrap() }),
                (Type::Integer, n) => Value::Integer(n.lo as i64),
                (_, x) => Value::Interval(x),
            }));
        let values = match self.apply(entry, &arguments) {
            Value::Rectangle(z) => vec![z.re, z.im],
            Value::Interval(x) => vec![x],
            other => vec![point((other == Value::Logical(true)).into())],
        };
        results.iter().zip(values).for_each(|(&x, value)| self.intervals[x] = value);
    }

    fn nodes(&mut self, formula: &Formula) -> Vec<Interval> {
        let mut values = Vec::<Interval>::new();
        for node in &formula.graph.nodes {
            values.push(match node {
                Node::Constant(x) => *x,
                Node::Narrow(id) => values[*id].canonical().narrow(Kind::Single),
                Node::Input(number) => match &formula.inputs[*number] {
                    Input::Variable(x) => self.intervals[*x],
                    Input::Load(Cell::Real8, at) => {
                        let x = load::<f64>(self.int(at));
                        self.signals.invalid |= x.is_nan();
                        Interval::from_f64(x)
                    }
                    Input::Load(cell, at) => self.cell(*cell, at),
                    Input::Integer(n) => Interval::from_i64(self.int(n)),
                },
                Node::Apply(apply) => {
                    let intervals = apply.arguments().iter().map(|&id| Value::Interval(values[id]));
                    let arguments = Vec::from_iter(intervals.chain(apply.integer.map(Value::Integer)));
                    match self.apply(apply.entry, &arguments) {
                        Value::Interval(x) => x,
                        Value::Logical(holds) => point(holds.into()),
                        _ => panic!("{formula}"),
                    }
                }
            });
        }
        values
    }

    fn real(&mut self, value: &Real) -> f64 {
        match value {
            Real::Constant(x) => *x,
            Real::Load(cell, at) => self.cell(*cell, at).hi,
            Real::Abs(signed) => self.real(signed).abs(),
            Real::Measure(entry, x) => match self.apply(entry, &[Value::Interval(self.intervals[*x])]) {
                Value::Real(x) => x,
                _ => panic!("{value}"),
            },
        }
    }

    fn test(&mut self, test: &Test) -> bool {
        match test {
            Test::Compare(order, a, b) => is_ordered(*order, self.int(a), self.int(b)),
            Test::CompareReals(order, a, b) => {
                let (a, b) = (self.real(a), self.real(b));
                self.signals.invalid |= (a.is_nan() || b.is_nan()) && !matches!(order, Order::Eq | Order::Ne);
                is_ordered(*order, a, b)
            }
            Test::Holds(formula) => self.formula(formula).hi > 0.0,
            Test::Not(test) => !self.test(test),
            Test::All(tests) => tests.iter().all(|test| self.test(test)),
            Test::Any(tests) => tests.iter().any(|test| self.test(test)),
        }
    }
}
