//! `fortival plot`: its pictures are read back, and compared with points that Rust's own functions give.

mod support;

use std::collections::BTreeSet;
use std::f64::consts::PI;

use support::{FORTIVAL, Outcome, Project, assert_contains};

type Colour = [u8; 3];

const INK: Colour = [0x24, 0x29, 0x2f];
/// The band too.
const PROVED: Colour = [0x00, 0x62, 0xb0];
const PARTIAL: Colour = [0xf0, 0xa0, 0x20];
/// The mark at the frame too.
const UNDECIDED: Colour = [0xe0, 0x40, 0x10];
const REFUTED: Colour = [0xfa, 0xf0, 0xd7];
const UNDEFINED: Colour = [0xc8, 0xcb, 0xcf];
const WIDTH: usize = 97;
const HEIGHT: usize = 61;

/// With no compiler at hand.
fn plot(project: &Project, arguments: &[&str]) -> Outcome {
    Outcome::of(project.command(FORTIVAL, &["plot"]).args(arguments).env("PATH", ""), b"")
}

/// The pixels inside the frame, by column and from the bottom up.
fn picture(arguments: &[&str]) -> Vec<Vec<Colour>> {
    let project = Project::new();
    plot(&project, &[arguments, &["--size", &format!("{WIDTH}x{HEIGHT}"), "-o", "a.png"]].concat()).printed();
    let file = std::io::Cursor::new(std::fs::read(project.path("a.png")).unwrap());
    let mut reader = png::Decoder::new(file).read_info().unwrap();
    let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
    let (width, pixels) = (reader.next_frame(&mut bytes).unwrap().width as usize, bytes.as_chunks::<3>().0);
    let top_right = |at: &usize| (0..=WIDTH + 1).all(|x| pixels[at - x] == INK) && pixels[at + width] == INK;
    let corner = (WIDTH + 1..pixels.len()).find(top_right).unwrap() - WIDTH;
    (0..WIDTH).map(|x| (0..HEIGHT).map(|y| pixels[corner + x + (HEIGHT - y) * width]).collect()).collect()
}

/// Points inside one of the equal cells of a range.
fn samples([lo, hi]: [f64; 2], cell: usize, cells: usize, count: usize) -> impl Iterator<Item = f64> {
    let share = move |step: usize| 1e-6 + (1.0 - 2e-6) * step as f64 / (count - 1) as f64;
    (0..count).map(move |step| lo + (hi - lo) * (cell as f64 + share(step)) / cells as f64)
}

type Function = fn(f64) -> f64;

#[test]
fn the_band_holds_every_sampled_point_and_little_else() {
    let cases: &[(&str, [f64; 2], [f64; 2], Function)] = &[
        ("sin(1/x)", [-1.0, 1.0], [-1.1, 1.2], |x| (1.0 / x).sin()),
        ("-x**3 + 3*X*x - 3*x + 1", [0.5, 1.5], [-0.1, 0.13], |x| (1.0 - x).powi(3)),
        ("tan(x)", [-5.0, 5.0], [-4.0, 4.1], f64::tan),
        ("sqrt(1 - x**2) + log(abs(x))", [-1.5, 1.4], [-3.0, 1.0], |x| (1.0 - x * x).sqrt() + x.abs().ln()),
        ("x**x", [-1.0, 2.0], [0.0, 3.1], |x| if x < 0.0 { f64::NAN } else { x.powf(x) }),
        ("merge(sqrt(x), cos(pi*x), x > 0.5)", [-2.0, 2.0], [-2.0, 2.1], |x| {
            if x > 0.5 { x.sqrt() } else { (PI * x).cos() }
        }),
        ("(x < 0 ? 1 : 2)*modulo(x, 0.7)", [-2.0, 2.0], [-0.1, 1.5], |x| {
            x.rem_euclid(0.7) * if x < 0.0 { 1.0 } else { 2.0 }
        }),
        ("aimag(log(cmplx(-1, x)) + x)", [-3.0, 3.1], [-4.0, 4.0], |x| x.atan2(-1.0)),
        ("max(x, -x/2, 0.25)*1d-200", [-1.0, 1.0], [0.0, 1.1e-200], |x| x.max(-x / 2.0).max(0.25) * 1e-200),
    ];
    for &(text, over, [lo, hi], function) in cases {
        let columns = picture(&[
            text,
            &format!("--over=x={:e}:{:e}", over[0], over[1]),
            &format!("--range={lo:e}:{hi:e}"),
        ]);
        let mut spare = 0;
        for (index, column) in columns.iter().enumerate() {
            let mut hit = BTreeSet::new();
            for y in samples(over, index, WIDTH, 2000).map(function) {
                let row = (((y - lo) / (hi - lo) * HEIGHT as f64) as usize).min(HEIGHT - 1);
                let is_right = match y {
                    _ if y.is_nan() => !column.contains(&PROVED),
                    _ if y < lo || y > hi => column[row] == UNDECIDED,
                    _ => [PROVED, PARTIAL, UNDECIDED].contains(&column[row]),
                };
                assert!(is_right, "{text}: {y} in column {index}");
                hit.extend((!y.is_nan()).then_some(row));
            }
            let span = hit.first().zip(hit.last()).map_or(0, |(first, last)| last + 1 - first);
            spare += column.iter().filter(|pixel| **pixel == PROVED).count().saturating_sub(span);
        }
        assert!(spare < WIDTH / 2, "{text}: {spare} pixels too many");
    }
}

