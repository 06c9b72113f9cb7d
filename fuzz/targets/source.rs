//! The source reader: every byte of a statement has a place in a line.
#![no_main]

use fortival::source::Source;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((path, text, options)) = fortival_fuzz::source_file(input) else { return };
    let Ok(source) = Source::new(path, text, &options) else { return };
    assert!(source.statements.is_sorted_by_key(|statement| statement.span.start));
    for statement in &source.statements {
        source.place(statement.span);
        for at in statement.span.start..statement.span.end {
            let (line, _) = source.origin(at);
            assert!((statement.first_line..=statement.last_line).contains(&line));
        }
    }
});
