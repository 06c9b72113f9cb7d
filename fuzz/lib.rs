//! What the targets that read a source file share.

use std::path::Path;

use fortival::options::{DefaultKinds, Form, Options, Rewrites};

/// The name, text and options of a source. The last byte and the length of the input pick the options.
pub fn source_file(input: &[u8]) -> Option<(&'static Path, Vec<u8>, Options)> {
    let (&last, text) = input.split_last()?;
    let letters: Vec<u8> =
        text.iter().filter(|byte| byte.is_ascii_alphabetic()).map(u8::to_ascii_lowercase).collect();
    // A finding must not depend on the files of the machine.
    if text.contains(&b'/') && letters.windows(7).any(|word| word == b"include") {
        return None;
    }
    // A newline picks the defaults, so any free-form program serves as a seed.
    let has = |bit: u8| (last ^ b'\n') >> bit & 1 != 0;
    let options = Options {
        form: Some(if has(0) { Form::Fixed } else { Form::Free }),
        preprocess: Some(has(1)),
        sharpen: has(2),
        backslash: has(3),
        openmp: has(4).then_some(true),
        fixed_line_length: (!has(5)).then_some(72),
        inner_markers: !has(6),
        kinds: if has(7) {
            DefaultKinds { integer: 8, real: 8, double: 16 }
        } else {
            DefaultKinds::default()
        },
        check_branches: text.len() % 3 == 0,
        rewrites: if text.len() % 2 == 0 { Rewrites::Always } else { Rewrites::Auto },
        ..Options::default()
    };
    Some((Path::new("absent/main"), text.to_vec(), options))
}
