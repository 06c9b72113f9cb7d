//! The parser and all later stages: any text is translated, or refused with a message.
#![no_main]

use fortival::translate::{Library, translate};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((path, text, options)) = fortival_fuzz::source_file(input) else { return };
    if let Err(faults) = translate(path, text, &options, &Library::default()) {
        assert!(!faults.is_empty());
    }
});
