#include "expression/vector_math.hpp"

#include <cstring>
#include <limits>

#include "expression/simd.hpp"

namespace graze::model {

using Double2 [[gnu::vector_size(16)]] = double;
using Double4 [[gnu::vector_size(32)]] = double;
using Double8 [[gnu::vector_size(64)]] = double;

// sleef.h declares a width only to a file that is compiled for it as a whole, so they are declared
// here. NOLINTBEGIN(readability-identifier-naming,bugprone-macro-parentheses)
#define GRAZE_DECLARE_SLEEF(name, ulp)           \
  Double2 Sleef_##name##d2_##ulp(Double2);       \
  Double4 Sleef_##name##d4_##ulp##avx2(Double4); \
  Double8 Sleef_##name##d8_##ulp##avx512f(Double8);
extern "C" {
GRAZE_DECLARE_SLEEF(exp, u10)
GRAZE_DECLARE_SLEEF(log, u35)
GRAZE_DECLARE_SLEEF(sin, u35)
GRAZE_DECLARE_SLEEF(cos, u35)
GRAZE_DECLARE_SLEEF(tanh, u35)
}

// The loop must be compiled for the width that it passes in registers, so it cannot be a template.
#define GRAZE_DEFINE_MAP(attributes, name, Vector)                                             \
  attributes void name(Vector (*function)(Vector), const double* in, double* out, int count) { \
    for (int i = 0; i < count; i += sizeof(Vector) / sizeof(double)) {                         \
      Vector values;                                                                           \
      std::memcpy(&values, in + i, sizeof values);                                             \
      values = function(values);                                                               \
      std::memcpy(out + i, &values, sizeof values);                                            \
    }                                                                                          \
  }

#if defined(__x86_64__)
#define GRAZE_MAP(name, ulp, ...)                                       \
  (widest() == 8   ? map8(Sleef_##name##d8_##ulp##avx512f, __VA_ARGS__) \
   : widest() == 4 ? map4(Sleef_##name##d4_##ulp##avx2, __VA_ARGS__)    \
                   : map2(Sleef_##name##d2_##ulp, __VA_ARGS__))
#else
#define GRAZE_MAP(name, ulp, ...) map2(Sleef_##name##d2_##ulp, __VA_ARGS__)
#endif
// NOLINTEND(readability-identifier-naming,bugprone-macro-parentheses)

namespace {

GRAZE_DEFINE_MAP(inline, map2, Double2)
#if defined(__x86_64__)
GRAZE_DEFINE_MAP([[gnu::target("avx2")]], map4, Double4)
GRAZE_DEFINE_MAP([[gnu::target("avx512f")]], map8, Double8)

int widest() {
  if (__builtin_cpu_supports("avx512f")) return 8;
  return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") ? 4 : 2;
}
#endif

GRAZE_SIMD void logistic_exponents(const double* in, double* out, int count) {
  for (int i = 0; i < count; ++i) {
    const double z = in[i] > kLogisticReach ? kLogisticReach : in[i];
    out[i] = z < -kLogisticReach ? std::numeric_limits<double>::infinity() : -z;
  }
}

GRAZE_SIMD void logistic_from_exponentials(double* values, int count) {
  for (int i = 0; i < count / kLanes; ++i) packs(values)[i] = 1 / (1 + packs(values)[i]);
}

GRAZE_SIMD void signs(const double* in, double* out, int count) {
  for (int i = 0; i < count; ++i) out[i] = (in[i] > 0 ? 1.0 : 0.0) - (in[i] < 0 ? 1.0 : 0.0);
}

}  // namespace

void apply_function(Op op, const double* in, double* out, int count) {
  switch (op) {
    case Op::exp:
      return GRAZE_MAP(exp, u10, in, out, count);
    case Op::log:
      return GRAZE_MAP(log, u35, in, out, count);
    case Op::sin:
      return GRAZE_MAP(sin, u35, in, out, count);
    case Op::cos:
      return GRAZE_MAP(cos, u35, in, out, count);
    case Op::tanh:
      return GRAZE_MAP(tanh, u35, in, out, count);
    case Op::sign:
      return signs(in, out, count);
    case Op::logistic:
      logistic_exponents(in, out, count);
      apply_function(Op::exp, out, out, count);
      return logistic_from_exponentials(out, count);
    default:
      for (int i = 0; i < count; ++i) out[i] = compute(op, in[i], 0);
  }
}

}  // namespace graze::model
