// The twins of the Fortran procedures: the same operations in the same order, on unprotected Boost intervals.
// Matrices are stored by columns, and subscripts start at 0.
#include <array>
#include <vector>

#include <boost/numeric/interval.hpp>

namespace lib = boost::numeric::interval_lib;
using Protected = boost::numeric::interval<
    double, lib::policies<lib::save_state<lib::rounded_arith_opp<double>>, lib::checking_base<double>>>;
using Interval = lib::unprotect<Protected>::type;
using Intervals = std::vector<Interval>;

struct SparseMatrix {
    int rows;
    std::vector<int> row_start, column;
    Intervals entry;
};

struct Body {
    Interval x, y, z, mass, fx, fy, fz;
};

inline void gauss_seidel(int n, const Interval *a, const Interval *b, Interval *x, int sweeps) {
    for (int sweep = 0; sweep < sweeps; sweep++)
        for (int i = 0; i < n; i++) {
            Interval rest = b[i];
            for (int j = 0; j < i; j++) rest -= a[i + n * j] * x[j];
            for (int j = i + 1; j < n; j++) rest -= a[i + n * j] * x[j];
            x[i] = rest / a[i + n * i];
        }
}

template <int n>
void tridiagonal(const Interval *below, const Interval *main, const Interval *above, const Interval *rhs, Interval *u) {
    static Interval factor[n];
    Interval pivot = main[0];
    u[0] = rhs[0] / pivot;
    for (int k = 1; k < n; k++) {
        factor[k] = above[k - 1] / pivot;
        pivot = main[k] - below[k] * factor[k];
        u[k] = (rhs[k] - below[k] * u[k - 1]) / pivot;
    }
    for (int k = n - 2; k >= 0; k--) u[k] -= factor[k + 1] * u[k + 1];
}

inline void cholesky(int n, const Interval *a, Interval *r) {
    for (int j = 0; j < n; j++)
        for (int i = 0; i <= j; i++) {
            Interval s = a[i + n * j];
            for (int k = 0; k < i; k++) s -= r[k + n * i] * r[k + n * j];
            r[i + n * j] = i == j ? sqrt(s) : s / r[i + n * i];
        }
}

inline void sparse_product(const SparseMatrix &a, const Interval *x, Interval *y) {
    for (int row = 0; row < a.rows; row++) {
        y[row] = 0.0;
        for (int k = a.row_start[row]; k < a.row_start[row + 1]; k++) y[row] += a.entry[k] * x[a.column[k]];
    }
}

inline void lu(int n, Interval *a) {
    for (int k = 0; k < n - 1; k++) {
        for (int i = k + 1; i < n; i++) a[i + n * k] /= a[k + n * k];
        for (int j = k + 1; j < n; j++) {
            Interval t = a[k + n * j];
            for (int i = k + 1; i < n; i++) a[i + n * j] -= t * a[i + n * k];
        }
    }
}

inline Interval kowalik(const Interval *dose, const Interval *rate, const std::array<Interval, 4> &x) {
    Interval error = 0.0;
    for (int i = 0; i < 11; i++) {
        Interval b = dose[i];
        error += square(rate[i] - x[0] * (square(b) + b * x[1]) / (square(b) + b * x[2] + x[3]));
    }
    return error;
}

template <int degree> void van_der_pol(Interval mu, Interval *x, Interval *y) {
    Interval squared[degree];
    for (int k = 0; k < degree; k++) {
        squared[k] = 0.0;
        for (int j = 0; j <= k; j++) squared[k] += x[j] * x[k - j];
        Interval damping = y[k];
        for (int j = 0; j <= k; j++) damping -= squared[j] * y[k - j];
        x[k + 1] = y[k] / double(k + 1);
        y[k + 1] = (mu * damping - x[k]) / double(k + 1);
    }
}

inline Interval legendre(int n, Interval x) {
    Interval previous = 1.0, current = x;
    for (int k = 1; k < n; k++) {
        Interval next = (double(2 * k + 1) * x * current - double(k) * previous) / double(k + 1);
        previous = current;
        current = next;
    }
    return current;
}

inline Interval slope(Interval x) { return (3.0 * x - 4.0) * x + 1.0; }

inline Interval hypotenuse(Interval a, Interval b) { return sqrt(square(a) + square(b)); }

inline Interval arc_length(Interval a, Interval b, int steps) {
    Interval h = (b - a) / double(steps), length = 0.0;
    for (int i = 1; i <= steps; i++) length += hypotenuse(h, h * slope(a + (i - 0.5) * h));
    return length;
}

inline void forces(std::vector<Body> &bodies, Interval softening) {
    for (auto one = bodies.begin(); one != bodies.end(); one++)
        for (auto other = one + 1; other != bodies.end(); other++) {
            Interval dx = other->x - one->x, dy = other->y - one->y, dz = other->z - one->z;
            Interval distance = sqrt(square(dx) + square(dy) + square(dz) + softening);
            Interval pull = one->mass * other->mass / (distance * distance * distance);
            one->fx += pull * dx;
            one->fy += pull * dy;
            one->fz += pull * dz;
            other->fx -= pull * dx;
            other->fy -= pull * dy;
            other->fz -= pull * dz;
        }
}

inline void diffuse(int nx, int ny, Interval diffusion, Interval *heat, Interval *next_heat, int steps) {
    for (int step = 0; step < steps; step++) {
        for (int j = 1; j < ny - 1; j++)
            for (int at = nx * j + 1; at < nx * j + nx - 1; at++)
                next_heat[at] = heat[at] + diffusion * (heat[at - 1] + heat[at + 1] + heat[at - nx] + heat[at + nx] -
                                                        4.0 * heat[at]);
        for (int j = 1; j < ny - 1; j++)
            for (int at = nx * j + 1; at < nx * j + nx - 1; at++) heat[at] = next_heat[at];
    }
}

inline void advect(int n, const double *wind, double dt, const Interval *q, Interval *moved) {
    for (int i = 1; i <= n; i++) {
        Interval gradient = wind[i - 1] > 0 ? q[i] - q[i - 1] : q[i + 1] - q[i];
        moved[i - 1] = q[i] - gradient * wind[i - 1] * dt;
    }
}

inline void roessler(const Interval *y, Interval *dy) {
    dy[0] = -y[1] - y[2];
    dy[1] = y[0] + 0.25 * y[1];
    dy[2] = 0.25 + y[2] * (y[0] - 5.75);
}

inline void runge_kutta(Interval *y, Interval h, int steps) {
    Interval k1[3], k2[3], k3[3], k4[3];
    auto stage = [y](Interval length, const Interval *k, Interval *next) {
        Interval moved[] = {y[0] + length * k[0], y[1] + length * k[1], y[2] + length * k[2]};
        roessler(moved, next);
    };
    for (int step = 0; step < steps; step++) {
        roessler(y, k1);
        stage(h / 2.0, k1, k2);
        stage(h / 2.0, k2, k3);
        stage(h, k3, k4);
        Interval sixth = h / 6.0;
        for (int i = 0; i < 3; i++) y[i] += sixth * (k1[i] + 2.0 * k2[i] + 2.0 * k3[i] + k4[i]);
    }
}
