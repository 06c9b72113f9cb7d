//! Why a statement ended early.

pub type Result<T> = std::result::Result<T, Failure>;

/// What IOSTAT= and IOMSG= receive. The codes are gfortran's.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Failure {
    pub status: i32,
    pub message: String,
}

impl Failure {
    pub const END_OF_FILE: i32 = -1;
    pub const END_OF_RECORD: i32 = -2;

    pub fn end_of_file() -> Self {
        Self { status: Self::END_OF_FILE, message: "End of file".into() }
    }

    pub fn end_of_record() -> Self {
        Self { status: Self::END_OF_RECORD, message: "End of record".into() }
    }

    pub fn bad_specifier(message: impl Into<String>) -> Self {
        Self { status: 5002, message: message.into() }
    }

    pub fn bad_format(message: impl Into<String>) -> Self {
        Self { status: 5006, message: message.into() }
    }

    pub fn bad_value(message: impl Into<String>) -> Self {
        Self { status: 5010, message: message.into() }
    }
}

/// Quotes the user's text for a message, shortened so that the message fits an ordinary IOMSG= variable.
pub fn quote(text: &[u8]) -> String {
    const LONGEST: usize = 80;
    let text = text.trim_ascii();
    let shown = String::from_utf8_lossy(&text[..text.len().min(LONGEST)]).replace(char::is_control, "?");
    format!("'{shown}{}'", if text.len() > LONGEST { "..." } else { "" })
}
