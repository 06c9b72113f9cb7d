use std::path::Path;

use super::ast::{ExprKind, StatementKind as S};
use super::*;
use crate::options::Options;

fn parsed(name: &str, text: &str) -> (Source, Vec<Statement>) {
    let source = Source::new(Path::new(name), text.into(), &Options::default()).unwrap();
    let statements = parse(&source).statements;
    (source, statements)
}

fn bracketed(source: &Source, expr: &Expr) -> String {
    match &expr.kind {
        ExprKind::Unary(u) => format!("({}{})", u.operator.spelling(), bracketed(source, &u.operand)),
        ExprKind::Binary(b) => format!(
            "({}{}{})",
            bracketed(source, &b.left),
            b.operator.spelling(),
            bracketed(source, &b.right)
        ),
        _ => source.excerpt(expr.span),
    }
}

#[test]
fn operators_bind_as_the_table_says() {
    for (text, expected) in [
        ("z + x .is. y * 2", "(z+((x.is.y)*2))"),
        ("z .ch. x + y", "((z.ch.x)+y)"),
        ("-x .is. y ** -2 ** b", "(-(x.is.(y**(-(2**b)))))"),
        ("3.CH.4 .sb. y .and. .not. 0.IN.z", "(((3.ch.4).sb.y).and.(.not.(0.in.z)))"),
        ("a.and.is.le.4", "(a.and.(is<=4))"),
        ("1.e5 .mine. .in. a ** 2 .or. 1.e.2", "((1.e5.mine.(((.in.a)**2).or.1)).e.2)"),
        ("(<-1, 2.>)_4 < (< 3 >)", "((<-1, 2.>)_4<(< 3 >))"),
    ] {
        let (source, statements) = parsed("a.f90", &format!("r = {text}"));
        let S::Assignment(sides) = &statements[0].kind else { panic!("{text}: {:?}", statements[0]) };
        assert_eq!(bracketed(&source, &sides.1), expected);
    }
}

#[test]
fn no_word_is_reserved() {
    let text = [
        "IF (I) = 1",
        "DO 10 I = 1.5",
        "INTERVAL S = 2",
        "FORMAT(3) = 4",
        "DO 10 E1 = 1,5",
        "REAL*8 D1",
        "REAL FUNCTION A(N)",
    ];
    let (_, statements) = parsed("a.f", &text.map(|line| format!("      {line}\n")).concat());
    let kinds: Vec<_> = statements.iter().map(|statement| &statement.kind).collect();
    assert!(kinds[..4].iter().all(|kind| matches!(kind, S::Assignment(_))), "{kinds:?}");
    assert!(matches!(kinds[4..], [S::Do(Some(10), _), S::Declaration(_), S::Declaration(_)]), "{kinds:?}");
}

#[test]
fn every_statement_form_parses_in_both_source_forms() {
    let free = include_str!("statements.txt");
    let fixed: String = free.lines().map(|line| format!("      {line}\n")).collect();
    for (name, text) in [("a.f90", free), ("a.f", &fixed)] {
        let (source, statements) = parsed(name, text);
        assert_eq!(statements.len(), free.lines().count());
        for statement in statements {
            assert!(!matches!(statement.kind, S::Unknown(_)), "{name}: {}", source.excerpt(statement.span));
        }
    }
}

#[test]
fn a_tree_too_deep_to_walk_is_never_built() {
    for text in
        [format!("x = {}1{}", "(".repeat(2000), ")".repeat(2000)), format!("x = 1{}", "+1".repeat(20_000))]
    {
        let (_, statements) = parsed("a.f90", &text);
        assert!(matches!(&statements[0].kind, S::Unknown(unparsed) if unparsed.reason == Reason::TooDeep));
    }
}

#[test]
fn a_parse_after_an_edit_is_that_of_the_new_text() {
    let more = "x(1:n:2)%y[2] = -(<1, -2.5>)_dp .is. f(a=(1, 2), b=[1, 2])\nif (.not. a .in. b) call p%q(*3, 'text')\n\
                x = 1 .ch. 2\nx = [interval :: (i, i=1, 2)]\nx = (a ? b : c)\n";
    let pool = Vec::from_iter(include_str!("statements.txt").lines().chain(more.lines().cycle().take(100)));
    let mut random = fastrand::Rng::with_seed(1);
    for round in 0..200 {
        let (name, indent) = [("a.f90", ""), ("a.f", "      ")][round % 2];
        let mut lines = Vec::from_iter((0..30).map(|_| pool[random.usize(..pool.len())]));
        let read = |lines: &[&str]| {
            parsed(name, &String::from_iter(lines.iter().map(|line| format!("{indent}{line}\n")))).0
        };
        let (earlier, at) = (read(&lines), random.usize(..28));
        let new = Vec::from_iter((0..random.usize(..3)).map(|_| pool[random.usize(..pool.len())]));
        lines.splice(at..at + random.usize(..3), new);
        let source = read(&lines);
        let [again, anew] = [parse_again(&source, &earlier, parse(&earlier)), parse(&source)]
            .map(|syntax| (syntax.statements, syntax.new_operators, syntax.mentions_intervals));
        assert_eq!(again, anew, "{lines:#?}");
    }
}
