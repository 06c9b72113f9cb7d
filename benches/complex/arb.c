// The tasks of main.f90 in Arb's complex balls, at 53 bits.
#include <acb.h>
#include <math.h>
#include <stdio.h>
#include <time.h>

enum { N = 1000, DEGREE = 20, BITS = 53, REPEATS = 60 };
static acb_ptr c;

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return 1e9 * time.tv_sec + time.tv_nsec;
}

static void horner(acb_t p, const acb_t z, slong bits) {
  acb_set(p, c + DEGREE);
  for (int k = DEGREE - 1; k >= 0; k--) {
    acb_mul(p, p, z, bits);
    acb_add(p, p, c + k, bits);
  }
}

static void show(const char *name, void (*f)(acb_t, const acb_t, slong), acb_srcptr z, int count) {
  acb_ptr w = _acb_vec_init(N);
  double least = INFINITY, sum = 0;
  for (int repeat = 0; repeat < REPEATS; repeat++) {
    double start = now();
    for (int i = 0; i < N; i++) f(w + i, z + i, BITS);
    least = fmin(least, now() - start);
  }
  for (int i = 0; i < N; i++)
    sum += arf_get_d(arb_midref(acb_realref(w + i)), ARF_RND_NEAR) + arf_get_d(arb_midref(acb_imagref(w + i)), ARF_RND_NEAR);
  printf("%s %.2f %.15e\n", name, least / count, sum);
  _acb_vec_clear(w, N);
}

int main(void) {
  acb_ptr z = _acb_vec_init(N);
  c = _acb_vec_init(DEGREE + 1);
  for (int i = 1; i <= N; i++) {
    acb_set_d_d(z + i - 1, sin(i), cos(3 * i));
    mag_set_d(arb_radref(acb_realref(z + i - 1)), 1e-12);
    mag_set_d(arb_radref(acb_imagref(z + i - 1)), 1e-12);
  }
  for (int k = 0; k <= DEGREE; k++) acb_set_d_d(c + k, cos(k), sin(2 * k));
  show("horner", horner, z, N * DEGREE);
  show("exp", acb_exp, z, N);
  show("log", acb_log, z, N);
  show("sqrt", acb_sqrt, z, N);
}
