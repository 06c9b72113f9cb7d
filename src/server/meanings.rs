//! What operators and intrinsic functions mean for intervals. The runtime's table has the words for each
//! elemental operation, and this adds what holds for a whole family.

use fortival_runtime::table::{self, Entry, Type as Slot};

use crate::semantics::standard::{self, Treats};
use crate::semantics::tree::{Node, NodeKind};

const ENCLOSES: &str = "The result contains the exact value for every choice of points in the operands.";

/// `spelling` is how the program writes the operator.
pub fn of_operator(spelling: &str, node: &Node) -> Option<String> {
    let NodeKind::Operation(entry, _) = &node.kind else { return None };
    let operation = match entry.name {
        "add" => "addition, ",
        "sub" => "subtraction, ",
        "mul" => "multiplication, ",
        "div" => "division, ",
        "neg" => "negation, ",
        "pow" | "pown" | "powr" => "power, ",
        _ => "",
    };
    let family = match entry.name {
        "is" => "The points that lie in both, which may be none.",
        "ch" => "The narrowest interval that contains both.",
        "encloses" => "E encloses the exact value of the left side.",
        "ceq" | "pne" => "Only two equal single points are certainly equal. For the same set, write .SEQ.",
        _ if entry.doc.starts_with("certainly") => {
            "True only if it holds for every pair of points, so false does not prove the opposite."
        }
        _ if entry.doc.starts_with("possibly") => "True if it holds for some pair of points.",
        _ if entry.result == Slot::Logical => "It compares the operands as sets.",
        _ => ENCLOSES,
    };
    Some(format!("{}: {operation}{}. {family}", spelling.to_uppercase(), entry.doc))
}

fn form(name: &str, keywords: impl Iterator<Item = &'static str>) -> String {
    format!("{name}({})", Vec::from_iter(keywords).join(", ")).to_uppercase()
}

fn of_entry(name: &str, entry: &Entry) -> String {
    let form = form(name, entry.params.iter().map(|param| param.keyword));
    let is_enclosure = matches!(entry.result, Slot::Interval | Slot::Rectangle);
    format!("{form}: {}. {}", entry.doc, if is_enclosure { ENCLOSES } else { "" }).trim_end().into()
}

/// `node` is the call, if it could be typed.
pub fn of_function(name: &str, node: Option<&Node>) -> Option<String> {
    let standard = standard::find(name);
    let meaning = match (standard.map(|standard| standard.treats), node.map(|node| &node.kind)) {
        _ if name == "interval" || name == "ivl" => {
            let meaning = "from the lower bound of R to the upper bound of S, both in interval context";
            return Some(format!("{}(R, S, KIND): {meaning}.", name.to_uppercase()));
        }
        (Some(Treats::Point(_)), _) if node.is_some_and(|node| node.ty.is_interval()) => "real part".into(),
        (Some(Treats::Point(point)), _) => {
            format!("of an interval, it takes only {}", table::find(point)?.doc)
        }
        (_, Some(NodeKind::Operation(entry, _))) => return Some(of_entry(name, entry)),
        (Some(Treats::Enclosed(own) | Treats::Complex(own)), _) => {
            let entry = table::find(own).or_else(|| table::find_complex(own))?;
            match node.filter(|node| node.ty.is_point() || node.ty.is_float()) {
                Some(_) => format!("{}. Here it is Fortran's own, outside interval context", entry.doc),
                None => return Some(of_entry(name, entry)),
            }
        }
        (Some(Treats::Reduces), _) if node.is_none_or(|node| node.ty.is_interval()) => {
            "contains what Fortran's own would give in exact arithmetic, for every choice of points".into()
        }
        (Some(Treats::Model), _) => "of an interval, it answers for the REAL type of the bounds".into(),
        (Some(Treats::RandomNumber), _) => "of an interval, a random one inside [0,1]".into(),
        (Some(Treats::Moves(_) | Treats::Any), _) => "takes intervals as it takes any type".into(),
        (Some(Treats::Reduces), _) => "here it is Fortran's own, outside interval context".into(),
        (Some(Treats::Exact | Treats::Rounded), _) => "Fortran's own, which takes no interval".into(),
        (None, _) => {
            return Some(of_entry(
                name,
                table::find(name).filter(|entry| entry.intrinsic && node.is_none())?,
            ));
        }
    };
    Some(format!("{}: {meaning}.", form(name, standard?.keywords()).trim_end_matches("()")))
}

pub fn of_type(node: &Node) -> Option<&'static str> {
    matches!(node.kind, NodeKind::TypeSpec { .. }).then_some(match node.ty.is_complex() {
        true => "A rectangle of the complex plane: an INTERVAL for each of the parts RE and IM.",
        false => "A closed set of reals, stored as two bounds. Each result contains the true value.",
    })
}
