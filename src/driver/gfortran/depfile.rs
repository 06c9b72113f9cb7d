//! Mends the make rules that the compiler writes for a translated file. They name the temporary
//! translation and the cached modules, and lack the files that were included in the original.

use std::ffi::OsString;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use super::CommandLine;
use crate::driver::failure::Result;
use crate::driver::make;

/// A source that the compiler saw under another name.
pub struct Substitution {
    pub staged: PathBuf,
    pub original: PathBuf,
    pub includes: Vec<PathBuf>,
}

impl CommandLine {
    pub fn wants_empty_rules(&self) -> bool {
        self.has(&["-MP"]) || self.for_preprocessor().has(&["-MP"])
    }

    /// Every file to which some version of the compiler writes rules under these flags.
    pub fn depfiles(&self) -> Vec<PathBuf> {
        if let Some(named) = self.for_preprocessor().value(&["-MF"]) {
            return vec![named.into()];
        }
        if !self.has(&["-M", "-MM", "-MD", "-MMD"]) {
            return Vec::new();
        }
        if let Some(named) = self.value(&["-MF"]) {
            return vec![named.into()];
        }
        let output = self.value(&["-o"]).map(Path::new);
        if self.has(&["-M", "-MM"]) {
            return output.map(Path::to_owned).into_iter().collect();
        }
        let stems = self.inputs().filter_map(|input| input.path.file_stem());
        let named =
            |stem| ["", "a-"].map(|prefix| OsString::from_iter([prefix.as_ref(), stem, ".d".as_ref()]));
        stems.flat_map(named).map(PathBuf::from).chain(output.map(|path| path.with_extension("d"))).collect()
    }
}

/// With `phony` (`-MP`), each included file also gets an empty rule.
pub fn mend(rules: &[u8], substitutions: &[Substitution], cache: &Path, phony: bool) -> Result<Vec<u8>> {
    let (cache, mut mended, mut empty_rules) = (bare(cache.as_os_str().as_bytes()), Vec::new(), Vec::new());
    let staged: Vec<_> = substitutions.iter().map(|s| bare(s.staged.as_os_str().as_bytes())).collect();
    for word in words(rules) {
        let name = word.trim_ascii_end();
        let (name, is_target) = name.strip_suffix(b":").map_or((name, false), |name| (name, true));
        match staged.iter().position(|staged| *staged == bare(name)).map(|index| &substitutions[index]) {
            Some(_) if is_target => {}
            Some(Substitution { original, includes, .. }) => {
                mended.extend(make::prerequisites(std::iter::once(original).chain(includes))?);
                mended.extend(&word[name.len()..]);
                for include in includes.iter().filter(|_| phony) {
                    empty_rules.extend(make::empty_rule(include)?);
                }
            }
            None if bare(name).starts_with(&cache) => mended.extend(word.last().filter(|&&end| end == b'\n')),
            None => mended.extend(word),
        }
    }
    mended.append(&mut empty_rules);
    Ok(mended)
}

/// A name without the characters that escape others, since compilers differ in what they escape.
fn bare(name: &[u8]) -> Vec<u8> {
    name.iter().copied().filter(|byte| !b"\\$".contains(byte)).collect()
}

/// Each word with the blank or line end after it.
fn words(rules: &[u8]) -> impl Iterator<Item = &[u8]> {
    let mut previous = 0;
    rules.split_inclusive(move |&byte| {
        let is_escaped = std::mem::replace(&mut previous, byte) == b'\\';
        byte == b'\n' || byte == b' ' && !is_escaped
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rules_name_the_users_files_only() {
        let rules = b"a\\ b.o: /tmp/t/a\\ b.F90 \\\n m.mod /cache/k/core.mod\n/cache/k/core.mod:\nm.mod:\n";
        let substitution = Substitution {
            staged: "/tmp/t/a b.F90".into(),
            original: "src/a b.F90".into(),
            includes: vec!["n.inc".into()],
        };
        let mended = mend(rules, &[substitution], Path::new("/cache/k"), true).unwrap();
        assert_eq!(
            String::from_utf8(mended).unwrap(),
            "a\\ b.o: src/a\\ b.F90 n.inc \\\n m.mod \n\nm.mod:\nn.inc:\n"
        );
    }
}
