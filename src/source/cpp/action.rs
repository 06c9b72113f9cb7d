//! What the preprocessor makes of a line.

/// What becomes of a physical line.
pub enum Action {
    Keep,
    Drop,
    Replace(Vec<u8>),
    /// The next line has this number, and perhaps this file name.
    Marker(u32, Option<Vec<u8>>),
    Include(Vec<u8>),
    /// A message and its way out, which the compiler would give too.
    Fault(String, &'static str),
    /// A limit is passed.
    Refuse(String, &'static str),
}

pub fn unclosed(name: &str) -> Action {
    Action::Fault(format!("the arguments of the macro '{name}' never end"), "add the closing parenthesis")
}
