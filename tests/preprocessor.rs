//! The built-in preprocessor against each compiler's own. A source and its translation must be the same
//! statements once the compiler has preprocessed them.

mod support;

use fastrand::Rng;
use support::{FORTIVAL, Outcome, Project, assert_contains};

const MACROS: &str = r#"#define N 3
#define W 8
#define WP 4
#define NOTHING
#define AND or
#define F(x) (x+1)
#define ALIAS F
#define PAIR(a,b) g(a, b)
#define CAT(a,b) a##b
#define WIDE(a, b) a ## b ## _z
#define OLD(a,b) a/**/b
#define GLUED x ## y
#define S(x) #x
#define XS(x) S(x)
#define SECOND(a,b) a // # b
#define Q(x) 'x' // "x"
#define V(a,...) g(a,__VA_ARGS__)
#define OPT(a,...) g(a __VA_OPT__(,) __VA_ARGS__)
#define NONE() 7
#define SELF SELF + 1
#define KIND(x) 1.0_x + x.5 + 2x
"#;

/// `None` where it is not installed.
fn flang() -> Option<String> {
    let names = std::env::var("FORTIVAL_FC")
        .into_iter()
        .chain(["flang-new-19", "flang-new", "flang"].map(String::from));
    let runs = |name: &String| std::process::Command::new(name).arg("--version").output().is_ok();
    let found = names.filter(|name| name.contains("flang")).find(runs);
    found.is_none().then(|| eprintln!("skipped: there is no flang"));
    found
}

fn fortival(project: &Project, compiler: &str, arguments: &[&str]) -> Outcome {
    Outcome::of(project.command(FORTIVAL, arguments).env("FORTIVAL_FC", compiler), b"")
}

/// Without blanks, except in strings and between words.
fn squeezed(line: &str) -> String {
    let (mut out, mut quote, mut gap) = (String::new(), None, false);
    for letter in line.chars() {
        if letter == ' ' && quote.is_none() {
            gap = true;
            continue;
        }
        if std::mem::take(&mut gap) && letter.is_alphanumeric() && out.ends_with(char::is_alphanumeric) {
            out.push(' ');
        }
        quote = if quote == Some(letter) { None } else { quote.or("'\"".contains(letter).then_some(letter)) };
        out.push(letter);
    }
    out
}

#[track_caller]
fn agrees(compiler: &str, suffix: &str, text: &str, flags: &[&str]) {
    let (source, output) = (format!("a.{suffix}"), format!("out.{}", suffix.to_lowercase()));
    let project =
        Project::new().file(&source, format!("      interval :: x0\n      first = 0\n{text}\n      end\n"));
    fortival(&project, compiler, &[&["translate", &source, "-o", &output], flags].concat()).printed();
    let statements = |file: &str, flags: &[&str]| {
        let own: &[&str] =
            if compiler == "gfortran" { &["-cpp"] } else { &["-w", "-Xflang", "-fno-reformat"] };
        let printed =
            Outcome::of(&mut project.command(compiler, &[&["-E", "-P", file], own, flags].concat()), b"")
                .printed();
        let lines = printed.lines().map(squeezed).filter(|line| !line.is_empty());
        Vec::from_iter(lines.skip_while(|line| line != "first=0"))
    };
    let features = Vec::from_iter(flags.iter().copied().filter(|flag| flag.starts_with("-f")));
    let (expected, found) = (statements(&source, flags), statements(&output, &features));
    assert!(expected.len() > 2);
    let differences =
        Vec::from_iter(expected.iter().zip(&found).filter(|(expected, found)| expected != found));
    assert!(differences.is_empty() && expected.len() == found.len(), "{differences:#?}");
}

