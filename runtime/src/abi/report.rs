//! How a routine of the solver modules tells its STAT and ERRMSG.

use crate::stop::stop;

/// The modules' type of that name.
#[repr(C)]
pub struct Report {
    /// Whether the program gave STAT.
    is_heard: i32,
    status: i32,
    /// Set unless the status is zero.
    message: [u8; 256],
}

impl Report {
    /// A positive status stops a program that does not ask for STAT.
    #[inline]
    pub fn tell(&mut self, routine: &str, status: i32, message: &str) {
        if status > 0 && self.is_heard == 0 {
            stop(&format!("{routine}: {message}"));
        }
        self.status = status;
        if status != 0 {
            let text = [routine, ": ", message].into_iter().flat_map(str::bytes);
            self.message
                .iter_mut()
                .zip(text.chain(std::iter::repeat(b' ')))
                .for_each(|(to, from)| *to = from);
        }
    }
}
