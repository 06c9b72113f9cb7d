// The twin of main.f90. The rounding mode is set once, outside each loop.
#include <algorithm>
#include <chrono>
#include <cinttypes>
#include <cstdio>
#include <cstring>
#include <map>
#include <string>

#include "twins.hpp"

constexpr int n = 8192, order = 64, rounds = 25;
static Intervals x(4 * n), p(n), dominant(n), w, matrix, factor, heat, next_heat;
static std::vector<double> wind(n);
static SparseMatrix sparse;
static std::vector<Body> bodies(100);

static double uniform() {
    static int64_t seed = 20011;
    seed = 16807 * seed % 2147483647;
    return seed * 0x1p-31;
}

static void draw(Intervals &values, int least, int range) {
    for (Interval &value : values) {
        double lower = least + range * uniform();
        value = Interval(lower, lower + 0x1p-40);
    }
}

static void draw_data() {
    draw(x, -1, 2);
    draw(p, 1, 1);
    draw(dominant, 4, 1);
    for (int i = 0; i < n; i++) wind[i] = x[n + i].lower();
    matrix.assign(x.begin(), x.begin() + order * order);
    // These sums are exact.
    for (int i = 0; i < order; i++) matrix[i + order * i] = p[i] + double(order);
    sparse = {n / 2, {0}, {}, x};
    for (int i = 0; i < sparse.rows; i++) {
        for (int count = 3 + int(9 * uniform()); count > 0; count--) sparse.column.push_back(int(n * uniform()));
        sparse.row_start.push_back(sparse.column.size());
    }
}

static void reset() {
    w.assign(n, 0.0);
    factor = matrix;
    heat.assign(x.begin(), x.begin() + order * order);
    next_heat = heat;
    for (size_t i = 0; i < bodies.size(); i++) bodies[i] = {x[3 * i], x[3 * i + 1], x[3 * i + 2], p[i], 0.0, 0.0, 0.0};
}

// Everything that a loop calls is inlined into it.
#define LOOP(name, ...) {#name, []() __attribute__((flatten)) { __VA_ARGS__; }}

static const std::map<std::string, void (*)()> loops = {
    LOOP(kowalik, for (int i = 0; i < 1000; i++)
                      w[i] = kowalik(&p[0], &x[0], {x[2 * i], x[2 * i + 1], p[2 * i], p[2 * i + 1]})),
    LOOP(van_der_pol, for (int i = 0; i < 100; i++) {
        w[50 * i] = x[2 * i];
        w[50 * i + 25] = x[2 * i + 1];
        van_der_pol<24>(p[i], &w[50 * i], &w[50 * i + 25]);
    }),
    LOOP(gauss_seidel, gauss_seidel(order, &matrix[0], &x[n], &w[0], 12)),
    LOOP(forces, forces(bodies, p[0] / 64.0)),
    LOOP(tridiagonal, tridiagonal<n>(&x[0], &dominant[0], &x[n], &x[2 * n], &w[0])),
    LOOP(lu, lu(order, &factor[0])),
    LOOP(cholesky, cholesky(order, &matrix[0], &factor[0])),
    LOOP(diffuse, diffuse(order, order, p[0] / 16.0, &heat[0], &next_heat[0], 4)),
    LOOP(sparse_product, sparse_product(sparse, &x[0], &w[0])),
    LOOP(legendre, for (int i = 0; i < 600; i++) w[i] = legendre(20, x[i])),
    LOOP(arc_length, for (int i = 0; i < 100; i++) w[i] = arc_length(x[i], p[i], 100)),
    LOOP(runge_kutta, for (int i = 0; i < 40; i++) {
        std::copy_n(&x[3 * i], 3, &w[3 * i]);
        runge_kutta(&w[3 * i], p[i] / 64.0, 40);
    }),
    LOOP(advect, advect(n, &wind[0], 0.375, &x[0], &w[0])),
};

static void collect(const std::string &name) {
    if (name == "forces")
        for (size_t i = 0; i < bodies.size(); i++) {
            w[3 * i] = bodies[i].fx;
            w[3 * i + 1] = bodies[i].fy;
            w[3 * i + 2] = bodies[i].fz;
        }
    if (name == "lu" || name == "cholesky") std::copy(factor.begin(), factor.end(), w.begin());
    if (name == "diffuse") std::copy(heat.begin(), heat.end(), w.begin());
}

static uint64_t checksum() {
    uint64_t sum = 0;
    for (const Interval &result : w)
        for (double bound : {result.lower(), result.upper()}) {
            uint64_t bits = 0;
            if (bound != 0) std::memcpy(&bits, &bound, sizeof bits);
            sum = (sum << 7 | sum >> 57) ^ bits;
        }
    return sum;
}

int main(int count, char **arguments) {
    using Clock = std::chrono::steady_clock;
    draw_data();
    for (std::string name : std::vector<char *>(arguments + 1, arguments + count)) {
        auto *loop = loops.at(name);
        auto best = Clock::duration::max();
        for (int round = 0; round < rounds; round++) {
            reset();
            Protected::traits_type::rounding upward;
            auto before = Clock::now();
            loop();
            best = std::min(best, Clock::now() - before);
        }
        collect(name);
        std::printf("%s %.5e %" PRIX64 "\n", name.c_str(), std::chrono::duration<double>(best).count(), checksum());
    }
}
