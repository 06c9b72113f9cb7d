//! Adaptive Gauss-Legendre quadrature, with its error from a Taylor coefficient over each piece.

use super::boxes;
use super::problem::{Problem, Shortfall};
use super::tape::{Flaws, Id, Purpose, Tape};
use crate::backend::pair::Pair;

/// The positive nodes of the rule on [-1,1], with their weights. Each is the nearest double.
pub(super) const RULE: [(f64, f64); 6] = [
    (0.9815606342467192, 0.04717533638651183),
    (0.9041172563704749, 0.10693932599531843),
    (0.7699026741943047, 0.16007832854334622),
    (0.5873179542866175, 0.20316742672306592),
    (0.3678314989981802, 0.2334925365383548),
    (0.1252334085114689, 0.24914704581340277),
];

/// The rule is exact below this degree.
const ORDER: usize = 4 * RULE.len();

/// The binomial coefficient of 24 over 12.
const MIDDLE_BINOMIAL: f64 = 2_704_156.0;

/// A wide limit is cut into this many pieces.
const PIECES_OF_A_LIMIT: u32 = 256;

/// A step whose values on a piece lie this close together may be taken as a constant.
const NEGLIGIBLE: f64 = 1e-18;
const MOST_NEGLECTED: usize = 256;

#[derive(Clone, Copy)]
struct Piece {
    x: Pair,
    integral: Pair,
    /// The function may be undefined somewhere on it.
    is_doubtful: bool,
    /// Splitting it would gain nothing.
    is_final: bool,
}

