//! What can be asked for.

/// The value is the number of doubles in an element.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub enum Field {
    Real = 1,
    Complex = 2,
}

/// A triangle of a square matrix that holds an LU factorisation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub enum Triangle {
    /// With ones on its diagonal.
    LowerTransposed,
    Upper,
    UpperTransposed,
}

/// A matrix is a slice of finite doubles, by columns, and `n` is the order of a square one.
#[repr(C)]
pub enum Job<'a> {
    /// Overwrites `a` with L and U. Their product has the rows of `a` in the order that the first half
    /// of `order` gets. Its second half is room to work in.
    Lu { field: Field, n: usize, a: &'a mut [f64], order: &'a mut [usize] },
    /// Multiplies `columns` by the inverse of a triangle of `a`. The first `skipped` rows and columns
    /// of the triangle, and those rows of `columns`, take no part.
    Divide {
        field: Field,
        n: usize,
        a: &'a [f64],
        triangle: Triangle,
        skipped: usize,
        columns: &'a mut [f64],
    },
    /// Overwrites the upper triangle of a real symmetric `a` with U, where `a` is U'U.
    Cholesky { n: usize, a: &'a mut [f64] },
    /// Overwrites the upper triangle of a real `a`, which is not wider than high, with the R of its QR factorisation.
    Qr { rows: usize, columns: usize, a: &'a mut [f64] },
    /// The eigenvalues and eigenvectors of a real symmetric `a`, or of any complex one.
    Eigen { field: Field, a: &'a [f64], values: &'a mut [f64], vectors: &'a mut [f64] },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub enum Outcome {
    /// The result may still hold a NaN or an infinity.
    Done,
    BrokeDown,
    OutOfMemory,
}
