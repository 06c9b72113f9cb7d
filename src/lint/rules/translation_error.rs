rule! {
    /// A fault that stops translation.
    ///
    /// These are the messages of `fortival translate`. They cannot be ignored or suppressed.
    /// Faults in statements without intervals are left to the compiler.
    ///
    /// ```fortran
    /// interval :: x
    /// real(8) :: r
    /// r = x
    /// ```
    ///
    /// Write instead:
    ///
    /// ```fortran
    /// interval :: x
    /// real(8) :: r
    /// r = mid(x)
    /// ```
    "FV001" "translation-error", default: true, None
}
