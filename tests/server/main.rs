//! `fortival server`, through its standard input and output.

mod editor;
#[path = "../support/mod.rs"]
mod support;

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use editor::{Editor, bytes, offset};
use fortival::options::Form;
use serde_json::{Value, json};
use support::{Project, assert_contains};

const MAIN: &str = include_str!("main.f90");
const SHAPES: &str = include_str!("shapes.f90");

fn shapes() -> Project {
    Project::new().file("main.f90", MAIN).file("lib/shapes.f90", SHAPES)
}

/// The name and text of each source in a folder of `tests`, and below it.
fn sources(folder: &str) -> Vec<(String, String)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests").join(folder);
    let paths = ignore::Walk::new(&folder).map(|entry| entry.unwrap().into_path());
    let named = |path: PathBuf| {
        Some((path.strip_prefix(&folder).ok()?.to_str()?.to_owned(), fs::read_to_string(&path).ok()?))
    };
    let found = Vec::from_iter(paths.filter(|path| Form::of(path).is_some()).filter_map(named));
    assert!(found.len() > 10, "{folder:?}");
    found
}

#[test]
fn neovim_works_with_the_set_up_in_the_manual() {
    let blocks = include_str!("../../docs/editors.md").split("```lua\n").skip(1);
    let blocks = Vec::from_iter(blocks.map(|rest| rest.split("```").next().unwrap()));
    let project = shapes()
        .file("fortival.toml", "")
        .file("init.lua", format!("if vim.lsp.config then\n{}else\n{}end", blocks[0], blocks[1]))
        .file("session.lua", include_str!("neovim.lua"));
    let homes = "HOME=$PWD XDG_CONFIG_HOME=$PWD XDG_CACHE_HOME=$PWD XDG_DATA_HOME=$PWD XDG_STATE_HOME=$PWD";
    assert_eq!(
        project
            .shell(&format!("{homes} nvim --headless -n -i NONE -u init.lua -c 'luafile session.lua'"))
            .printed(),
        "marked: x*x\n\
         fixed: print *, 'é😀', b%volume(), b%side(1) .is. x, x**2\n\
         hover: Encloses (<0.099999999999999991,0.10000000000000001>)\n\
         defined: shapes.f90:5:15\n\
         marked: scale\n"
    );
}

#[test]
fn it_reports_what_check_reports() {
    for (name, text) in [sources("lint"), sources("faults")].concat() {
        let project = Project::new().file(&name, &text);
        let checked = project.fortival(&["check", "--output-format=json", &name]);
        let checked: Vec<Value> = serde_json::from_str(&checked.stdout).unwrap();
        let mut editor = Editor::new(&project);
        editor.open(&name, &text);
        let shown = editor.diagnostics(&name);
        assert_eq!(shown.len(), checked.len(), "{name}");
        for (shown, checked) in shown.iter().zip(&checked) {
            assert_eq!(shown["code"], checked["name"], "{name}");
            assert_contains(shown["message"].as_str().unwrap(), checked["message"].as_str().unwrap());
            if let Some(line) = checked["location"]["line"].as_u64() {
                assert_eq!(shown["range"]["start"]["line"], line - 1, "{name}");
            }
        }
    }
}

#[test]
fn its_fixes_are_those_of_check() {
    let mut count = 0;
    for (name, text) in sources("lint") {
        let project = Project::new().file(&name, &text);
        let mut editor = Editor::new(&project);
        editor.open(&name, &text);
        while let Some(fix) = editor.diagnostics(&name).iter().find_map(|found| {
            let at = offset(&editor.texts[&name], &found["range"]["start"]);
            Some(editor.ask_at("codeAction", &name, at)[0].clone())
                .filter(|action| action["title"].as_str().is_some_and(|title| title.starts_with("Fix")))
        }) {
            editor.apply(&name, &fix);
            count += 1;
        }
        project.fortival(&["check", "--fix", "--unsafe-fixes", &name]);
        assert_eq!(editor.texts[&name], project.read(&name));
    }
    assert!(count > 10);
}

#[test]
fn places_are_right_however_the_text_is_saved() {
    let free = "interval :: x\nprint *, 'é😀\t', x*x, &\n  '数', x == 1\nend\n";
    let fixed = "      INTERVAL X\n\tPRINT *, 'é😀', x*x,\n     & x == 1\n      END";
    let macros = "#define LONG_NAME 1\ninterval :: x\nprint *, LONG_NAME, 'é', x*x, x == 1\nend\n";
    let marked = format!("\u{feff}{}", free.replacen('\n', "; ", 1));
    for (name, text) in [("a.f90", free), ("é #1/b.f", fixed), ("c.F90", macros), ("d.f90", &marked)] {
        for text in [text.to_owned(), text.replace('\n', "\r\n")] {
            let project = Project::new();
            let mut editor = Editor::new(&project);
            editor.open(name, &text);
            assert_eq!(editor.marks(name), ["self-multiplication: x*x", "interval-equality: =="], "{text}");
            let hover = editor.ask_about("hover", name, "x|*x");
            assert_eq!(&text[bytes(&text, &hover["range"])], "x*x");
            let declared = editor.ask_about("definition", name, "x*|x");
            assert_eq!(bytes(&text, &declared["range"]).start, text.find(['x', 'X']).unwrap());
        }
    }
}

