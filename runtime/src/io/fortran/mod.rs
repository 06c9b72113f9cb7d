//! The Fortran module `fortival_io`, made from the template beside this file.

use super::item::Type;
use crate::Kind;
use crate::target::{Flavour, Target};

pub const MODULE: &str = "fortival_io";

/// Lines between `!for SET` and `!end` are repeated for each member of the set, with its `{fields}` filled in.
const TEMPLATE: &str = include_str!("fortival_io.f90.in");

type Fields = Vec<(&'static str, String)>;

/// `MODULE` for its public names, given in lower case.
pub fn module_of(name: &str) -> Option<&'static str> {
    let lists = TEMPLATE.lines().filter_map(|line| line.strip_prefix("  public :: "));
    lists.flat_map(|list| list.split(", ")).any(|public| public == name).then_some(MODULE)
}

pub fn fortran_source(target: &Target) -> String {
    let mut sections = TEMPLATE.split("!for ");
    let mut source = sections.next().unwrap_or_default().to_owned();
    for section in sections {
        let (set, rest) = section.split_once('\n').expect("a set is named");
        let (body, after) = rest.split_once("!end\n").expect("a repetition ends");
        for fields in members(set, target) {
            source += &fields.iter().fold(body.to_owned(), |text, (name, value)| text.replace(name, value));
        }
        source += after;
    }
    source
}

fn members(set: &str, target: &Target) -> Vec<Fields> {
    let integers = target.integer_kinds.iter().map(|&kind| Type::Integer(kind));
    let reals = target.real_kinds.iter().flat_map(|&kind| [Type::Real(kind), Type::Complex(kind)]);
    let edited =
        integers.clone().chain([1, 2, 4, 8].map(Type::Logical)).chain(reals).chain([Type::Character]);
    match set {
        "integers" => integers.map(type_fields).collect(),
        "edited types" => edited.map(type_fields).collect(),
        "all types" => {
            let types =
                [Kind::Single, Kind::Double].map(|kind| [Type::Interval(kind), Type::ComplexInterval(kind)]);
            let intervals = types.into_iter().flatten().map(type_fields);
            let twins = intervals.clone().map(|fields| {
                fields
                    .into_iter()
                    .map(|(name, value)| {
                        (name, if name == "{tag}" { value + "_twin" } else { value.replace("fv_", "fv_c_") })
                    })
                    .collect()
            });
            edited.map(type_fields).chain(intervals).chain(twins).collect()
        }
        "gfortran" => vec![Fields::new(); usize::from(target.flavour == Flavour::Gfortran)],
        "other compilers" => vec![Fields::new(); usize::from(target.flavour != Flavour::Gfortran)],
        "ranks" => (1..=7)
            .map(|rank| vec![("{rank}", rank.to_string()), ("{shape}", vec![":"; rank].join(","))])
            .collect(),
        _ => unreachable!("the template names no set '{set}'"),
    }
}

fn type_fields(ty: Type) -> Fields {
    let name = match ty {
        Type::Integer(kind) => format!("integer({kind})"),
        Type::Logical(kind) => format!("logical({kind})"),
        Type::Real(kind) => format!("real({kind})"),
        Type::Complex(kind) => format!("complex({kind})"),
        Type::Character => "character(*)".into(),
        Type::ComplexInterval(kind) => format!("type(fv_complex{})", kind as u8),
        Type::Interval(kind) => format!("type(fv_interval{})", kind as u8),
    };
    let tag: String = name.trim_start_matches("type(").chars().filter(char::is_ascii_alphanumeric).collect();
    vec![
        ("{sized type}", name.replace('*', "r%data_length")),
        ("{type}", name),
        ("{tag}", tag),
        ("{code}", ty.code().to_string()),
    ]
}
