//! Random formats and lists, run once with intervals and once as a plain program.
//!
//! In the plain program a string of the same text stands for each formatted interval, and a COMPLEX
//! for each one in list-directed input. Everything else, and every position, must come out alike.

mod format;
#[path = "../support/mod.rs"]
mod support;

use fastrand::Rng;
use format::{Format, Item, Twin};
use support::Project;

const CASES: usize = 250;

fn seed() -> u64 {
    std::env::var("FORTIVAL_SEED").map_or(1, |seed| seed.parse().unwrap())
}

/// Each case is some lines of Fortran. Unit 10 is connected to the file `data`.
fn compare(declarations: Twin, cases: &[Twin], data: &str) {
    let project = Project::new().file("data", data);
    let [ours, theirs] = [0, 1].map(|side| {
        let mut source = format!("{}\ncharacter(400) :: lines(200), form\n", declarations[side]);
        source += "integer :: ios, n, k(20)\nreal(8) :: r(20)\nlogical :: l(20)\ncharacter(6) :: c(20)\ncomplex :: z(20)\n";
        source += "open (10, file='data', action='read')\n";
        for (number, case) in cases.iter().enumerate() {
            source += &format!("print '(A)', 'case {number}'\n{}\n", case[side]);
        }
        project.write("main.f90", source + "end\n");
        project.fortival(&["run", "main.f90", "-ffree-line-length-none", "-w"]).printed()
    });
    assert_eq!(theirs.matches("case ").count(), cases.len());
    for ((ours, theirs), case) in ours.split("case ").skip(1).zip(theirs.split("case ").skip(1)).zip(cases) {
        assert!(ours == theirs, "{}\n--- with intervals: {ours}--- plain: {theirs}", case[0]);
    }
    assert_eq!(ours, theirs);
}

fn pick<'a>(random: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[random.usize(..choices.len())]
}

fn value(random: &mut Rng, item: Item) -> Twin {
    let text = match item {
        Item::Interval(width) => {
            return ["e".into(), format!("'(<{:>inside$}>)'", "EMPTY", inside = width - 4)];
        }
        Item::Integer => format!("{}_{}", random.i32(-120..120), pick(random, &["1", "2", "4", "8"])),
        Item::Real => format!(
            "{:.6}e{}_{}",
            random.f64() * 4.0 - 2.0,
            random.i32(-3..5),
            pick(random, &["4", "8", "16"])
        ),
        Item::Logical => pick(random, &[".true.", ".false._1"]).into(),
        Item::Character => pick(random, &["'abc'", "''", "'it''s  '", "' | \"'"]).into(),
    };
    [text.clone(), text]
}

fn list(items: impl Iterator<Item = Twin>) -> Twin {
    let items: Vec<_> = items.collect();
    [0, 1].map(|side| items.iter().map(|item| item[side].as_str()).collect::<Vec<_>>().join(", "))
}

fn empty_interval() -> Twin {
    [
        "interval :: e = (<IEEE_POSITIVE_INF, IEEE_NEGATIVE_INF>), x(20)".into(),
        "character(30) :: x(20)".into(),
    ]
}

#[test]
fn formatted_output() {
    let mut random = Rng::with_seed(seed());
    let mut case = || {
        let format = Format::random(&mut random, true);
        let count = random.usize(..9);
        let items = list(format.items().take(count).map(|item| value(&mut random, item)));
        let modes = pick(&mut random, &["", "", ", decimal='comma'", ", sign='plus'", ", round='down'"]);
        let (before, unit, after) = match random.u8(..6) {
            0 => ("write (*, '(A)', advance='no') 'before'", "*, advance='no'", "print '(A)', 'after'"),
            1 => ("lines = '#'", "lines", "print '(A)', (trim(lines(n)), n = 1, count(lines /= '#'))"),
            2 => (
                "open (11, status='scratch', access='direct', form='formatted', recl=400)",
                "11, rec=1",
                "inquire (11, nextrec=n); read (11, '(A)', rec=1) lines(:n - 1); close (11); print '(A)', lines(:n - 1)",
            ),
            3 => ("", "6", ""),
            _ => ("", "*", ""),
        };
        let at_run_time = random.bool();
        [0, 1].map(|side| {
            let literal = format!("\"{}\"", format.text[side]);
            let given = if at_run_time { "form" } else { &literal };
            format!("{before}\nform = {literal}\nwrite ({unit}, fmt={given}{modes}) {}\n{after}", items[side])
        })
    };
    compare(empty_interval(), &(0..CASES).map(|_| case()).collect::<Vec<_>>(), "");
}