#[test]
fn a_spike_between_all_samples_is_drawn() {
    let columns = picture(&["exp(-1e24*(x - 0.3)**2)", "--over", "x=0:1"]);
    for (index, column) in columns.iter().enumerate() {
        let height = column.iter().filter(|pixel| **pixel == PROVED).count();
        assert_eq!(height > HEIGHT * 9 / 10, index == WIDTH * 3 / 10, "{index}");
    }
}

/// `None` where it is undefined.
type Relation = fn(f64, f64) -> Option<bool>;

#[test]
fn a_decided_pixel_is_right_at_every_sampled_point() {
    let cases: &[(&str, Relation)] = &[
        ("x**2 + y**2 < 1 .and. y > x", |x, y| Some(x * x + y * y < 1.0 && y > x)),
        ("sin(3*x*y) .ge. x*y - y .neqv. x <= 0.1", |x, y| {
            Some(((3.0 * x * y).sin() >= x * y - y) != (x <= 0.1))
        }),
        (".not. sqrt(x) > y", |x, y| (x >= 0.0).then(|| x.sqrt() <= y)),
        ("log(x) < y .or. y > 1", |x, y| if y > 1.0 { Some(true) } else { (x > 0.0).then(|| x.ln() < y) }),
        ("asin(y) < x .and. x < 0", |x, y| {
            if x < 0.0 { (y.abs() <= 1.0).then(|| y.asin() < x) } else { Some(false) }
        }),
        ("x > 0 .eqv. acosh(y) > 0.5", |x, y| (y >= 1.0).then(|| (x > 0.0) == (y.acosh() > 0.5))),
        ("abs(cmplx(x, y)**2 - 1) < 1", |x, y| Some((x * x - y * y - 1.0).hypot(2.0 * x * y) < 1.0)),
        ("max(x, y, 0) == 0", |x, y| Some(x <= 0.0 && y <= 0.0)),
        ("aint(x) /= anint(y)", |x, y| Some(x.trunc() != y.round())),
    ];
    for &(text, relation) in cases {
        let columns = picture(&[text, "--over=x=-2:2.2", "--over=Y=-1.4:1.9"]);
        for (across, up) in (0..WIDTH).flat_map(|across| (0..HEIGHT).map(move |up| (across, up))) {
            let claim = match columns[across][up] {
                UNDECIDED => continue,
                UNDEFINED => None,
                pixel => Some([REFUTED, PROVED].iter().position(|one| *one == pixel).unwrap() == 1),
            };
            for x in samples([-2.0, 2.2], across, WIDTH, 4) {
                let mut ys = samples([-1.4, 1.9], up, HEIGHT, 4);
                assert!(ys.all(|y| relation(x, y) == claim), "{text} in pixel {across}, {up}");
            }
        }
        let undecided = columns.iter().flatten().filter(|pixel| **pixel == UNDECIDED).count();
        assert!(undecided < WIDTH * HEIGHT / 8, "{text}: {undecided} undecided");
    }
}

#[test]
fn one_bad_point_stops_a_proof() {
    for (text, summary) in [
        ("x**2 + 1e-30 > 0", "\nproved everywhere"),
        ("x*x - x + 0.2501 > 0", "\nproved everywhere"),
        ("(x - 0.3)**2 > 1e-40", "undecided on"),
        ("abs(1/(x - 0.3)) >= 0", "undecided on"),
        ("abs(x - 0.3)**(-2) >= 0", "undecided on"),
        ("sqrt((x - 0.3)**2 - 1e-30) >= 0", "undecided on"),
        ("x*(<-1,1>) < 0.9", "undecided on"),
        ("x > sqrt(-1.0)", "\nundefined everywhere"),
    ] {
        assert_contains(&plot(&Project::new(), &[text, "--over=x=-1:1"]).printed(), summary);
    }
}

