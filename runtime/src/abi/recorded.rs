//! The entry points' work on the symbols of a recording: one operation of the table at a time.

use crate::arrays::Reduction;
use crate::env::Env;
use crate::intercept::{self, Arithmetic};
use crate::plan::{Graph, Id, Node};
use crate::table::{ROW_HOOK, Value};
use crate::{Complex, Interval, Kind, Rectangle};

/// An operand or a result of the table.
pub trait Carried: Sized {
    fn value(self) -> Value;
    fn of(value: Value) -> Option<Self>;
}

macro_rules! carried {
    ($($type:ty => $variant:ident),*) => {$(
        impl Carried for $type {
            fn value(self) -> Value {
                Value::$variant(self.into())
            }

            fn of(value: Value) -> Option<Self> {
                if let Value::$variant(x) = value { x.try_into().ok() } else { None }
            }
        }
    )*};
}

carried!(Interval => Interval, Rectangle => Rectangle, Complex => Complex, f64 => Real, i64 => Integer, i32 => Integer, bool => Logical);

pub fn row<T: Carried>(name: &str, arguments: &[Value]) -> Option<T> {
    T::of(ROW_HOOK.get()?(name, arguments)?)
}

/// The values of a node of a plan for `count` elements, whose inputs may be symbols. `input` takes the numbers of an
/// input and an element.
pub fn evaluate(
    graph: &Graph,
    last: Id,
    count: usize,
    input: impl Fn(usize, usize) -> Interval,
) -> Vec<Interval> {
    let mut values = Vec::with_capacity((last + 1) * count);
    for node in &graph.nodes[..=last] {
        let operation = if let Node::Apply(apply) = node {
            Arithmetic::named(apply.entry.name, apply.integer)
        } else {
            None
        };
        let ids = node.arguments();
        for element in 0..count {
            let at = |id: Id| values[id * count + element];
            let recorded = operation
                .and_then(|operation| intercept::arithmetic(operation, at(ids[0]), at(ids[ids.len() - 1])));
            values.push(recorded.unwrap_or_else(|| match *node {
                Node::Input(number) => input(number, element),
                Node::Constant(x) => x,
                Node::Narrow(id) => at(id).narrow(Kind::Single),
                Node::Apply(apply) => {
                    let mut arguments = [Value::Integer(apply.integer.unwrap_or(0)); 4];
                    arguments.iter_mut().zip(ids).for_each(|(to, &id)| *to = at(id).value());
                    row(apply.entry.name, &arguments[..apply.entry.params.len()])
                        .unwrap_or_else(|| Env::run(|env| apply.evaluate(env, at)))
                }
            }));
        }
    }
    values.split_off(last * count)
}

/// A real or complex interval that may be a symbol.
pub trait Term: Copy {
    const ZERO: Self;

    fn parts(self) -> [Interval; 2];
    fn plus(self, y: Self) -> Self;
    fn times(self, y: Self) -> Self;
    fn conjugate(self) -> Self;

    /// There are elements.
    fn reduced(reduction: Reduction, x: &[Self]) -> Self {
        let combine = if reduction == Reduction::Sum { Self::plus } else { Self::times };
        x.iter().copied().reduce(combine).unwrap_or(Self::ZERO)
    }
}

impl Term for Interval {
    const ZERO: Self = Self::ZERO;

    fn parts(self) -> [Interval; 2] {
        [self; 2]
    }

    #[inline]
    fn plus(self, y: Self) -> Self {
        intercept::arithmetic(Arithmetic::Add, self, y).unwrap_or_else(|| self.add(y))
    }

    fn times(self, y: Self) -> Self {
        self.mul(y)
    }

    fn conjugate(self) -> Self {
        self
    }

    fn reduced(reduction: Reduction, x: &[Self]) -> Self {
        let extreme = |name, plain: fn(Self, Self) -> Self| {
            x.iter().copied().reduce(|x, y| row(name, &[x.value(), y.value()]).unwrap_or_else(|| plain(x, y)))
        };
        match reduction {
            Reduction::Sum => x.iter().copied().reduce(Self::plus),
            Reduction::Product => x.iter().copied().reduce(Self::mul),
            Reduction::Maxval => extreme("max", Self::max),
            Reduction::Minval => extreme("min", Self::min),
            Reduction::Norm2 => x.iter().map(|x| x.pown(2)).reduce(Self::add).map(Self::sqrt),
        }
        .unwrap_or(Self::ZERO)
    }
}

impl Term for Rectangle {
    const ZERO: Self = Self::ZERO;

    fn parts(self) -> [Interval; 2] {
        [self.re, self.im]
    }

    fn plus(self, w: Self) -> Self {
        Self { re: self.re.add(w.re), im: self.im.add(w.im) }
    }

    fn times(self, w: Self) -> Self {
        Self { re: self.re.mul(w.re).sub(self.im.mul(w.im)), im: self.re.mul(w.im).add(self.im.mul(w.re)) }
    }

    fn conjugate(self) -> Self {
        Self { im: Interval::ZERO.sub(self.im), ..self }
    }
}

pub fn has_symbol<T: Term>(x: &[T]) -> bool {
    intercept::has_symbol(x.iter().flat_map(|x| x.parts()))
}

pub fn sum_of_products<T: Term>(factors: impl Iterator<Item = (T, T)>) -> T {
    factors.map(|(x, y)| x.times(y)).reduce(T::plus).unwrap_or(T::ZERO)
}
