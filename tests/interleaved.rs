//! Arrays whose elements lie between other data give what a plain array gives, wherever they stand.

mod support;

const MODULE: &str = "\
module arrays
  integer, parameter :: n = 80
  type base
    real(8) :: d
    interval :: v
  end type
  type, extends(base) :: child
    real(8) :: more(3)
  end type
  type holder
    interval, pointer :: p(:)
  end type
  type(base), target :: t(n)
  type(child), target :: e(n)
  type(base), allocatable :: grown(:)
  class(base), allocatable :: c(:)
  type(base), pointer :: parents(:)
  type(holder) :: h
  interval, pointer :: p(:)
  interval :: x(n), y(n), w(n), expected(n)
  real(8), pointer :: reals(:)
  character(4000) :: line
contains
  subroutine reset()
    if (.not. allocated(c)) allocate (child :: c(n))
    do i = 1, n
      x(i) = i*i; y(i) = i + 7; t(i) = base(i, x(i)); e(i)%v = x(i); c(i)%v = x(i)
    end do
    grown = t; p => t%v; h%p => t%v; parents => e%base; reals => t%d; w = 0
  end subroutine
end module
use arrays
call reset()
w(3:70) = reals(3:70)*y(3:70)
if (w(9) /= 144) print *, 'reals'
t(3:9)%v = p(1:7)
if (t(9)%v /= 49) print *, 'overlap'
call reset()
where (y(3:9) > 0) p(3:9) = merge(t(1:7)%v, y(:7), .true.)
if (t(9)%v /= 49) print *, 'masked overlap'
call reset()
k = 1
t(3:9)%v = p(1:7)**k
if (t(9)%v /= 49) print *, 'overlap in a power'
call reset()
associate (a => t%v)
  a(3:9) = t(1:7)%v
end associate
if (t(9)%v /= 49) print *, 'overlap by association'
";

/// The array, with `#` for its subscripts, and the construct that names it.
const ARRAYS: &[(&str, &str)] = &[
    ("t#%v", ""),
    ("grown#%v", ""),
    ("c#%v", ""),
    ("e#%base%v", ""),
    ("parents#%v", ""),
    ("p#", ""),
    ("h%p#", ""),
    ("a#", "a => t%v"),
    ("a#%v", "a => t"),
];

/// `@` is the whole array, `$` a section and `?` an element.
const USES: &[&str] = &[
    "w = @*2",
    "w(3:70) = $*2",
    "@ = y*2; w = [(?, i = 1, n)]",
    "$ = y(3:70)*2; w = [(?, i = 1, n)]",
    "$ = cshift(y(3:70), 1); w = [(?, i = 1, n)]",
    "@ = sum(spread(y, 2, 2), 2); w = [(?, i = 1, n)]",
    "$ = matmul(y(:2), spread(y(3:70), 1, 2)); w = [(?, i = 1, n)]",
    "do i = 3, 70; w(i) = ?*2; end do",
    "do i = 3, 70; ? = y(i)*2; end do; w = [(?, i = 1, n)]",
    "w(:4) = [sum(@), sum($, 1), dot_product(@, y), dot_product($, y(3:70))]",
    "w(:2) = matmul(@, spread(y, 2, 2))",
    "w = cshift(@, 1) + eoshift(@, 1) + reshape(@, [n]) + transfer(@, y) + sum(spread(@, 2, 2), 2)",
    "write (line, *) $; read (line, *) w(3:70)",
    "write (line, *) y; read (line, *) $; w = [(?, i = 1, n)]",
];

#[test]
fn they_act_as_plain_arrays_do() {
    let mut program = MODULE.to_owned();
    for (array, association) in ARRAYS {
        for statement in USES {
            let with = |array: &str| {
                let parts = [("@", ""), ("$", "(3:70)"), ("?", "(i)")];
                let fill = |text: String, (mark, part)| text.replace(mark, &array.replace('#', part));
                parts.into_iter().fold(statement.to_string(), fill)
            };
            let tried = match *association {
                "" => with(array),
                _ => format!("associate ({association})\n{}\nend associate", with(array)),
            };
            program += &format!(
                "call reset()\n{}\nexpected = w\ncall reset()\n{tried}\n\
                 if (any(w .sne. expected)) print *, '{array}: {statement:.50}'\n",
                with("x#")
            );
        }
    }
    program += "print '(a)', 'done'\nend\n";
    assert_eq!(support::run_with(&program, &["-ffree-line-length-none"]), "done\n");
}
