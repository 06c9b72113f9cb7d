//! The bit functions of INTEGER constants, and TRANSFER.

use fortival_runtime::{Interval, Rectangle};

use crate::semantics::constant::Scalar::{self, Integer, Logical, Real};
use crate::semantics::types::Type;

/// The lowest `count` bits.
fn mask(count: u32) -> u128 {
    u128::MAX.checked_shr(128 - count).unwrap_or(0)
}

/// The INTEGER of `width` bits that has the lowest of these.
fn signed(bits: u128, width: u32) -> Scalar {
    Integer(((bits << (128 - width)) as i128) >> (128 - width))
}

fn width(ty: Type) -> Option<u32> {
    ty.kind().filter(|kind| (1..=16).contains(kind)).map(|kind| 8 * u32::from(kind))
}

/// `first` is the type of the first argument, and `ty` that of the result.
pub fn function(name: &str, arguments: &[i128], first: Type, ty: Type) -> Option<Scalar> {
    let size = width(if name.starts_with("mask") { ty } else { first })?;
    let bits = |n: i128| n as u128 & mask(size);
    let count = |n: i128| u32::try_from(n).ok().filter(|&n| n <= size);
    let left = |i: i128, n: i128| Some(bits(i).checked_shl(count(n)?).unwrap_or(0));
    let right = |i: i128, n: i128| Some(bits(i).checked_shr(count(n)?).unwrap_or(0));
    let rotated = |i: i128, shift: i128, length: u32| {
        let (field, shift) = (bits(i) & mask(length), shift.checked_rem_euclid(length.into())? as u32);
        Some(
            bits(i) & !mask(length)
                | (field << shift | field.checked_shr(length - shift).unwrap_or(0)) & mask(length),
        )
    };
    let result = match (name, arguments) {
        ("iand", &[i, j]) => bits(i & j),
        ("ior", &[i, j]) => bits(i | j),
        ("ieor", &[i, j]) => bits(i ^ j),
        ("not", &[i]) => bits(!i),
        ("ishft", &[i, n]) if n < 0 => right(i, -n)?,
        ("ishft" | "shiftl" | "lshift", &[i, n]) => left(i, n)?,
        ("shiftr", &[i, n]) => right(i, n)?,
        ("shifta" | "rshift", &[i, n]) => bits(i >> count(n)?.min(127)),
        ("ishftc", &[i, n]) => rotated(i, n, size)?,
        ("ishftc", &[i, n, length]) => rotated(i, n, count(length)?)?,
        ("dshiftl", &[i, j, n]) => left(i, n)? | right(j, i128::from(size) - n)?,
        ("dshiftr", &[i, j, n]) => left(i, i128::from(size) - n)? | right(j, n)?,
        ("ibset", &[i, n]) => bits(i) | left(1, n)?,
        ("ibclr", &[i, n]) => bits(i) & !left(1, n)?,
        ("ibits", &[i, n, length]) => right(i, n)? & mask(count(length)?),
        ("merge_bits", &[i, j, chosen]) => bits(i & chosen | j & !chosen),
        ("maskr", &[n]) => mask(count(n)?),
        ("maskl", &[n]) => !mask(size - count(n)?),
        ("btest", &[i, n]) => return Some(Logical(right(i, n)? & 1 == 1)),
        ("bge", &[i, j]) => return Some(Logical(bits(i) >= bits(j))),
        ("bgt", &[i, j]) => return Some(Logical(bits(i) > bits(j))),
        ("ble", &[i, j]) => return Some(Logical(bits(i) <= bits(j))),
        ("blt", &[i, j]) => return Some(Logical(bits(i) < bits(j))),
        ("popcnt", &[i]) => return Some(Integer(bits(i).count_ones().into())),
        ("poppar", &[i]) => return Some(Integer((bits(i).count_ones() & 1).into())),
        ("leadz", &[i]) => return Some(Integer((bits(i).leading_zeros() - (128 - size)).into())),
        ("trailz", &[i]) => return Some(Integer(bits(i).trailing_zeros().min(size).into())),
        _ => return None,
    };
    Some(signed(result, size))
}

/// The storage of an element, on a little-endian machine.
pub fn bytes(value: &Scalar, ty: Type) -> Option<Vec<u8>> {
    let size = usize::from(ty.kind().filter(|_| cfg!(target_endian = "little"))?);
    let of_real =
        |r: f64| if size == 4 { (r as f32).to_le_bytes().to_vec() } else { r.to_le_bytes().to_vec() };
    match value {
        Integer(n) => Some(n.to_le_bytes().get(..size)?.to_vec()),
        Real(r) => Some(of_real(*r)),
        Scalar::Interval(x) => Some([of_real(x.lo), of_real(x.hi)].concat()),
        Scalar::Rectangle(z) => Some([z.re.lo, z.re.hi, z.im.lo, z.im.hi].map(of_real).concat()),
        Logical(_) | Scalar::Complex(_) | Scalar::Structure(_) => None,
    }
}

/// The element with this storage, which has its size.
pub fn from_bytes(bytes: &[u8], ty: Type) -> Option<Scalar> {
    let to_real = |bytes: &[u8]| match bytes.try_into() {
        Ok(single) => Some(f32::from_le_bytes(single).into()),
        Err(_) => bytes.try_into().ok().map(f64::from_le_bytes),
    };
    match ty {
        Type::Integer(_) => {
            Some(signed(bytes.iter().rfold(0, |bits, &byte| bits << 8 | u128::from(byte)), width(ty)?))
        }
        Type::Real(_) => to_real(bytes).filter(|r| r.is_finite()).map(Real),
        Type::ComplexInterval(kind) => {
            let (re, im) = bytes.split_at(bytes.len() / 2);
            let part = |bytes| from_bytes(bytes, Type::Interval(kind))?.interval();
            Some(Scalar::Rectangle(Rectangle { re: part(re)?, im: part(im)? }))
        }
        Type::Interval(_) => {
            let (lo, hi) = bytes.split_at(bytes.len() / 2);
            Some(Scalar::Interval(Interval { lo: to_real(lo)?, hi: to_real(hi)? }.canonical()))
        }
        _ => None,
    }
}
