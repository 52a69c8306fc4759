// The common functions come from SLEEF. Its "finz" forms give the same bits at every width.
#include "expression/pack.hpp"
#include "expression/vector_math.hpp"

#if defined(GRAZE_AVX512)
#define GRAZE_SLEEF(name, ulp) Sleef_finz_##name##d8_##ulp##avx512f
#elif defined(GRAZE_AVX2)
#define GRAZE_SLEEF(name, ulp) Sleef_finz_##name##d4_##ulp##avx2
#elif defined(__x86_64__)
#define GRAZE_SLEEF(name, ulp) Sleef_##name##d2_##ulp##sse2
#else
#define GRAZE_SLEEF(name, ulp) Sleef_##name##d2_##ulp
#endif

#include <sleef.h>

namespace graze::model {
namespace {

// Beyond these, tanh and the logistic function are 1 to the last bit.
constexpr double kTanhReach = 20;
constexpr double kLogisticIsOne = 38;

template <class Function>
void map_packs(const double* in, double* out, int count, const Function& function) {
  for (int i = 0; i < count; i += kWidth) store(out + i, function(load(in + i)));
}

Pack sign_of(Pack x) {
  return select(x > 0, Pack(1.0), Pack(0.0)) - select(x < 0, Pack(1.0), Pack(0.0));
}

// Away from its layer, a smoothed switch needs no exponential.
Pack tanh_of(Pack x) {
  return xsimd::all(abs(x) > kTanhReach) ? sign_of(x) : Pack(GRAZE_SLEEF(tanh, u35)(x));
}

Pack logistic_of(Pack z) {
  const auto off = z < -kLogisticReach;
  if (xsimd::all(off | (z > kLogisticIsOne))) return select(off, Pack(0.0), Pack(1.0));
  const Pack bounded = select(off | (z > kLogisticReach), Pack(kLogisticReach), z);
  return select(off, Pack(0.0), 1.0 / (1.0 + Pack(GRAZE_SLEEF(exp, u10)(0.0 - bounded))));
}

}  // namespace

GRAZE_KERNEL void map_function<kPath>(Op op, const double* in, double* out, int count) {
  switch (op) {
    case Op::exp:
      return map_packs(in, out, count, [](Pack x) { return GRAZE_SLEEF(exp, u10)(x); });
    case Op::log:
      return map_packs(in, out, count, [](Pack x) { return GRAZE_SLEEF(log, u35)(x); });
    case Op::sin:
      return map_packs(in, out, count, [](Pack x) { return GRAZE_SLEEF(sin, u35)(x); });
    case Op::cos:
      return map_packs(in, out, count, [](Pack x) { return GRAZE_SLEEF(cos, u35)(x); });
    case Op::sqrt:
      return map_packs(in, out, count, [](Pack x) { return sqrt(x); });
    case Op::tanh:
      return map_packs(in, out, count, [](Pack x) { return tanh_of(x); });
    case Op::sign:
      return map_packs(in, out, count, [](Pack x) { return sign_of(x); });
    case Op::logistic:
      return map_packs(in, out, count, [](Pack x) { return logistic_of(x); });
    default:
      for (int i = 0; i < count; ++i) out[i] = compute(op, in[i], 0);
  }
}

// Hertz's law and its derivatives need only a square root.
GRAZE_KERNEL void map_power<kPath>(const double* bases, double exponent, double* out, int count) {
  constexpr double kLargestByRoot = 4;
  if (std::abs(exponent) > kLargestByRoot || std::abs(exponent - std::trunc(exponent)) != 0.5) {
    return map_packs(bases, out, count,
                     [exponent](Pack x) { return GRAZE_SLEEF(pow, u10)(x, Pack(exponent)); });
  }
  const int whole = static_cast<int>(std::abs(exponent));
  map_packs(bases, out, count, [&](Pack x) {
    const Pack base = x + 0.0;  // Makes -0 into 0.
    Pack power = sqrt(base);
    for (int k = 0; k < whole; ++k) power *= base;
    return exponent > 0 ? power : 1.0 / power;
  });
}

GRAZE_KERNEL void map_sine_and_cosine<kPath>(const double* angles, double* sines, double* cosines,
                                             int count) {
  for (int i = 0; i < count; i += kWidth) {
    const auto [sine, cosine] = GRAZE_SLEEF(sincos, u35)(load(angles + i));
    store(sines + i, sine);
    store(cosines + i, cosine);
  }
}

GRAZE_KERNEL double sum_products<kPath>(const double* a, const double* b, int count) {
  LaneSum sum;
  sum.add_products(count, [&](int k) { return std::pair(load(a + k), load(b + k)); });
  return sum.total();
}

}  // namespace graze::model
