// One step of Prince and Dormand's embedded Runge-Kutta pair RK8(7)13M.
#pragma once

#include <algorithm>

#include "field.hpp"

namespace judge {
namespace tableau {

constexpr int kStages = 13;
// clang-format off
constexpr double kNodes[kStages] = {
    0, 1. / 18, 1. / 12, 1. / 8, 5. / 16, 3. / 8, 59. / 400, 93. / 200, 5490023248. / 9719169821,
    13. / 20, 1201146811. / 1299019798, 1, 1};
constexpr double kMatrix[kStages][kStages] = {
    {},
    {1. / 18},
    {1. / 48, 1. / 16},
    {1. / 32, 0, 3. / 32},
    {5. / 16, 0, -75. / 64, 75. / 64},
    {3. / 80, 0, 0, 3. / 16, 3. / 20},
    {29443841. / 614563906, 0, 0, 77736538. / 692538347, -28693883. / 1125000000,
     23124283. / 1800000000},
    {16016141. / 946692911, 0, 0, 61564180. / 158732637, 22789713. / 633445777,
     545815736. / 2771057229, -180193667. / 1043307555},
    {39632708. / 573591083, 0, 0, -433636366. / 683701615, -421739975. / 2616292301,
     100302831. / 723423059, 790204164. / 839813087, 800635310. / 3783071287},
    {246121993. / 1340847787, 0, 0, -37695042795. / 15268766246, -309121744. / 1061227803,
     -12992083. / 490766935, 6005943493. / 2108947869, 393006217. / 1396673457,
     123872331. / 1001029789},
    {-1028468189. / 846180014, 0, 0, 8478235783. / 508512852, 1311729495. / 1432422823,
     -10304129995. / 1701304382, -48777925059. / 3047939560, 15336726248. / 1032824649,
     -45442868181. / 3398467696, 3065993473. / 597172653},
    {185892177. / 718116043, 0, 0, -3185094517. / 667107341, -477755414. / 1098053517,
     -703635378. / 230739211, 5731566787. / 1027545527, 5232866602. / 850066563,
     -4093664535. / 808688257, 3962137247. / 1805957418, 65686358. / 487910083},
    {403863854. / 491063109, 0, 0, -5068492393. / 434740067, -411421997. / 543043805,
     652783627. / 914296604, 11173962825. / 925320556, -13158990841. / 6184727034,
     3936647629. / 1978049680, -160528059. / 685178525, 248638103. / 1413531060}};
constexpr double kOrder8[kStages] = {
    14005451. / 335480064, 0, 0, 0, 0, -59238493. / 1068277825, 181606767. / 758867731,
    561292985. / 797845732, -1041891430. / 1371343529, 760417239. / 1151165299,
    118820643. / 751138087, -528747749. / 2220607170, 1. / 4};
constexpr double kOrder7[kStages] = {
    13451932. / 455176623, 0, 0, 0, 0, -808719846. / 976000145, 1757004468. / 5645159321,
    656045339. / 265891186, -3867574721. / 1518517206, 465885868. / 322736535,
    53011238. / 667516719, 2. / 45, 0};
// clang-format on

}  // namespace tableau

// A point of a motion, with its rates.
template <int Width>
struct Instant {
  double phase = 0;
  typename Field<Width>::State y{}, rate{};
};

// Sets `to` to the instant a phase `h` after `from`. Returns the estimated relative error, in
// which that of the derivatives counts for a thirtieth.
template <int Width>
double runge_kutta_step(const Field<Width>& field, Contacts contacts, const Instant<Width>& from,
                        double h, Instant<Width>& to) {
  using namespace tableau;
  const int states = field.states();
  std::array<typename Field<Width>::State, kStages> k;
  std::copy_n(from.rate.begin(), states, k[0].begin());
  for (int stage = 1; stage < kStages; ++stage) {
    for (int i = 0; i < states; ++i) {
      Jet<Width> sum = from.y[i];
      for (int j = 0; j < stage; ++j) sum.add(h * kMatrix[stage][j], k[j][i]);
      to.y[i] = sum;
    }
    field.rates(from.phase + kNodes[stage] * h, to.y, contacts, k[stage]);
  }
  std::array<double, 2> error{}, size{1e-3, 1};  // of values, and of derivatives
  for (int i = 0; i < states; ++i) {
    Jet<Width> sum = from.y[i], difference{};
    for (int j = 0; j < kStages; ++j) {
      sum.add(h * kOrder8[j], k[j][i]);
      difference.add(h * (kOrder8[j] - kOrder7[j]), k[j][i]);
    }
    to.y[i] = sum;
    for (int part = 0; part < Width; ++part) {
      if (!std::isfinite(sum.part[part])) return INFINITY;
      error[part > 0] = std::max(error[part > 0], std::abs(difference.part[part]));
      size[part > 0] = std::max(size[part > 0], std::abs(sum.part[part]));
    }
  }
  to.phase = from.phase + h;
  field.rates(to.phase, to.y, contacts, to.rate);
  return std::max(error[0] / size[0], error[1] / size[1] / 30);
}

}  // namespace judge
