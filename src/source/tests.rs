use super::*;
use crate::options::MacroFlag;

fn read(name: &str, text: &str, options: &Options) -> Source {
    Source::new(Path::new(name), text.into(), options).unwrap()
}

fn statements(name: &str, text: &str) -> Vec<String> {
    let source = read(name, text, &Options::default());
    let show = |s: &Statement| {
        format!("{}{}", s.label.map_or(String::new(), |l| format!("{l}:")), decode(source.slice(s.span)))
    };
    source.statements.iter().map(show).collect()
}

#[test]
fn free_form_joins_and_splits() {
    let text = "\u{feff}a = 1; 10 b = 'x!&\r\n  ! note\r\n  &y' ! c\r\nc = 1 + & ! why\n  2";
    assert_eq!(statements("a.f90", text), ["a = 1", "10:b = 'x!y'", "c = 1 +  2"]);
}

#[test]
fn fixed_form_reads_columns_tabs_and_holleriths() {
    let text = format!(
        "C note\n   10 A = 1\n     &+ 2\n\tB = 3\n\t1+4\n{:72}SEQ00010\n   20 FORMAT(3H'!;,I2)\n",
        "      C = 5"
    );
    assert_eq!(statements("a.f", &text), ["10:A = 1+ 2", "B = 3+4", "C = 5", "20:FORMAT(3H'!;,I2)"]);
}

#[test]
fn fixed_form_pads_a_continued_string() {
    assert_eq!(statements("a.f", "      A = 'x\n     &y'"), [format!("A = 'x{:60}y'", "")]);
}

#[test]
fn macros_and_conditions_are_obeyed() {
    let text = "#define T(k) interval(k)\n#define CAT(a,b) a/**/b\n#define U T\n#if defined(A) && N > 2\n\
                U(8) :: CAT(x,1) /* gone */\n#elif 1/0\nno\n#else\nno\n#endif\nprint *, 'N', N, __LINE__\n";
    let macros = vec![MacroFlag::Define("A".into()), MacroFlag::Define("N=3".into())];
    let source = read("a.F90", text, &Options { macros, ..Options::default() });
    assert_eq!(decode(&source.text), "interval(8) :: x1 \nprint *, 'N', 3, 11\n");
    assert!(source.deferred.is_empty());
}

#[test]
fn a_span_leads_back_through_markers_and_continuations() {
    let source = read("a.f90", "# 40 \"b c.F90\"\nx = 1 + &\n   'é' // yy\n", &Options::default());
    let end = source.statements[0].span.end;
    let place = source.place(Span::new(end - 2, end));
    assert_eq!((place.file.to_str().unwrap(), place.line, place.column), ("b c.F90", 41, 11));
    assert_eq!(&place.snippet[place.range], "yy");
}

#[test]
fn runaway_macros_and_wide_encodings_are_refused() {
    let refusal = |name: &str, text: &[u8]| {
        Source::new(Path::new(name), text.to_vec(), &Options::default()).err().unwrap().message
    };
    assert!(refusal("a.F90", b"#define F(x) F(x x)\nF(1)\n").contains("expands too deeply"));
    assert!(refusal("a.f90", b"\xff\xfee\0n\0d\0").contains("UTF-16"));
}