#[test]
fn the_svg_has_the_pixels_of_the_png_and_the_users_text() {
    let arguments = ["sin(4*x*y) < x .and. sqrt(y + 1) > (<0>)", "--over=x=-2:2", "--over=y=-2:2"];
    let project = Project::new();
    plot(&project, &[&arguments[..], &["--size", &format!("{WIDTH}x{HEIGHT}"), "-o", "a.SVG"]].concat())
        .printed();
    let (svg, pixels) = (project.read("a.SVG"), picture(&arguments).concat());
    assert_contains(&svg, "sin(4*x*y) &lt; x .and. sqrt(y + 1) &gt; (&lt;0&gt;)");
    for colour @ [r, g, b] in [PROVED, REFUTED, UNDECIDED, UNDEFINED] {
        let area = |rest: &str| {
            let numbers = rest.split('"').next().unwrap().split([' ', ',']).filter_map(|n| n.parse().ok());
            let numbers: Vec<i64> = numbers.collect();
            let corners = numbers.as_chunks::<2>().0;
            let sides = corners.iter().zip(corners.iter().cycle().skip(1));
            sides.map(|(from, to)| (to[0] - from[0]) * from[1]).sum::<i64>() as usize
        };
        let drawn: usize =
            svg.split(&format!("fill=\"#{r:02X}{g:02X}{b:02X}\" points=\"")).skip(1).map(area).sum();
        assert!(drawn > 0);
        assert_eq!(drawn, pixels.iter().filter(|pixel| **pixel == colour).count());
    }
}

#[test]
fn extreme_values_are_drawn() {
    for (text, over, summary) in [
        ("1", "x=0:1", "(<1.0,1.0>)"),
        ("0*x", "x=0:1e-280", "(<0.0,0.0>)"),
        ("exp(x)", "x=0:1000", "(<1.0,+Inf>)"),
        ("1/(x - x)", "x=0:1", "(<-Inf,+Inf>)"),
        ("x*1e308", "x=-1:1", "E+308>)"),
        ("x*1e-320", "x=0:1", "(<0.0,1.0"),
        ("log(x)", "x=-2:-1", "no point has a value"),
        ("pi", "pi=1:1.00000000001", "(<1.0,1.00000000001"),
    ] {
        let (project, arguments) = (Project::new(), [text, "--over", over, "--size=9x4"]);
        assert_contains(&plot(&project, &arguments).printed(), summary);
        plot(&project, &[&arguments[..], &["-o", "a.png"]].concat()).printed();
    }
}

#[test]
fn what_cannot_be_drawn_is_refused() {
    let project = Project::new();
    for (text, message) in [
        ("sin(x, 1)", "these are not the arguments of SIN\n  ┌─ expression:1:1\n  │\n1 │ sin(x, 1)\n"),
        ("x^2", "X**2"),
        ("x²", "1 │ x²\n"),
        ("x! + 1", "factorial"),
        ("x; x = 2", "cannot stand in an expression"),
        (" ", "cannot be read"),
        ("x*z", "--over z=LOW:HIGH"),
        ("ln(x)", "write LOG"),
        ("floor(x)", "AINT"),
        ("x - mid(x)", "as a set"),
        ("x .ch. 1", "as a set"),
        ("x .plt. 1", "as a set"),
        ("merge(1, 3, x > 0)/2*x", "cannot be plotted"),
        ("x > 0 .and. 0.1 + 0.2 > 0.3", "proves nothing"),
    ] {
        assert_contains(&plot(&project, &[text, "--over=x=0:1", "-o", "a.svg"]).failure(1), message);
    }
    for (arguments, message) in [
        ("x --over x=1:0", "from a lower number"),
        ("x --over x=0:1/2", "INTEGER arithmetic"),
        ("x --over x=0:1e999", "too wide"),
        ("x --over x=1:1.00000000000001", "too narrow"),
        ("x --over x=0,1", "colon"),
        ("x --over 0:1", "Fortran name"),
        ("x --over x=0:1 --over X=0:1", "different"),
        ("x*y --over x=0:1 --over y=0:1", "give a relation"),
        ("x>0 --over x=0:1 --range 0:1", "no values"),
        ("x --over x=0:1 --size 0x0", "from 4"),
        ("x --over x=0:1 -o a.pdf", ".svg or .png"),
        ("x --over x=0:1 --size 4x4 -o absent/a.svg", "cannot write"),
    ] {
        assert_contains(&plot(&project, &Vec::from_iter(arguments.split(' '))).failure(2), message);
    }
    assert!(project.names("").is_empty());
}

#[test]
fn the_picture_in_the_readme_is_what_its_command_draws() {
    let command = include_str!("../README.md").lines().find(|line| line.ends_with("-o spike.svg")).unwrap();
    let project = Project::new();
    project.shell(&command[2..]).printed();
    assert!(
        project.read("spike.svg") == include_str!("../docs/spike.svg"),
        "run it again in docs/: {command}"
    );
}