#[test]
fn a_finding_can_be_allowed() {
    for (name, text) in
        [("a.f90", "interval x\r\n  x = x*x\r\nend"), ("b.f", "      interval x\n      x = x*x\n      end")]
    {
        let project = Project::new();
        let mut editor = Editor::new(&project);
        editor.open(name, text);
        let actions = editor.ask_about("codeAction", name, "|x*x");
        editor.apply(name, &actions[1]);
        assert_eq!(editor.marks(name), [""; 0]);
        assert_contains(&editor.texts[name], "x*x");
    }
}

#[test]
fn hover_tells_types_values_and_meanings() {
    let project = shapes();
    let mut editor = Editor::new(&project);
    editor.open("main.f90", MAIN);
    for (place, said) in [
        ("x = |0.1", "Encloses `(<0.099999999999999991,0.10000000000000001>)`"),
        // 13421773 / 2**27.
        ("|tenth", "Is stored as `0.100000001490116119384765625`"),
        ("*|golden", "The golden ratio."),
        ("*|golden", "(<1.618033988749894"),
        ("b%|volume", "CLASS(box) :: self"),
        ("b%|volume", "The product of the sides."),
        ("|.is.", "intersection"),
        ("|.plt.", "LOGICAL(4) :: x .plt. 1"),
        ("|.plt.", "for some pair of points"),
        ("|mid(x)", "REAL(8) :: mid(x)"),
        ("|mid(x)", "nearest the centre"),
        ("|**2", "COMPLEX INTERVAL(8) :: cmplx(x,"),
        ("call |divide", "Kahan's division"),
    ] {
        assert_contains(&editor.hover("main.f90", place), said);
    }
    assert_eq!(editor.hover("main.f90", "|real, parameter"), "");
}

#[test]
fn hover_explains_every_routine_that_comes_with_the_language() {
    let project = Project::new();
    let mut editor = Editor::new(&project);
    for module in fortival::semantics::library::built_in::MODULES {
        let lists = module.text.lines().filter_map(|line| line.trim().strip_prefix("public :: "));
        let names =
            Vec::from_iter(lists.flat_map(|list| list.split(", ")).filter(|name| !name.contains('(')));
        assert!(!names.is_empty());
        let file = format!("{}.f90", module.name);
        let calls = String::from_iter(names.iter().map(|name| format!("x = {name}(\n")));
        editor.open(&file, &format!("use {}\ninterval :: x\n{calls}end\n", module.name));
        for name in names {
            let said = editor.hover(&file, &format!("= |{name}("));
            assert!(said.contains("```\n\n") && said.ends_with('.'), "{name}: {said}");
        }
    }
}

#[test]
fn definitions_lie_in_other_folders_and_files() {
    let tools = b"! caf\xe9\r\n      SUBROUTINE HALVE(X)\r\n      INTERVAL X\r\n      END\r\n";
    let project = shapes().file("old/tools.f", tools).file("names.inc", "interval :: spare\n");
    let mut editor = Editor::new(&project);
    editor.open("main.f90", &MAIN.replace("  x = 0.1", "include 'names.inc'\ncall halve(spare)\nx = 0.1"));
    for (place, file, line, name) in [
        ("use |shapes", "lib/shapes.f90", 0, "shapes"),
        ("*|golden", "lib/shapes.f90", 3, "phi"),
        ("b%|side", "lib/shapes.f90", 6, "side"),
        ("b%|volume", "lib/shapes.f90", 15, "volume"),
        ("|grown", "lib/shapes.f90", 24, "grown_by_factor"),
        ("type(|box)", "lib/shapes.f90", 5, "box"),
        ("|halve", "old/tools.f", 1, "HALVE"),
        ("(spare|)", "names.inc", 0, "spare"),
    ] {
        let (found, text) = (editor.ask_about("definition", "main.f90", place), project.read(file));
        assert_eq!(
            (&found["uri"], &found["range"]["start"]["line"]),
            (&json!(editor.uri(file)), &json!(line))
        );
        assert_eq!(&text[bytes(&text, &found["range"])], name);
    }
}

