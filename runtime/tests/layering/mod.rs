//! Finds imports that run in a circle: between the crate's modules, and between those of each folder.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// The names from the crate's root.
type Module = Vec<String>;

#[derive(Default)]
struct Source {
    /// The paths that the module depends on.
    needs: Vec<Vec<String>>,
    /// Where each name that a `use` brings in comes from.
    imports: BTreeMap<String, Vec<String>>,
}

fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// Takes a path or a tree of them from the start of `text`.
fn take_paths(text: &mut &str, mut prefix: Vec<String>, paths: &mut Vec<Vec<String>>) {
    loop {
        if let Some(rest) = text.strip_prefix('{') {
            *text = rest.trim_start();
            while text.starts_with(is_word) {
                take_paths(text, prefix.clone(), paths);
                *text = text.trim_start_matches(|c: char| c == ',' || c.is_whitespace());
            }
            *text = text.strip_prefix('}').unwrap_or(text);
            return;
        }
        let name;
        (name, *text) = text.split_at(text.find(|c| !is_word(c)).unwrap_or(text.len()));
        prefix.extend((!["", "self"].contains(&name)).then(|| name.into()));
        match text.strip_prefix("::") {
            Some(rest) => *text = rest,
            None => return paths.push(prefix),
        }
    }
}

/// Whether the code adds methods to the type of that name, and so is a part of the file that defines it.
fn extends(code: &str, name: &str) -> bool {
    let heads = code.lines().filter(|line| line.starts_with("impl") && !line.contains(" for "));
    heads.flat_map(|head| head.split(|c| !is_word(c))).any(|word| word == name)
}

/// Comments and unit tests do not count, nor a name that is only passed on by `pub use`, nor a type that
/// the code extends.
fn read(text: &str) -> Source {
    let lines = text
        .lines()
        .take_while(|line| !line.starts_with("#[cfg(test") && !line.starts_with("#[cfg(all(test"));
    let code = lines.filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n");
    let (mut source, mut rest) = (Source::default(), code.as_str());
    while let Some(start) = rest.find(is_word) {
        rest = &rest[start..];
        let before = &code[..code.len() - rest.len()];
        let line = before.rsplit('\n').next().unwrap().trim_start();
        let mut paths = Vec::new();
        take_paths(&mut rest, Vec::new(), &mut paths);
        for path in paths.into_iter().filter(|path| path.len() > 1 && !line.ends_with("(in ")) {
            let name = path.last().unwrap();
            if line.ends_with("use ") {
                source.imports.insert(name.clone(), path.clone());
            }
            if extends(&code, name) {
                continue;
            }
            let uses = code
                .lines()
                .filter(|line| !line.starts_with("mod "))
                .flat_map(|line| line.split(|c| !is_word(c)));
            if !(line.starts_with("pub") && line.ends_with("use "))
                || uses.filter(|word| word == name).count() > 1
            {
                source.needs.push(path);
            }
        }
    }
    source
}

/// The module that defines what a path names, if it is one of ours.
fn resolve(sources: &BTreeMap<Module, Source>, from: &Module, path: &[String]) -> Option<Module> {
    let mut module = from.clone();
    for (index, name) in path.iter().enumerate() {
        let child = [&module[..], std::slice::from_ref(name)].concat();
        match name.as_str() {
            "crate" => module.clear(),
            "super" => module.truncate(module.len() - 1),
            _ if sources.contains_key(&child) => module = child,
            _ => match sources[&module].imports.get(name).filter(|origin| origin[0] != *name) {
                Some(origin) => return resolve(sources, &module, &[origin, &path[index + 1..]].concat()),
                None => return (index > 0).then_some(module),
            },
        }
    }
    Some(module)
}

/// The imports that lie on cycles. A folder counts as one module among its neighbours.
fn cycles(sources: &BTreeMap<Module, Source>) -> BTreeSet<(String, String)> {
    let mut edges = BTreeSet::new();
    for (from, source) in sources {
        for to in source.needs.iter().filter_map(|path| resolve(sources, from, path)).filter(|to| to != from)
        {
            let shared = from.iter().zip(&to).take_while(|(a, b)| a == b).count();
            let name = |module: &Module| match module.get(..=shared) {
                Some(neighbour) => neighbour.join("::"),
                None => format!("{}::self", module.join("::")),
            };
            edges.insert((name(from), name(&to)));
        }
    }
    let leads_back = |(from, to): &&(String, String)| {
        let (mut waiting, mut seen) = (vec![to], BTreeSet::new());
        while let Some(next) = waiting.pop() {
            if seen.insert(next) {
                waiting.extend(edges.iter().filter(|edge| edge.0 == *next).map(|edge| &edge.1));
            }
        }
        seen.contains(from)
    };
    edges.iter().filter(leads_back).cloned().collect()
}

fn collect(folder: &Path, module: &Module, sources: &mut BTreeMap<Module, Source>) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let mut inner = module.clone();
        inner.extend((!["mod", "lib"].contains(&name)).then(|| name.into()));
        if path.is_dir() {
            collect(&path, &inner, sources);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            sources.insert(inner, read(&fs::read_to_string(&path).unwrap()));
        }
    }
}

/// `stages` may each import only those before them, even where the reverse would close no cycle.
/// `mistakes`: for some modules a text that would close a cycle, to show that one would be seen.
#[track_caller]
pub fn assert_no_cycle(folder: &Path, stages: &[&str], mistakes: &[(&str, &str)]) {
    let mut sources = BTreeMap::new();
    collect(folder, &Module::new(), &mut sources);
    for pair in stages.windows(2) {
        sources.get_mut(&vec![pair[1].into()]).unwrap().needs.push(vec!["crate".into(), pair[0].into()]);
    }
    let found = Vec::from_iter(cycles(&sources).into_iter().map(|(from, to)| format!("{from} -> {to}")));
    assert!(found.is_empty(), "{}", found.join("\n"));

    for (module, line) in mistakes {
        let module: Module = module.split("::").map(String::from).collect();
        let original = sources.insert(module.clone(), read(line)).unwrap();
        assert!(!cycles(&sources).is_empty(), "{line}");
        sources.insert(module, original);
    }
}