#[test]
fn list_directed_output() {
    let mut random = Rng::with_seed(seed());
    let mut case = || {
        let mut items: Vec<String> = Vec::new();
        for _ in 0..random.usize(1..7) {
            let item = [Item::Integer, Item::Real, Item::Logical, Item::Character][random.usize(..4)];
            let [text, _] = value(&mut random, item);
            items.push(if item == Item::Real && random.bool() { format!("({text}, 1)") } else { text });
        }
        let modes =
            pick(&mut random, &["", ", decimal='comma'", ", sign='plus'", ", delim='quote'", ", round='up'"]);
        // An empty section hands the statement to the runtime, and prints nothing.
        [", x(1:0)", ""].map(|extra| format!("write (*, *{modes}) {}{extra}", items.join(", ")))
    };
    compare(empty_interval(), &(0..CASES).map(|_| case()).collect::<Vec<_>>(), "");
}

const RESET: &str = "k = -1; r = -1; l = .false.; c = '?'; z = -1";
/// The values, and the rest of the record at which the file was left.
const REPORT: &str = "print *, sign(min(abs(ios), 2), ios)
if (ios <= 0) print '(*(G0,1X))', k(:8), r(:8), l(:8), c(:8), z(:8)
if (ios <= 0) read (10, '(A)', iostat=ios) form
if (ios == 0) print '(A)', trim(form)";

fn variable(item: Item, index: usize) -> String {
    let name = match item {
        Item::Integer => "k",
        Item::Real => "r",
        Item::Logical => "l",
        Item::Character => "c",
        Item::Interval(_) => "x",
    };
    format!("{name}({})", index + 1)
}

fn seek(record: usize) -> String {
    format!("{RESET}\nrewind (10)\ndo n = 1, {record}\nread (10, *)\nend do")
}

#[test]
fn formatted_input() {
    let mut random = Rng::with_seed(seed());
    let mut record = |number: usize| {
        let length = if number < 60 { random.usize(..60) } else { 900 };
        (0..length).map(|_| pick(&mut random, &["1", "2", "0", " "])).collect::<String>()
            + pick(&mut random, &["\n", "\r\n"])
    };
    let data: String = (0..150).map(&mut record).collect();
    let mut case = || {
        let format = Format::random(&mut random, false);
        let items =
            format.items().take(random.usize(..9)).take_while(|item| !matches!(item, Item::Interval(_)));
        let items: Vec<_> = items.enumerate().map(|(index, item)| variable(item, index)).collect();
        let has_tabs = format.text[0].contains('T');
        // A nonadvancing READ that tabs back is a documented difference, and gfortran pads no field after an X.
        let modes = pick(
            &mut random,
            &[
                "",
                ", blank='zero'",
                if has_tabs || format.text[0].contains('X') { "" } else { ", advance='no'" },
            ],
        );
        // gfortran loses count of the column past the end of a record, so tabs get the long ones.
        let seek = seek(random.usize(..40) + if has_tabs { 60 } else { 0 });
        format.text.map(|text| {
            format!("{seek}\nread (10, '{text}', iostat=ios{modes}) {}\n{REPORT}", items.join(", "))
        })
    };
    compare(empty_interval(), &(0..CASES).map(|_| case()).collect::<Vec<_>>(), &data);
}

#[test]
fn list_directed_input() {
    let (mut random, mut data) = (Rng::with_seed(seed()), String::new());
    let mut case = || {
        let (seek, mut items) = (seek(data.matches('\n').count()), Vec::new());
        while items.len() < 5 {
            let (name, texts): (_, &[_]) = match random.u8(..6) {
                0 => ("k", &["1", "-25", "+7"]),
                1 => ("r", &["1.5", "-2d3", ".5e-1", "4"]),
                2 => ("l", &["T", ".false.", "true"]),
                3 => ("c", &["abc", "'a, b/'", "\"q\"\"\"", "'two\nrecords'", "(x"]),
                4 => ("z", &["(1,2)", "( 3 ,\n 4 )"]),
                _ => ("x", &["(1,2)", "( -3 ,\n 4.5 )"]),
            };
            // gfortran misreads what follows a LOGICAL in all but the plainest cases, and a repeated null after another type.
            let (count, text) = (if name == "l" { 1 } else { random.usize(1..4) }, pick(&mut random, texts));
            data += &match (count, if items.is_empty() { random.u8(..4) } else { 1 }) {
                (1, 0) => "1*".into(),
                (1, _) => text.into(),
                (_, 0) => format!("{count}*"),
                _ => format!("{count}*{text}"),
            };
            (0..count).for_each(|_| items.push(format!("{name}({})", items.len() + 1)));
            let separators = [",", " ", "\t", " , ", " / ", "\n", ",\n", "\r\n\n ", " ", ","];
            data += pick(&mut random, &separators[..if name == "l" { 3 } else { 10 }]);
        }
        data += " 9 9\nnext record\n";
        let read =
            format!("{seek}\nx = (<0>)\nread (10, *, iostat=ios) {}, x(1:0)\n{REPORT}", items.join(", "));
        let read = format!("{read}\nprint '(*(F4.1))', x(:8)");
        [read.clone(), read.replace("(<0>)", "0")]
    };
    let cases: Vec<_> = (0..CASES / 2).map(|_| case()).collect();
    compare(["interval :: x(20)".into(), "complex(8) :: x(20)".into()], &cases, &data);
}
