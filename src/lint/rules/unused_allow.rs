rule! {
    /// A suppression that suppresses nothing.
    ///
    /// It would hide the next real finding there. One that names no known rule is reported too.
    /// If the finding depends on cpp settings, write `allow(rule, unused-allow)`.
    ///
    /// ```fortran
    /// interval :: x
    /// x = 1.0/2  ! fortival: allow(integer-division)
    /// ```
    ///
    /// `--fix` removes it:
    ///
    /// ```fortran
    /// interval :: x
    /// x = 1.0/2
    /// ```
    "FV901" "unused-allow", default: true, None
}
