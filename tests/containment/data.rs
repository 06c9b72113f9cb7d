//! The arrays that every generated program reads, and the names by which it reaches them.

use fastrand::Rng;

pub type Bounds = [f64; 2];
pub const EMPTY: Bounds = [f64::INFINITY, f64::NEG_INFINITY];

/// The arrays in the order of the input file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Column {
    X,
    Y,
    P,
    Q,
    Single,
    Double,
    /// Quarters, which every REAL kind holds.
    Quarters,
    /// Not zero.
    Small,
    Long,
    Mask,
    /// Made from `Quarters`, with more digits than a double has.
    Quad,
    /// What the statement assigns to.
    Target,
}

/// A way to name the elements of a column. `#` stands for the subscript.
pub type Name = (&'static str, Column);

pub const INTERVALS: &[Name] = &[
    ("x(#)", Column::X),
    ("x(#)", Column::X),
    ("y(#)", Column::Y),
    ("y(#)", Column::Y),
    ("grid(2, #)", Column::Y),
    ("records(#)%v", Column::X),
    ("fields(#)", Column::X),
    ("y(same(#))", Column::Y),
    ("p(#)", Column::P),
    ("q(#)", Column::Q),
];
pub const REALS: &[Name] = &[
    ("r(#)", Column::Single),
    ("d(#)", Column::Double),
    ("records(#)%d", Column::Double),
    ("z(#)%im", Column::Double),
    ("s(#)", Column::Quarters),
    ("dp(#)", Column::Quarters),
    ("h(#)", Column::Quad),
];
pub const SMALL: &[Name] = &[("k(#)", Column::Small), ("k2(#)", Column::Small)];

pub struct Data {
    pub rows: usize,
    columns: Vec<Vec<Bounds>>,
    pub long: Vec<i64>,
}

/// Rows come in runs, so that a block of the runtime or a reduction may meet one sort alone.
#[derive(Clone, Copy, PartialEq)]
enum Sort {
    Points,
    Narrow,
    Wide,
    Wild,
}

fn number(rng: &mut Rng, sort: Sort, single: bool) -> f64 {
    let (tiny, huge) =
        if single { (f32::MIN_POSITIVE.into(), f32::MAX.into()) } else { (f64::MIN_POSITIVE, f64::MAX) };
    let least = if single { f32::from_bits(1).into() } else { f64::from_bits(1) };
    let size = match rng.u8(..if sort == Sort::Wild { 16 } else { 8 }) {
        0 => f64::from(rng.u8(..9)) / 2.0,
        1..=4 => rng.f64() * 1.5,
        5..=7 => rng.f64() * 9.0,
        8 => [0.0, least, tiny, huge, 1.0, std::f64::consts::FRAC_PI_2][rng.usize(..6)],
        9 => tiny * rng.f64() * 4.0,
        10 => huge * rng.f64(),
        11 => [tiny, huge][rng.usize(..2)].sqrt() * rng.f64(),
        12 => rng.f64() * 800.0,
        _ => huge.powf(rng.f64() * 2.0 - 1.0),
    };
    let number = if rng.u8(..3) == 0 { 0.0 - size } else { size };
    if single { f64::from(number as f32) } else { number }
}

fn interval(rng: &mut Rng, sort: Sort, single: bool) -> Bounds {
    let a = number(rng, sort, single);
    let b = match (sort, rng.u8(..12)) {
        (Sort::Points, _) | (Sort::Wild, 0..=2) => a,
        (Sort::Narrow, _) => a + rng.f64() * 1e-5f64.powi(rng.i32(1..4)),
        (Sort::Wide, 0..=5) => a + rng.f64() / 4.0,
        (Sort::Wild, 3) => [f64::INFINITY, f64::NEG_INFINITY][rng.usize(..2)],
        (Sort::Wild, 4) if rng.bool() => return [EMPTY, [EMPTY[1], EMPTY[0]]][rng.usize(..2)],
        _ => number(rng, sort, single),
    };
    let b = if single { f64::from(b as f32) } else { b };
    [a.min(b), a.max(b)]
}

impl Data {
    pub fn new(rng: &mut Rng, rows: usize) -> Self {
        let sorts = [Sort::Points, Sort::Narrow, Sort::Wide, Sort::Wild];
        let mut column = |draw: &dyn Fn(&mut Rng, Sort) -> Bounds| {
            (0..rows).map(|row| draw(rng, sorts[row * sorts.len() / rows])).collect()
        };
        let columns = vec![
            column(&|rng, sort| interval(rng, sort, false)),
            column(&|rng, sort| interval(rng, sort, false)),
            column(&|rng, sort| interval(rng, sort, true)),
            column(&|rng, sort| interval(rng, sort, true)),
            column(&|rng, sort| [number(rng, sort, true); 2]),
            column(&|rng, sort| [number(rng, sort, false); 2]),
            column(&|rng, _| [f64::from(rng.i8(-6..=12)) / [1.0, 4.0][rng.usize(..2)]; 2]),
            column(&|rng, _| [f64::from(rng.i8(1..=9)) * if rng.u8(..3) == 0 { -1.0 } else { 1.0 }; 2]),
            Vec::new(),
            column(&|rng, _| [f64::from(rng.u8(..4).min(1)); 2]),
        ];
        Self { rows, columns, long: (0..rows).map(|_| rng.i64(..) >> rng.u8(..48)).collect() }
    }

    pub fn column(&self, column: Column) -> &[Bounds] {
        &self.columns[column as usize]
    }

    /// The input file.
    pub fn bytes(&self) -> Vec<u8> {
        use Column::*;
        let mut bytes = Vec::new();
        for column in [X, Y, P, Q, Single, Double, Quarters, Small, Mask] {
            for bounds in self.column(column) {
                for &bound in &bounds[..if matches!(column, X | Y | P | Q) { 2 } else { 1 }] {
                    match column {
                        X | Y | Double => bytes.extend(bound.to_ne_bytes()),
                        Small | Mask => bytes.extend((bound as i16).to_ne_bytes()),
                        _ => bytes.extend((bound as f32).to_ne_bytes()),
                    }
                }
            }
        }
        bytes.extend(self.long.iter().flat_map(|n| n.to_ne_bytes()));
        bytes
    }
}
