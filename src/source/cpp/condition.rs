//! The integer expression of an `#if`, after macro expansion.

use super::macros::identifier;
use crate::limits;
use crate::options::Dialect;

/// Binary operators with one precedence, and the precedence above which their right operand is read.
type Level = (&'static [&'static str], u8, u8);

#[rustfmt::skip]
const C: &[Level] = &[
    (&["||"], 1, 1), (&["&&"], 2, 2), (&["|"], 3, 3), (&["^"], 4, 4), (&["&"], 5, 5), (&["==", "!="], 6, 6),
    (&["<", "<=", ">", ">="], 7, 7), (&["<<", ">>"], 8, 8), (&["+", "-"], 9, 9), (&["*", "/", "%"], 10, 10),
];

/// flang knows Fortran's operators too. It groups arithmetic from the right, so `8 - 4 - 2` is 6.
#[rustfmt::skip]
const FLANG: &[Level] = &[
    (&[".eqv.", ".neqv.", ".xor.", ".x."], 1, 1), (&["||", ".or.", ".o."], 2, 1), (&["&&", ".and.", ".a."], 3, 2),
    (&["==", "!=", "/=", "<", "<=", ">", ">=", ".eq.", ".ne.", ".lt.", ".le.", ".gt.", ".ge."], 5, 5),
    (&["|"], 6, 5), (&["^"], 7, 6), (&["&"], 8, 7), (&["<<", ">>"], 9, 9), (&["+", "-"], 10, 9),
    (&["*", "/", "%"], 11, 10), (&["**"], 12, 11),
];

/// That of flang's `.NOT.`.
const NEGATION: u8 = 4;

pub fn evaluate(text: &[u8], dialect: Dialect) -> Option<i64> {
    let is_flang = dialect == Dialect::Flang;
    let text = text.to_ascii_lowercase();
    let mut reader = Reader { rest: &text, depth: 0, is_flang };
    let value = reader.choice()?;
    (reader.rest.trim_ascii().is_empty() || (is_flang && reader.take("!"))).then_some(value)
}

struct Reader<'a> {
    rest: &'a [u8],
    depth: usize,
    is_flang: bool,
}

impl Reader<'_> {
    fn take(&mut self, symbol: &str) -> bool {
        let found = self.rest.trim_ascii_start().strip_prefix(symbol.as_bytes());
        self.rest = found.unwrap_or(self.rest);
        found.is_some()
    }

    fn deeper(&mut self, read: impl FnOnce(&mut Self) -> Option<i64>) -> Option<i64> {
        self.depth += 1;
        let value = if self.depth > limits::MACRO_DEPTH { None } else { read(self) };
        self.depth -= 1;
        value
    }

    fn choice(&mut self) -> Option<i64> {
        let condition = self.binary(0)?;
        if !self.take("?") {
            return Some(condition);
        }
        let yes = self.deeper(Self::choice).filter(|_| self.take(":"))?;
        let no = self.deeper(Self::choice)?;
        Some(if condition != 0 { yes } else { no })
    }

    fn binary(&mut self, above: u8) -> Option<i64> {
        let mut left = self.deeper(Self::unary)?;
        loop {
            let rest = self.rest.trim_ascii_start();
            let levels = if self.is_flang { FLANG } else { C }.iter();
            let operators = levels.flat_map(|level| level.0.iter().map(move |symbol| (*symbol, level)));
            let next = operators
                .filter(|(symbol, _)| rest.starts_with(symbol.as_bytes()))
                .max_by_key(|(symbol, _)| symbol.len());
            let Some((symbol, level)) = next.filter(|(_, level)| level.1 > above) else { return Some(left) };
            self.take(symbol);
            let right = self.deeper(|reader| reader.binary(level.2))?;
            left =
                if self.is_flang { apply_as_flang(symbol, left, right) } else { apply(symbol, left, right) };
        }
    }

    fn unary(&mut self) -> Option<i64> {
        if self.take("(") {
            return self.choice().filter(|_| self.take(")"));
        }
        if self.is_flang && self.take(".not.") {
            return Some(-i64::from(self.binary(NEGATION)? == 0));
        }
        if let Some(sign) = ["!", "-", "+", "~"].into_iter().find(|sign| self.take(sign)) {
            let value = self.deeper(Self::unary)?;
            return Some(match sign {
                "!" => i64::from(value == 0),
                "-" => value.wrapping_neg(),
                "~" => !value,
                _ => value,
            });
        }
        let rest = self.rest.trim_ascii_start();
        let length = rest.iter().take_while(|&&byte| byte.is_ascii_alphanumeric() || byte == b'_').count();
        self.rest = &rest[length..];
        // A name that is no macro counts as zero.
        if !identifier(rest).is_empty() {
            return Some(0);
        }
        let digits = str::from_utf8(&rest[..length]).ok()?.trim_end_matches(['u', 'l']);
        match digits.strip_prefix("0x") {
            Some(hex) => i64::from_str_radix(hex, 16).ok(),
            None => i64::from_str_radix(digits, if digits.starts_with('0') { 8 } else { 10 }).ok(),
        }
    }
}

/// A relation that holds is -1, and `&&` and `||` work bit by bit, so `1 && 2` is false.
fn apply_as_flang(symbol: &str, left: i64, right: i64) -> i64 {
    let relation = |symbol| -apply(symbol, left, right);
    match symbol {
        "&&" | ".and." | ".a." => left & right,
        "||" | ".or." | ".o." => left | right,
        ".eqv." => -i64::from((left == 0) == (right == 0)),
        ".neqv." | ".xor." | ".x." => -i64::from((left == 0) != (right == 0)),
        "==" | ".eq." => relation("=="),
        "!=" | "/=" | ".ne." => relation("!="),
        "<" | ".lt." => relation("<"),
        "<=" | ".le." => relation("<="),
        ">" | ".gt." => relation(">"),
        ">=" | ".ge." => relation(">="),
        "**" if left == 0 || left == 1 => left,
        "**" => u32::try_from(right).map_or(0, |right| left.wrapping_pow(right)),
        _ => apply(symbol, left, right),
    }
}

fn apply(symbol: &str, left: i64, right: i64) -> i64 {
    match symbol {
        "||" => i64::from(left != 0 || right != 0),
        "&&" => i64::from(left != 0 && right != 0),
        "==" => i64::from(left == right),
        "!=" => i64::from(left != right),
        "<=" => i64::from(left <= right),
        ">=" => i64::from(left >= right),
        "<" => i64::from(left < right),
        ">" => i64::from(left > right),
        "<<" => left.wrapping_shl(right as u32),
        ">>" => left.wrapping_shr(right as u32),
        "|" => left | right,
        "^" => left ^ right,
        "&" => left & right,
        "+" => left.wrapping_add(right),
        "-" => left.wrapping_sub(right),
        "*" => left.wrapping_mul(right),
        // Both sides of `&&` and `||` are evaluated here, so a guarded division by zero must pass.
        "/" => left.checked_div(right).unwrap_or(0),
        _ => left.checked_rem(right).unwrap_or(0),
    }
}
