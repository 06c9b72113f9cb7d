//! The integer expression of an `#if`, after macro expansion.

use super::macros::identifier;
use crate::limits;

/// C's binary operators with their precedence; a longer one stands before its own prefix.
const OPERATORS: [(&str, u8); 18] = [
    ("||", 1),
    ("&&", 2),
    ("==", 6),
    ("!=", 6),
    ("<<", 8),
    (">>", 8),
    ("<=", 7),
    (">=", 7),
    ("|", 3),
    ("^", 4),
    ("&", 5),
    ("<", 7),
    (">", 7),
    ("+", 9),
    ("-", 9),
    ("*", 10),
    ("/", 10),
    ("%", 10),
];

pub fn evaluate(text: &[u8]) -> Option<i64> {
    let mut reader = Reader { rest: text, depth: 0 };
    let value = reader.choice()?;
    reader.rest.trim_ascii().is_empty().then_some(value)
}

struct Reader<'a> {
    rest: &'a [u8],
    depth: usize,
}

impl Reader<'_> {
    fn take(&mut self, symbol: &str) -> bool {
        let found = self.rest.trim_ascii_start().strip_prefix(symbol.as_bytes());
        self.rest = found.unwrap_or(self.rest);
        found.is_some()
    }

    fn deeper(&mut self, read: fn(&mut Self) -> Option<i64>) -> Option<i64> {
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
            let next = OPERATORS.iter().find(|(symbol, _)| rest.starts_with(symbol.as_bytes()));
            let Some(&(symbol, level)) = next.filter(|(_, level)| *level > above) else { return Some(left) };
            self.take(symbol);
            left = apply(symbol, left, self.binary(level)?);
        }
    }

    fn unary(&mut self) -> Option<i64> {
        if self.take("(") {
            return self.choice().filter(|_| self.take(")"));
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
        let digits = str::from_utf8(&rest[..length]).ok()?.trim_end_matches(['u', 'U', 'l', 'L']);
        match digits.strip_prefix("0x").or_else(|| digits.strip_prefix("0X")) {
            Some(hex) => i64::from_str_radix(hex, 16).ok(),
            None => i64::from_str_radix(digits, if digits.starts_with('0') { 8 } else { 10 }).ok(),
        }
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
