// Boost.Interval without protection, MPFI and OpenBLAS. It takes a data file, then rows: see ../timing.py.
#include <algorithm>
#include <array>
#include <chrono>
#include <cinttypes>
#include <cstdio>
#include <cstring>
#include <fstream>
#include <string>
#include <vector>

#include <boost/numeric/interval.hpp>
#include <cblas.h>
#include <mpfi.h>

namespace lib = boost::numeric::interval_lib;
using Protected = boost::numeric::interval<
    double, lib::policies<lib::save_state<lib::rounded_arith_opp<double>>, lib::checking_base<double>>>;
using Interval = lib::unprotect<Protected>::type;
using Intervals = std::vector<Interval>;

constexpr int n = 32768, order = 768;

static Intervals numbers(std::ifstream &file, int count) {
    std::vector<std::array<double, 2>> bounds(count);
    file.read(reinterpret_cast<char *>(bounds.data()), count * sizeof bounds[0]);
    Intervals result;
    for (auto [lo, hi] : bounds) result.emplace_back(lo, hi);
    return result;
}

static uint64_t checksum(const Intervals &w, int count) {
    std::vector<uint64_t> bits(2 * count);
    std::memcpy(bits.data(), w.data(), bits.size() * sizeof bits[0]);
    uint64_t sum = 0;
    for (uint64_t word : bits) sum ^= word;
    return sum;
}

template <class Work> static double fastest(Work work) {
    using Clock = std::chrono::steady_clock;
    using Seconds = std::chrono::duration<double>;
    double best = 1e300;
    auto first = Clock::now();
    for (int rounds = 0; rounds < 3 || Seconds(Clock::now() - first).count() < 0.2; rounds++) {
        auto before = Clock::now();
        work();
        asm volatile("" ::: "memory");
        best = std::min(best, Seconds(Clock::now() - before).count());
    }
    return best;
}

// The mode is set once around the whole loop, and the body is inlined.
template <class Body> static double boost_loop(int count, Body body) {
    return fastest([&]() __attribute__((flatten)) {
        Protected::traits_type::rounding upward;
        for (int i = 0; i < count; i++) body(i);
    });
}

template <class Term> static double boost_sum(Interval &result, Term term) {
    return fastest([&]() __attribute__((flatten)) {
        Protected::traits_type::rounding upward;
        Interval sum(0.0);
        for (int i = 0; i < n; i++) sum += term(i);
        result = sum;
    });
}

// The conversions from and to doubles are not timed.
static double mpfi_loop(int (*function)(mpfi_ptr, mpfi_srcptr), const Intervals &x, Intervals &w) {
    std::vector<__mpfi_struct> from(n), to(n);
    for (int i = 0; i < n; i++) {
        mpfi_init2(&from[i], 53);
        mpfi_init2(&to[i], 53);
        mpfi_interv_d(&from[i], x[i].lower(), x[i].upper());
    }
    double time = fastest([&] {
        for (int i = 0; i < n; i++) function(&to[i], &from[i]);
    });
    for (int i = 0; i < n; i++) {
        w[i].assign(mpfr_get_d(&to[i].left, MPFR_RNDD), mpfr_get_d(&to[i].right, MPFR_RNDU));
        mpfi_clear(&from[i]);
        mpfi_clear(&to[i]);
    }
    return time;
}

static double dgemm(const Intervals &a, const Intervals &b) {
    std::vector<double> x, y, z(a.size());
    for (const Interval &element : a) x.push_back(element.lower());
    for (const Interval &element : b) y.push_back(element.lower());
    return fastest([&] {
        cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, order, order, order, 1.0, x.data(), order,
                    y.data(), order, 0.0, z.data(), order);
    });
}

int main(int argc, char **argv) {
    std::ifstream file(argv[1], std::ios::binary);
    const Intervals x = numbers(file, n), y = numbers(file, n), z = numbers(file, n);
    const Intervals p = numbers(file, n), q = numbers(file, n), r = numbers(file, n);
    const Intervals a = numbers(file, order * order), b = numbers(file, order * order);
    Intervals w = x;
    auto expression = [&](const Intervals &x, const Intervals &y, const Intervals &z) {
        return boost_loop(n, [&](int i) { w[i] = (x[i] * y[i] + z[i]) * (x[i] - z[i]) + y[i] * z[i]; });
    };
    auto horner = [&](int i) {
        Interval value = y[0];
        for (int k = 1; k < 16; k++) value = value * x[i] + y[k];
        w[i] = value;
    };
    auto shekel = [&](int k) {
        Interval value(0.0);
        for (int i = 0; i < 10; i++) {
            Interval distance = p[i];
            for (int j = 0; j < 4; j++) distance += square(x[4 * k + j] - y[4 * i + j]);
            value -= 1.0 / distance;
        }
        w[k] = value;
    };
    for (int argument = 2; argument < argc; argument++) {
        const std::string row = argv[argument];
        double time;
        int results = n;
        if (row == "scalar") time = expression(x, y, z);
        else if (row == "scalar_positive") time = expression(p, q, r);
        else if (row == "horner") time = boost_loop(n, horner);
        else if (row == "shekel") time = boost_loop(results = n / 4, shekel);
        else if (row == "exp") time = mpfi_loop(mpfi_exp, x, w);
        else if (row == "log") time = mpfi_loop(mpfi_log, p, w);
        else if (row == "sin") time = mpfi_loop(mpfi_sin, x, w);
        else if (row == "cos") time = mpfi_loop(mpfi_cos, x, w);
        else if (results = 0; row == "sum") time = boost_sum(w[0], [&](int i) { return x[i]; });
        else if (row == "dot") time = boost_sum(w[0], [&](int i) { return x[i] * y[i]; });
        else if (row == "matmul") time = dgemm(a, b);
        else return 2;
        std::printf("%s %g %" PRIX64 "\n", row.c_str(), time, checksum(w, results));
    }
}
