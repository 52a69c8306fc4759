#include "expression/vector_math.hpp"

namespace graze::model {

void apply_function(Op op, const double* in, double* out, int count) {
  GRAZE_ON_PATH(map_function, op, in, out, count);
}

void raise_to_power(const double* bases, double exponent, double* out, int count) {
  GRAZE_ON_PATH(map_power, bases, exponent, out, count);
}

void sines_and_cosines(const double* angles, double* sines, double* cosines, int count) {
  GRAZE_ON_PATH(map_sine_and_cosine, angles, sines, cosines, count);
}

double dot(const double* a, const double* b, int count) {
  return GRAZE_ON_PATH(sum_products, a, b, count);
}

}  // namespace graze::model
