//! Runs the programs and commands of the README and docs/. docs/architecture.md states the convention.

mod support;

use std::fs;
use std::path::{Path, PathBuf};

use support::Project;

/// A fenced block.
struct Block<'a> {
    line: usize,
    language: &'a str,
    lines: Vec<&'a str>,
}

impl Block<'_> {
    fn text(&self) -> String {
        self.lines.iter().flat_map(|line| [line, "\n"]).collect()
    }

    /// The name in a first line such as `! area.f90` or `# fortival.toml`.
    fn file_name(&self) -> Option<&str> {
        let name = self.lines.first()?.strip_prefix(['!', '#'])?.strip_prefix(' ')?;
        (name.contains('.') && !name.contains(' ')).then_some(name)
    }

    fn is_program(&self) -> bool {
        let ends_program = |line: &&str| {
            let line = line.trim_end().to_lowercase();
            line == "end" || line.starts_with("end program")
        };
        self.language == "fortran" && self.lines.iter().any(ends_program)
    }

    /// The comments on its PRINT lines.
    fn claims(&self) -> impl Iterator<Item = &str> {
        let prints = self.lines.iter().filter(|line| line.trim_start().to_lowercase().starts_with("print"));
        prints.filter_map(|line| Some(line.split_once(" ! ")?.1))
    }
}

fn blocks(page: &str) -> Result<Vec<Block<'_>>, String> {
    let (mut blocks, mut lines) = (Vec::new(), (1..).zip(page.lines()));
    while let Some((line, text)) = lines.next() {
        if let Some(language) = text.strip_prefix("```") {
            let inside = lines.by_ref().map(|(_, text)| text).take_while(|text| *text != "```");
            blocks.push(Block { line, language, lines: inside.collect() });
        } else if text.starts_with("    $ ") {
            return Err(format!("{line}: a command with its output belongs in a console block"));
        }
    }
    Ok(blocks)
}

/// A line of `...` stands for any lines.
fn fits(shown: &[&str], printed: &[&str]) -> bool {
    match (shown, printed) {
        (["...", rest @ ..], _) => (0..=printed.len()).any(|skipped| fits(rest, &printed[skipped..])),
        ([first, rest @ ..], [line, later @ ..]) => first.trim_end() == line.trim_end() && fits(rest, later),
        _ => shown.iter().chain(printed).all(|line| line.trim().is_empty()),
    }
}

fn compare(shown: &[&str], printed: &str) -> Result<(), String> {
    let lines = Vec::from_iter(printed.lines());
    fits(shown, &lines).then_some(()).ok_or_else(|| format!("the output is in fact\n{printed}"))
}

/// A remark may follow the output, after a comma or a colon.
fn bears_out(claim: &str, printed: &str) -> bool {
    let squeezed = |text: &str| Vec::from_iter(text.split_whitespace()).join(" ");
    printed.lines().any(|line| {
        let rest = squeezed(claim).strip_prefix(&squeezed(line)).map(str::to_owned);
        rest.is_some_and(|rest| rest.is_empty() || rest.starts_with(", ") || rest.starts_with(": "))
    })
}

fn run_program(project: &Project, block: &Block, output: Option<&Block>) -> Result<(), String> {
    let name = block.file_name().unwrap_or("program.f90");
    project.write(name, block.text());
    let outcome = project.fortival(&["run", name]);
    if block.file_name().is_none() {
        fs::remove_file(project.path(name)).unwrap();
    }
    if !outcome.status.success() {
        return Err(format!("the program fails\n{}{}", outcome.stdout, outcome.stderr));
    }
    if let Some(claim) = block.claims().find(|claim| !bears_out(claim, &outcome.stdout)) {
        return Err(format!("'{claim}' is no line of the output\n{}", outcome.stdout));
    }
    output.map_or(Ok(()), |output| compare(&output.lines, &outcome.stdout))
}

/// A command may fail only if the page shows what it says then.
fn run_commands(project: &Project, block: &Block) -> Result<(), String> {
    for part in block.lines.chunk_by(|_, next| !next.starts_with("$ ")) {
        let command = part[0].strip_prefix("$ ").ok_or("a console block begins with '$ '")?;
        let outcome = project.shell(&format!("exec 2>&1; {command}"));
        compare(&part[1..], &outcome.stdout).map_err(|fault| format!("of '{command}', {fault}"))?;
        if !outcome.status.success() && part[1..].iter().all(|line| *line == "...") {
            return Err(format!("'{command}' fails\n{}", outcome.stdout));
        }
    }
    Ok(())
}

/// How many blocks ran. A page has one folder, with a link to examples/.
fn check(page: &str) -> Result<usize, String> {
    let (project, blocks, mut count) = (Project::new(), blocks(page)?, 0);
    std::os::unix::fs::symlink(root().join("examples"), project.path("examples")).unwrap();
    let mut blocks = blocks.iter().peekable();
    while let Some(block) = blocks.next() {
        let output = blocks.next_if(|next| block.is_program() && next.language == "text");
        let outcome = match block.file_name() {
            Some(name) if output.is_none() && block.claims().next().is_none() => {
                project.write(name, block.text());
                continue;
            }
            _ if block.is_program() => run_program(&project, block, output),
            _ if block.language == "console" => run_commands(&project, block),
            _ if block.language == "text" => Err("this output follows no whole program".into()),
            _ => continue,
        };
        outcome.map_err(|fault| format!("{}: {fault}", block.line))?;
        count += 1;
    }
    Ok(count)
}

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn pages() -> Vec<PathBuf> {
    let docs = fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = docs.filter(|path| path.extension().is_some_and(|suffix| suffix == "md"));
    pages.chain([root().join("README.md")]).collect()
}

#[test]
fn every_page_shows_what_really_happens() {
    let (mut count, mut faults) = (0, Vec::new());
    for page in pages() {
        match check(&fs::read_to_string(&page).unwrap()) {
            Ok(blocks) => count += blocks,
            Err(fault) => faults.push(format!("{}:{fault}", page.display())),
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert!(count >= 10, "only {count} blocks ran");
}

#[test]
fn every_link_leads_to_a_file() {
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        let prose: String = text.split('`').step_by(2).collect();
        for link in prose.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next()) {
            let is_there = link.contains("://") || page.parent().unwrap().join(link).exists();
            assert!(is_there, "{}: {link}", page.display());
        }
    }
}

#[test]
fn a_wrong_page_is_found_out() {
    for (page, fault) in [
        ("```fortran\nprint *, (<1>)\nend\n```\n```text\n (<1.0,2.0>)\n```", "in fact"),
        ("```fortran\nprint *, (<1>) ! (<1.0,1.0>) T\nend\n```", "is no line"),
        ("```fortran\ni = (<1>)\nend\n```", "fails"),
        ("```fortran\nx = 1\n```\n```text\n1\n```", "follows no"),
        ("```console\n$ echo a; echo b\n...\na\n```", "in fact"),
        ("```console\n$ fortival nothing\n...\n```", "fails"),
        ("    $ fortival check", "console block"),
    ] {
        support::assert_contains(&check(page).unwrap_err(), fault);
    }
}
