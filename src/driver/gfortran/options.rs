//! The flags that change how a source is read or what it means.

use std::ffi::OsString;

use super::{Argument, CommandLine, Input};
use crate::options::{DefaultKinds, Form, MacroFlag, Options, Revision};

impl CommandLine {
    /// What the compiler would assume about this input, except for its own macros.
    pub fn options(&self, input: &Input) -> Options {
        let mut options = Options {
            openmp: Some(self.has_openmp() || self.is_on("-fopenmp-simd")),
            openacc: self.is_on("-fopenacc"),
            module_private: self.is_on("-fmodule-private"),
            instruments: self.starts(&[
                "-fcheck=",
                "-fbounds-check",
                "-ftrapv",
                "-fsanitize=",
                "--coverage",
                "-fprofile-arcs",
            ]),
            has_fresh_locals: !self.starts(&["-fno-automatic", "-finit-", "-fmax-stack-var-size", "-fdec"]),
            intrinsics: if self.is_on("-fall-intrinsics") { Revision::Extended } else { self.standard() },
            kinds: self.kinds(),
            ..Options::default()
        };
        if let Some(language) = &input.language {
            options.preprocess = Some(language.ends_with("-cpp-input"));
            options.form = language.starts_with("f77").then_some(Form::Fixed);
        }
        self.flags().for_each(|flag| obey(flag, &mut options));
        if self.has(&["-fpreprocessed"]) {
            options.preprocess = Some(false);
        }
        let mut system_dirs = Vec::new();
        let joined = self.flags().filter_map(|flag| flag.strip_prefix("-fintrinsic-modules-path="));
        system_dirs.extend(joined.map(Into::into));
        for argument in self.arguments.iter().chain(&self.for_preprocessor().arguments) {
            let Argument::Valued(name, value) = argument else { continue };
            let text = || value.to_string_lossy().into_owned();
            match *name {
                "-I" | "-iquote" => options.include_dirs.push(value.into()),
                "-isystem" | "-idirafter" | "-fintrinsic-modules-path" => system_dirs.push(value.into()),
                "-D" => options.macros.push(MacroFlag::Define(text())),
                "-U" => options.macros.push(MacroFlag::Undefine(text())),
                _ => {}
            }
        }
        options.include_dirs.append(&mut system_dirs);
        options.module_dir = self.module_dir().map(Into::into);
        options
    }

    fn starts(&self, any_of: &[&str]) -> bool {
        self.flags().any(|flag| any_of.iter().any(|start| flag.starts_with(start)))
    }

    /// flang also takes `-fopenmp=libomp`.
    fn has_openmp(&self) -> bool {
        let name = self.flags().filter_map(|flag| flag.split('=').next());
        name.filter(|name| matches!(*name, "-fopenmp" | "-fno-openmp")).last() == Some("-fopenmp")
    }

    /// Whether the flags say anything of OpenMP.
    pub fn settles_openmp(&self) -> bool {
        self.flags().any(|flag| flag == "-fno-openmp" || flag.starts_with("-fopenmp"))
    }

    pub fn standard(&self) -> Revision {
        match self.flags().filter_map(|flag| flag.strip_prefix("-std=")).last() {
            Some("f95") => Revision::F95,
            Some("f2003") => Revision::F2003,
            Some("f2008") => Revision::F2008,
            Some("f2008ts" | "f2018") => Revision::F2018,
            Some("f2023" | "f202y") => Revision::F2023,
            _ => Revision::Extended,
        }
    }

    fn kinds(&self) -> DefaultKinds {
        let reals = [("-fdefault-real-8", 8), ("-fdefault-real-10", 10), ("-fdefault-real-16", 16)];
        let real = reals.into_iter().find(|(flag, _)| self.is_on(flag)).map_or(4, |(_, kind)| kind);
        DefaultKinds {
            integer: if self.is_on("-fdefault-integer-8") { 8 } else { 4 },
            real,
            double: if real == 4 || self.is_on("-fdefault-double-8") { 8 } else { 16 },
        }
    }

    /// Whether `-fname` is given, and no `-fno-name` after it.
    pub(super) fn is_on(&self, flag: &str) -> bool {
        let is_negation = |other: &str| other.strip_prefix("-fno-") == flag.strip_prefix("-f");
        self.flags().filter(|&other| other == flag || is_negation(other)).last() == Some(flag)
    }

    /// The flags on which the compiler's own macros depend.
    pub fn flags_for_macros(&self) -> Vec<OsString> {
        let starts = [
            "-O",
            "-m",
            "-fopen",
            "-fno-open",
            "-fpic",
            "-fPIC",
            "-fpie",
            "-fPIE",
            "-ffast-math",
            "-pthread",
        ];
        self.flags()
            .filter(|flag| starts.iter().any(|start| flag.starts_with(start)))
            .map(Into::into)
            .collect()
    }
}

fn obey(flag: &str, options: &mut Options) {
    let length = |name: &str| {
        let value = flag.strip_prefix(name)?.strip_prefix(['-', '='])?;
        Some(value.parse().ok().filter(|&columns: &usize| columns > 0))
    };
    match flag {
        "-ffree-form" => options.form = Some(Form::Free),
        "-ffixed-form" => options.form = Some(Form::Fixed),
        "-cpp" | "-nocpp" => options.preprocess = Some(flag == "-cpp"),
        "-fd-lines-as-code" | "-fd-lines-as-comments" => options.d_lines_as_code = flag.ends_with("code"),
        "-fbackslash" | "-fno-backslash" => options.backslash = flag == "-fbackslash",
        "-fimplicit-none" | "-fno-implicit-none" => options.implicit_none = flag == "-fimplicit-none",
        _ => {
            options.fixed_line_length = length("-ffixed-line-length").unwrap_or(options.fixed_line_length);
            options.free_line_length = length("-ffree-line-length").unwrap_or(options.free_line_length);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::tests::parse;
    use super::*;

    fn options(line: &str) -> Options {
        let line = parse(line);
        line.options(line.inputs().next().unwrap())
    }

    #[test]
    fn the_last_flag_wins() {
        let options = options("-ffixed-line-length-80 -ffixed-line-length-none -ffree-line-length-200 a.f");
        assert_eq!((options.fixed_line_length, options.free_line_length), (None, Some(200)));
        assert_eq!(self::options("-fdefault-real-8 -fno-default-real-8 a.f").kinds.real, 4);
    }

    #[test]
    fn double_precision_follows_the_default_real() {
        assert_eq!(options("-fdefault-real-8 a.f").kinds.double, 16);
        assert_eq!(options("-fdefault-real-8 -fdefault-double-8 a.f").kinds.double, 8);
    }

    #[test]
    fn preprocessed_text_is_not_preprocessed_again() {
        assert_eq!(options("-fpreprocessed -cpp a.F90").preprocess, Some(false));
        assert_eq!(options("-x f77-cpp-input a.txt").preprocess, Some(true));
    }
}