#[test]
fn an_edit_reaches_the_files_that_depend_on_it() {
    let project = shapes().file("names.inc", "real :: r\n");
    let mut editor = Editor::new(&project);
    editor.open("user.f90", "use shapes\ninclude 'names.inc'\nr = scale\nend\n");
    assert_eq!(editor.marks("user.f90"), ["translation-error: scale"]);
    editor.open("lib/shapes.f90", &SHAPES.replace("interval :: scale", "real :: scale"));
    assert_eq!(editor.next_marks("user.f90"), [""; 0]);
    editor.close("lib/shapes.f90");
    assert_eq!(editor.next_marks("user.f90"), ["translation-error: scale"]);
    editor.open("names.inc", "interval :: r = (<2,1>)\n");
    assert_eq!(editor.next_marks("user.f90"), ["translation-error: include 'names.inc'"]);
    assert_eq!(editor.marks("names.inc"), ["translation-error: (<2,1>)"]);
    editor.close("names.inc");
    editor.next_marks("user.f90");

    // No editor tells of this one.
    project.write("lib/shapes.f90", SHAPES.replace("interval :: scale", "integer :: scale"));
    editor.replace("user.f90", "end", "end ");
    assert_eq!(editor.marks("user.f90"), [""; 0]);
}

#[test]
fn settings_count_and_their_faults_are_shown() {
    let project =
        Project::new().file("fortival.toml", "[check]\nflags = ['-DT=interval']\nignore = ['FV3']\n");
    let mut editor = Editor::new(&project);
    editor.open("a.F90", "T :: x\nx = x*x + 1/2\nend\n");
    assert_eq!(editor.marks("a.F90"), ["integer-division: 1/2"]);
    project.write("fortival.toml", "sharpn = true");
    editor.replace("a.F90", "end", "end ");
    assert_contains(editor.diagnostics("a.F90")[0]["message"].as_str().unwrap(), "sharpn");
}

#[test]
fn it_survives_half_typed_programs() {
    let project = shapes();
    let mut editor = Editor::new(&project);
    let probe = |editor: &mut Editor, name: &str, at: usize| {
        let found = editor.diagnostics(name);
        assert!(found.iter().all(|one| one["code"].is_string()), "{found:?} in\n{}", editor.texts[name]);
        for method in ["hover", "definition", "codeAction"] {
            editor.ask_at(method, name, editor.texts[name].floor_char_boundary(at));
        }
    };
    editor.open("main.f90", "");
    for (at, letter) in MAIN.char_indices() {
        editor.splice("main.f90", at..at, &letter.to_string());
        probe(&mut editor, "main.f90", at);
    }
    assert_eq!(editor.marks("main.f90"), ["self-multiplication: x*x"]);
    editor.close("main.f90");

    let rounds = std::env::var("SERVER_ROUNDS").map_or(4, |rounds| rounds.parse().unwrap());
    for (name, text) in [sources("lint"), sources("faults"), sources("programs")].concat() {
        let mut draw = fastrand::Rng::with_seed(text.len() as u64);
        editor.open(&name, &text);
        for _ in 0..rounds {
            let text = &editor.texts[&name];
            let start = draw.usize(..=text.len());
            let [start, end] = [start, start + draw.usize(..30)].map(|at| text.floor_char_boundary(at));
            editor.splice(
                &name,
                start..end,
                draw.choice(["", "(", "%", "'", "&\n", ".", "(<", "é", "\n"]).unwrap(),
            );
            probe(&mut editor, &name, start.saturating_sub(draw.usize(..8)));
        }
        // What is kept from one edit to the next must not show.
        let mut fresh = Editor::new(&project);
        fresh.open(&name, &editor.texts[&name]);
        assert_eq!(editor.diagnostics(&name), fresh.diagnostics(&name), "{}", editor.texts[&name]);
        editor.close(&name);
    }
}

#[test]
fn a_wrong_message_ends_nothing() {
    let project = Project::new();
    let mut editor = Editor::new(&project);
    editor.server.stdin.as_mut().unwrap().write_all(b"Content-Length: 3\r\n\r\n{]}").unwrap();
    editor.tell("textDocument/didOpen", json!({ "textDocument": 1 }));
    assert_eq!(editor.ask("textDocument/hover", json!({})), Err(-32602));
    let far = json!({ "textDocument": { "uri": editor.uri("a.f90") }, "position": { "line": 99, "character": 99 } });
    assert_eq!(editor.ask("textDocument/hover", far.clone()), Ok(Value::Null));
    editor.open("a.f90", "interval x");
    editor.ask("textDocument/definition", far).unwrap();
    editor.ask("shutdown", Value::Null).unwrap();
    editor.tell("exit", Value::Null);
    assert!(editor.server.wait().unwrap().success());
    assert_eq!(Editor::new(&project).server.wait().unwrap().code(), Some(1));
}