impl Problem<'_> {
    pub fn integral(&mut self, a: Pair, b: Pair) -> Pair {
        self.function.order = ORDER;
        let integral = self.between(a, b).filter(|integral| integral.is_bounded());
        match integral {
            None => self.falls_short(Shortfall::Because(
                "the function is not proved to be defined and bounded from A to B",
            )),
            Some(x) if x.width() > self.tolerance() * x.mag().max(1.0) => {
                self.falls_short(Shortfall::TOO_WIDE)
            }
            Some(_) => {}
        }
        integral.unwrap_or(Pair::WHOLE)
    }

    fn between(&mut self, a: Pair, b: Pair) -> Option<Pair> {
        // The ways through the whole range serve every piece.
        boxes::is_bounded(&[a, b]).then(|| self.ways(&[a.hull(b)]))?;
        let main = self.over(a.lo().min(b.lo()), a.lo().max(b.lo()))?;
        Some(if a.lo() <= b.lo() { main } else { -main } - self.within(a)? + self.within(b)?)
    }

    /// The integrals from the lower bound of `x` to each of its points.
    fn within(&mut self, x: Pair) -> Option<Pair> {
        let count = if x.width() > 1e-13 * x.mag() { PIECES_OF_A_LIMIT } else { 1 };
        let (mut from, mut sum, mut hull) = (x.lo(), Pair::ZERO, Pair::ZERO);
        for number in 1..=count {
            let share = f64::from(number) / f64::from(count);
            let to = if number == count {
                x.hi()
            } else {
                (x.lo() * (1.0 - share) + x.hi() * share).clamp(from, x.hi())
            };
            if from < to {
                let (part, next) = (Pair::new(from, to), sum + self.over(from, to)?);
                let (values, length) = (self.values(part)?.0?, Pair::new(0.0, part.width()));
                // Where the function keeps its sign, the integral is monotone.
                let ends = if values.lo() >= 0.0 || values.hi() <= 0.0 {
                    sum.hull(next)
                } else {
                    sum + values * length
                };
                (from, sum, hull) = (to, next, hull.hull(ends));
            }
        }
        Some(hull)
    }

    /// `None` if the function is undefined or unbounded somewhere, as far as can be told.
    fn over(&mut self, from: f64, to: f64) -> Option<Pair> {
        if from == to {
            return Some(Pair::ZERO);
        }
        let whole = Pair::new(from, to);
        let sliver = whole.mag().min(whole.width() * 1e3) * 1e-14;
        let mut pieces = vec![self.piece(whole)?];
        loop {
            let total = sum(&pieces);
            let aim = 0.5 * self.tolerance() * total.mig().max(1.0);
            let open: f64 =
                pieces.iter().filter(|piece| !piece.is_final).map(|piece| piece.integral.width()).sum();
            // If the final pieces alone are too wide, the others only need to be small beside them.
            let room = (aim - (total.width() - open)).max(0.01 * total.width().min(f64::MAX));
            let share = 0.9 * room / pieces.iter().filter(|piece| !piece.is_final).count() as f64;
            let is_unsure = |piece: &Piece| piece.is_doubtful && piece.x.width() > sliver;
            let is_rough = |piece: &Piece| open > room && !piece.is_final && piece.integral.width() > share;

            let (count, mut has_split) = (pieces.len(), false);
            self.budget.work += 2 * count;
            for at in 0..count {
                let piece = pieces[at];
                let Some(point) = boxes::split_point(piece.x) else {
                    piece.integral.is_bounded().then_some(())?;
                    pieces[at].is_final = true;
                    continue;
                };
                if (is_unsure(&piece) || is_rough(&piece)) && self.goes_on(pieces.len(), 0) {
                    pieces[at] = self.piece(Pair::new(piece.x.lo(), point))?;
                    pieces.push(self.piece(Pair::new(point, piece.x.hi()))?);
                    has_split = true;
                }
            }
            if !has_split {
                let doubts = pieces.iter().filter(|piece| piece.is_doubtful);
                if doubts.clone().any(|piece| is_unsure(piece) && boxes::split_point(piece.x).is_some()) {
                    return None;
                }
                if doubts.count() > 0 {
                    self.falls_short(Shortfall::Because(
                        "the function is not proved to be defined within rounding of some point",
                    ));
                }
                return Some(total);
            }
        }
    }

    /// The function's values, unless it has none, and its flaws. `None` if nothing is known.
    fn values(&mut self, x: Pair) -> Option<(Option<Pair>, Flaws)> {
        let ways = self.ways(&[x])?;
        let (values, flaws) = self.enclose(&ways, 0, &[x]);
        Some((values.map(|values| values[0]), flaws))
    }

    fn piece(&mut self, x: Pair) -> Option<Piece> {
        let length = Pair::point(x.hi()) - Pair::point(x.lo());
        let mut piece = Piece { x, integral: Pair::WHOLE, is_doubtful: false, is_final: false };
        let Some(ways) = self.ways(&[x]) else { return Some(Piece { is_doubtful: true, ..piece }) };
        let (values, flaws) = self.enclose(&ways, 0, &[x]);
        let values = values?[0];
        piece.integral = values * length;
        // No splitting cures an overflow at one point.
        if !values.is_bounded()
            && self
                .enclose(&ways, 0, &[Pair::point(x.mid())])
                .0
                .is_some_and(|value| value[0].mig() > 1e200 && !value[0].is_bounded())
        {
            return None;
        }
        if flaws.has(Flaws::PARTIAL) {
            let tightened = ways.iter().find_map(|tape| tape.tightened(self.env, x, &mut self.work));
            self.budget.work += ways.iter().map(|tape| 4 * tape.cost(1)).sum::<usize>();
            (piece.integral, piece.is_doubtful) = (tightened.unwrap_or(values) * length, tightened.is_none());
        } else if flaws.is_smooth()
            && let Some(tape) =
                ways.iter().find(|tape| self.evaluate(tape, ORDER, &[x]).is_ok_and(Flaws::is_smooth))
        {
            let radius = length.scaled(0.5);
            let error = self.error_of_the_rule(tape, radius);
            let negligible = self.negligible_steps(tape, length.hi());
            piece = self.by_the_rule(tape, &[x], piece, radius, error)?;
            return if piece.is_final || negligible.is_empty() {
                Some(piece)
            } else {
                self.neglecting(tape, &negligible, piece, radius)
            };
        }
        // With a wide parameter, one point gives as much.
        let at_one_point = self.enclose(&ways, 0, &[Pair::point(x.mid())]).0;
        piece.is_final = at_one_point
            .is_some_and(|value| values.is_bounded() && values.width() <= 1.01 * value[0].width());
        Some(piece)
    }

    /// With n nodes and the radius r, the error is (2r)**(2n+1) (n!)**4 / ((2n+1) ((2n)!)**2) times the Taylor
    /// coefficient of order 2n at some point. The tape has been evaluated on the piece.
    fn error_of_the_rule(&mut self, tape: &Tape, radius: Pair) -> Pair {
        let last = self.expand(tape, ORDER)[ORDER];
        let error = (0..=ORDER).fold(last, |error, _| error * (radius + radius));
        error.over(ORDER as f64 + 1.0).over(MIDDLE_BINOMIAL).over(MIDDLE_BINOMIAL)
    }

    /// The steps of the last expansion that hardly vary, though their coefficients are huge, with their values.
    /// One such is 1/COSH(X) far from zero, where the coefficients of COSH overflow.
    fn negligible_steps(&self, tape: &Tape, length: f64) -> Vec<(Id, Pair)> {
        let scale = (0..ORDER).fold(1e3, |scale, _| scale * length);
        let steps = (1..tape.size()).map(|id| (id as Id, self.series.of(id)));
        let steps =
            steps.filter(|(_, terms)| terms[0].width() < NEGLIGIBLE && terms[ORDER].mag() * scale > 1.0);
        steps.map(|(id, terms)| (id, terms[0])).take(MOST_NEGLECTED).collect()
    }

    /// With those steps as inputs c, the function is F(x, c(x)). The rule integrates F(x, c) for a fixed c, and by the
    /// mean value theorem the two differ by at most the slopes in c times the steps' widths.
    fn neglecting(&mut self, tape: &Tape, steps: &[(Id, Pair)], piece: Piece, radius: Pair) -> Option<Piece> {
        let (ids, values): (Vec<Id>, Vec<Pair>) = steps.iter().copied().unzip();
        let tape = tape.with_inputs_for(&ids).finished(self.env, ORDER, Purpose::Search);
        self.budget.work += 16 * tape.len();
        let inputs = [&[piece.x], &values[..]].concat();
        if !self.evaluate(&tape, ORDER, &inputs).is_ok_and(Flaws::is_smooth) {
            return Some(piece);
        }
        let mut slopes = vec![Pair::ZERO; inputs.len()];
        self.jacobian(&tape, &mut slopes);
        let change: Pair =
            slopes[1..].iter().zip(&values).map(|(&slope, &c)| slope * Pair::ZERO.widened(c.width())).sum();
        let error = self.error_of_the_rule(&tape, radius) + change * (radius + radius);
        self.by_the_rule(&tape, &inputs, piece, radius, error)
    }

    /// The first of the `inputs` is the variable.
    fn by_the_rule(
        &mut self,
        tape: &Tape,
        inputs: &[Pair],
        mut piece: Piece,
        radius: Pair,
        error: Pair,
    ) -> Option<Piece> {
        if error.width() > piece.integral.width() {
            return Some(piece);
        }
        let (centre, mut sum) = (Pair::point(piece.x.lo()) + radius, Pair::ZERO);
        let mut inputs = inputs.to_vec();
        for (node, weight) in RULE {
            let [node, weight] = [node, weight].map(|x| boxes::inflated(Pair::point(x)));
            for x in [centre - node * radius, centre + node * radius] {
                inputs[0] = x.meet(piece.x)?;
                self.evaluate(tape, 0, &inputs).ok()?;
                sum += weight * self.result(tape, 0);
            }
        }
        let rule = sum * radius;
        piece.integral = (rule + error).meet(piece.integral)?;
        piece.is_final = error.width() <= 0.01 * rule.width() && rule.is_bounded();
        Some(piece)
    }
}

/// By halves, so that rounding grows with the logarithm of their number.
fn sum(pieces: &[Piece]) -> Pair {
    match pieces {
        [piece] => piece.integral,
        _ => sum(&pieces[..pieces.len() / 2]) + sum(&pieces[pieces.len() / 2..]),
    }
}
