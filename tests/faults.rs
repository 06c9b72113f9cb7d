//! Each file of tests/faults is refused, with the messages in its snapshot.

use std::fs;

use fortival::options::Options;
use fortival::translate::{Library, translate};

#[test]
fn messages_teach() {
    insta::glob!("faults/*.f90", |path| {
        let name = path.file_name().unwrap().as_ref();
        let outcome = translate(name, fs::read(path).unwrap(), &Options::default(), &Library::default());
        let faults = outcome.err().expect("the file was translated");
        assert!(faults.iter().all(|fault| fault.place.is_some() && fault.help.is_some()));
        let messages: String = faults.iter().map(|fault| fault.render(false)).collect();
        insta::with_settings!({ snapshot_path => "faults", prepend_module_to_snapshot => false, omit_expression => true }, {
            insta::assert_snapshot!(messages);
        });
    });
}