#[test]
fn flang_pastes_quotes_and_leaves_strings_alone() {
    let Some(flang) = flang() else { return };
    let text = r#"
a = CAT(x,N) + CAT(W,P) + CAT(,z)  + CAT(1,.5) + WIDE( p , q ) + OLD(p,q) + GLUED
a = S(a  +  "b\n" 'c') // XS(N) // S( N ) // S() // S(f( 1 , 2 )) // SECOND(u,  v) // Q(z)
a = V(1,2,3) + V(1,) + V(N,N) + OPT(1) + OPT(1,2) + NONE() + PAIR(1) + F([1,2])
a = SELF + F(F(1)) + F(SELF) + ALIAS(2) + F + F (3) + n + F(N)N
a = 1.0_WP + 1_WP + 2N + 1E+N + KIND(5) + z'N' + a$N + a%N + (b .AND. c) + 1.AND.c
a = 'a\' // N // 'N' ! it's N /* no comment
a = N /* a comment */ + N /* of two
  lines */ + N
a = 1 ! no continuation \
a = 1 + \
 N
10 format (3HN N, N(i3), 1/*(i3))
   #DEFINE Indented 4
#define REMARK 5 ! five
a = Indented + REMARK + 1
a = __LINE__ + __FILE__ + __flang__ + __flang_major__ + __GFORTRAN__ + __x86_64__
!$ a = N
!$omp parallel num_threads(N)
"#;
    agrees(&flang, "F90", &[MACROS, text].concat(), &["-fopenmp"]);
}

#[test]
fn flang_joins_lines_before_it_expands() {
    let Some(flang) = flang() else { return };
    let text = r"
a = F(1 + & ! a comment
  ! and another
  & 2) + N
a = F &
  (2) + F(1 +
  2) + ALIAS&
  &(3)
a = N&
&N + W&
&P + a&
&N&
&b + 1.0_&
&W
a = 'abc N &
  &N def' // N // S(a &
  & b)
a = N + & /* a comment */
  N + __LINE__ + &
  __LINE__
a = N + &
#ifdef N
  W + &
#else
  WP + &
#endif
  N
#define MORE &
a = 1 + MORE
  2
";
    agrees(&flang, "F90", &[MACROS, text].concat(), &[]);
}

#[test]
fn flang_cuts_fixed_form_before_it_expands() {
    let Some(flang) = flang() else { return };
    let text = format!(
        "#define C 5\n#define NOTE *\nC     it's N\nNOTE  a = N\nN     continue\n{:<71}N+N\n{:<71}N\n\
         \x20     a = F(1 +\n     N 2) + W\n     &P\n     #+ N\n   #define I 4\n\
         \x20     a = CAT(W,P) // 'a N\n     &N' // N // S(a  b) ! N\n\ta = N\n\t1+N\n\
         \x20  10 a = N N + F (1)\nc$    a = N\n      a = SECOND(I, 2 + 3) // S( a )",
        "      a = NOTHING 1 +", "      a = SELF +"
    );
    agrees(&flang, "F", &[MACROS, &text].concat(), &["-fopenmp"]);
}

#[test]
fn flang_takes_the_first_definition_on_the_command_line_whole() {
    let Some(flang) = flang() else { return };
    let flags = ["-DSUM=a+M", "-DM=2", "-DM=3", "-DNAME=M", "-DEMPTY=", "-DGONE", "-UGONE"];
    agrees(&flang, "F90", "a = SUM + M + NAME + GONE EMPTY\n#if M == 2\na = 2\n#endif", &flags);
}

fn expression(rng: &mut Rng, depth: u32) -> String {
    let leaves = ["N", "W", "P", "x", "2", "1.5_W", "'N'", "NOTHING y", "GLUED", "NONE()", "SELF"];
    let forms = [
        "F(@)",
        "ALIAS (@)",
        "PAIR(@,@)",
        "PAIR( @ , @ )",
        "CAT(a,b)*@",
        "CAT(W, P)*@",
        "S(@)",
        "XS(@)",
        "V(@, @)",
        "OPT(@)",
        "OPT(@,@)",
        "@ + @",
        "(@)",
        "Q(@)",
        "SECOND(@, @)",
    ];
    if depth == 0 {
        return rng.choice(leaves).unwrap().into();
    }
    let mut parts = rng.choice(forms).unwrap().split('@');
    let first = parts.next().unwrap().to_owned();
    parts.fold(first, |text, part| {
        let depth = rng.u32(..depth);
        text + &expression(rng, depth) + part
    })
}

#[test]
fn flang_agrees_on_random_calls() {
    let Some(flang) = flang() else { return };
    let mut rng = Rng::with_seed(1);
    let line = |_| {
        let joint = rng.choice([", ", ", &\n  ", ", & ! N\n  &"]).unwrap();
        format!("a = {}\n", expression(&mut rng, 3).replace(", ", joint))
    };
    agrees(&flang, "F90", &[MACROS.into(), String::from_iter((0..400).map(line))].concat(), &[]);
}

fn conditions(operators: &[&str]) -> String {
    let mut rng = Rng::with_seed(2);
    let operands = [
        "0",
        "1",
        "2",
        "7",
        "N",
        "-3",
        "!W",
        "UNSET",
        "defined(N)",
        "defined UNSET",
        "(1 < 2)",
        "010",
        "0x1F",
    ];
    let condition = |number| {
        let mut text = rng.choice(operands).unwrap().to_owned();
        for _ in 0..rng.u32(1..4) {
            text += &format!(" {} {}", rng.choice(operators).unwrap(), rng.choice(operands).unwrap());
        }
        format!("#if {text}\na = {number}\n#endif\n#if ({text}) > 1\nb = {number}\n#endif\n")
    };
    String::from_iter((0..400).map(condition))
}

const OPERATORS: [&str; 14] = ["-", "+", "*", "&", "|", "^", "&&", "||", "==", "!=", "<", "<=", ">", ">="];

#[test]
fn each_compiler_has_its_own_conditions() {
    agrees("gfortran", "F90", &["#define N 3\n#define W 8\n", &conditions(&OPERATORS)].concat(), &[]);
    let Some(flang) = flang() else { return };
    // flang takes many a subtraction for an overflow.
    let operators = [&OPERATORS[1..], &[".and.", ".OR.", ".eqv.", ".neqv.", ".lt.", "/="]].concat();
    let more = "#if (.NOT. 0) .and. 2**3 == 8 ! so\nc = 1\n#endif\n#if 8/4/2 == 4 && 8 - 4 - 2 == 6 && DEFINED(N)\nc = 2\n#endif";
    agrees(&flang, "F90", &[MACROS, &conditions(&operators), more].concat(), &[]);
}

#[test]
fn gfortran_keeps_its_traditional_rules() {
    let text = "#define N 3\n#define WP 8\n#define OLD(a,b) a/**/b\n#define Q(x) 'x' // \"x\"\n#define F(x) (x+1)\n\
                a = OLD(p,q) // Q(z) // 'N' + 1.0_WP + F(F(N)) + __GFORTRAN__\na = F(1 +\n2)";
    agrees("gfortran", "F90", text, &[]);
}

#[test]
fn what_flang_would_not_do_as_written_is_refused() {
    let Some(flang) = flang() else { return };
    for (name, text, message) in [
        ("a.F90", "#if 1\n#else 2\n#endif", "flang ignores a #else"),
        ("a.F90", "#undef N W", "flang ignores a #undef"),
        ("a.F90", "a = F(1", "never end"),
        ("a.F90", "a = F(1 + &\n#include \"b.h\"\n)", "an #include splits"),
        ("a.F", "      a = F\n     &(1)", "the end of a line splits"),
        ("a.F", &format!("{:<71}W\n     &P", "      a ="), "the end of a line splits"),
    ] {
        let project = Project::new().file(name, format!("{MACROS}      interval :: x\n{text}\n      end\n"));
        assert_contains(&fortival(&project, &flang, &["translate", name]).failure(1), message);
    }
}

#[test]
fn flang_obeys_directives_in_every_file() {
    let Some(flang) = flang() else { return };
    let text = "#define N 3\n#ifdef GIVEN\na = 1\n#endif\n#ifdef __flang__\na = 2\n#endif\na = N + GIVEN";
    for suffix in ["f90", "F90"] {
        for flag in ["-DOTHER", "-cpp", "-nocpp"] {
            agrees(&flang, suffix, text, &["-DGIVEN=5", flag]);
        }
    }
    let project = Project::new()
        .file("a.f90", "#define R 0.1\ninterval :: x\ninclude 'sub/b.inc'\nprint '(VF20.17)', x, y\nend\n")
        .file("sub/b.inc", "#define NUMBER interval\ninclude 'c.inc'\nx = R\n")
        .file("sub/c.inc", "NUMBER, parameter :: y = R\n")
        .file("c.inc", "interval, parameter :: y = 7\n")
        .file("plain.f90", "#define R 0.1\nprint *, R /* a tenth */\nend\n");
    let tenth = "(< 0.09999999999999999, 0.10000000000000001>)\n";
    assert_eq!(fortival(&project, &flang, &["run", "a.f90"]).printed(), tenth.repeat(2));
    assert_eq!(fortival(&project, &flang, &["translate", "plain.f90"]).printed(), project.read("plain.f90"));
}

#[test]
fn a_program_runs_under_flang_with_its_macros() {
    let Some(flang) = flang() else { return };
    let program = "#define CAT(a,b) a##b\n#define SHOW(x) print '(a, a, VF5.1)', #x, ' x ', x\n\
                   interval :: CAT(box,1)\nCAT(box,1) = (<1, 2>)\nSHOW(2*box1)\nend\n";
    let printed = fortival(&Project::new().file("a.F90", program), &flang, &["run", "a.F90"]).printed();
    assert_eq!(printed, "2*box1 x (<  2.0,  4.0>)\n");
}
