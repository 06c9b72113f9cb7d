//! The parser and all later stages: any text is translated, or refused with a message.
//! The linter takes a shorter way to those messages, and must find the same.
#![no_main]

use fortival::diagnostic::Diagnostic;
use fortival::semantics::library::Finder;
use fortival::translate::{Analysis, Library, on_deep_stack, translate};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((path, text, options)) = fortival_fuzz::source_file(input) else { return };
    let library = Library::default();
    let faults = translate(path, text.clone(), &options, &library).err();
    assert!(faults.as_ref().is_none_or(|faults| !faults.is_empty()));
    let linted = on_deep_stack(|| {
        let analysis = Analysis::new(path, text, &options, &Finder::new(&library, &options, path));
        analysis.map_or_else(|faults| faults, |analysis| analysis.faults(&options))
    });
    let shown = |faults: Vec<Diagnostic>| Vec::from_iter(faults.iter().map(|fault| fault.render(false)));
    assert_eq!(linted.ok().map(shown), Some(shown(faults.unwrap_or_default())));
});
