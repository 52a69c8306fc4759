// Brute force: each start is integrated until it repeats, or for a long time.
#include <random>

#include "checks.hpp"

namespace judge {
namespace {

constexpr int kPlaces = 3;
constexpr int kStarts = 60;
constexpr int kLeastStarts = 3;  // 5 %
constexpr int kLongest = 8;      // periods of an attractor
constexpr int kMostPeriods = 4000;
constexpr int kMostUnrepeating = 6;  // After so many starts, the rest get a fifth of that time.
constexpr double kTolerance = 1e-8, kRepeats = 1e-7, kSame = 1e-4;

struct Attractor {
  Orbit orbit;
  int starts = 0;
  bool chatters = false;
};

class BruteForce {
 public:
  BruteForce(const Listing& listing, double value)
      : listing_(listing), model_(listing.model.with(listing.window.parameter, value)) {}

  void follow(const Vector& start) {
    const double first = Orbit{model_, Matrix(1, 1)}.phase(0);
    std::vector<Vector> states = {start};
    for (int left = kMostPeriods / (unrepeating_ < kMostUnrepeating ? 1 : 5); left > 0; --left) {
      const auto next =
          advance(model_, states.back(), first, first + 2 * std::numbers::pi, kTolerance);
      if (!next || next->norm() > 1e6) return;
      states.push_back(*next);
      for (Attractor& known : found) {
        for (int node = 0; node < known.orbit.count(); node += listing_.nodes_per_period) {
          if ((known.orbit.nodes.col(node) - *next).norm() > kSame * known.orbit.size()) continue;
          ++known.starts;
          return;
        }
      }
      for (int k = 1; k <= kLongest && k < std::ssize(states); ++k) {
        if (apart(states, k) > kRepeats) continue;
        // A motion that spirals in comes back soonest after some multiple of its period.
        int least = 1;
        while (apart(states, least) > kSame) ++least;
        return add(*next, least);
      }
    }
    ++unrepeating_;
  }

  std::vector<Attractor> found;

 private:
  static double apart(const std::vector<Vector>& states, int periods) {
    return (states.back() - states.rbegin()[periods]).norm() / std::max(states.back().norm(), 1e-2);
  }

  // An orbit with a multiplier 1 is one of a family, and attracts nothing.
  void add(const Vector& state, int periods) {
    Orbit orbit{model_, Matrix(model_.states, listing_.nodes_per_period * periods), periods};
    orbit.nodes.col(0) = state;
    for (int node = 1; node < orbit.count(); ++node) {
      orbit.nodes.col(node) = advance(model_, orbit.nodes.col(node - 1), orbit.phase(node - 1),
                                      orbit.phase(node), kTolerance)
                                  .value_or(state);
    }
    const auto seen = examine(orbit, kTolerance);
    if (seen && seen->radius() < 1 - 1e-4) found.push_back({orbit, 1, seen->events.chatters});
  }

  const Listing& listing_;
  Model model_;
  int unrepeating_ = 0;
};

bool has_mirror(const Model& model) {
  return model.equations != Equations::one_stop && model.equations != Equations::hertz &&
         model.equations != Equations::one_wall && model.equations != Equations::ball &&
         model.value[kLoad] == 0 && model.value[kGapRatio] == 1 &&
         (model.value[kStopStiffness] == 0 || model.equations == Equations::two_stops) &&
         (model.value[kPumping] == 0 || model.odd());
}

std::vector<Matrix> all_images(const Orbit& orbit) {
  const Model& model = orbit.model;
  std::vector<Matrix> all = images(orbit, has_mirror(model));
  for (size_t k = 0, count = all.size(); k < count && model.equations == Equations::twins; ++k) {
    Matrix exchanged = all[k];
    exchanged.topRows(2).swap(exchanged.bottomRows(2));
    all.push_back(exchanged);
  }
  return all;
}

// Without what differs between neighbours on a branch: velocities that jump, and free offsets.
Orbit comparable(Orbit orbit) {
  const Model& model = orbit.model;
  if (!model.has_contacts()) return orbit;
  const bool jumps = model.has_walls();
  for (int i = 1; jumps && i < model.states; i += 2) orbit.nodes.row(i).setZero();
  if (!jumps || (model.equations == Equations::damper && model.value[kCoupling] == 0)) {
    orbit.nodes.colwise() -= Vector(orbit.nodes.rowwise().mean());
  }
  return orbit;
}

bool lies_on_stable_piece(const Listing& listing, const Orbit& orbit) {
  const Parameter varied = listing.window.parameter;
  const double value = orbit.model.value[varied];
  const std::vector<Matrix> candidates = all_images(comparable(orbit));
  for (int c = 0; c < std::ssize(listing.curves); ++c) {
    const Curve& curve = listing.curves[c];
    const auto is_special = [&](int place) {
      return std::ranges::any_of(listing.specials, [&](const Special& special) {
        return special.curve == c && special.place == place;
      });
    };
    for (int k = 1; k < std::ssize(curve.points) && curve.is_branch(); ++k) {
      const Point &a = curve.points[k - 1], &b = curve.points[k];
      if (curve.periods != orbit.periods || (a.varied - value) * (b.varied - value) > 0 ||
          !(a.stable || b.stable || (is_special(k - 1) && is_special(k))))
        continue;
      const Orbit from = comparable(listing.orbit(curve, a)),
                  to = comparable(listing.orbit(curve, b));
      if (std::ranges::any_of(candidates, [&](const Matrix& nodes) {
            return by_chord(nodes, value, from, to, varied, listing.window.width());
          }))
        return true;
    }
  }
  return false;
}

// The branches born where a symmetry breaks are traced only on request.
bool may_be_on_side_branch(const Listing& listing, const Orbit& orbit) {
  const Matrix nodes = comparable(orbit).nodes;
  const int half = orbit.count() / 2;
  return listing.switch_depth == 0 && has_mirror(orbit.model) &&
         (nodes.leftCols(half) + nodes.rightCols(half)).norm() > kSame * orbit.size() &&
         std::ranges::count(listing.specials, "branch_point", &Special::kind) > 0;
}

}  // namespace

void check_settling(const Listing& listing, Verdict& verdict) {
  constexpr int kValues = 7, kScattered = 6;
  std::mt19937 random(0);
  bool settled = false;
  for (int place = 0; place < kValues; ++place) {
    BruteForce search(listing,
                      listing.window.low + (place + 0.43) / kValues * listing.window.width());
    Vector start = Vector::Zero(listing.model.states);
    search.follow(start);
    const size_t from_rest = search.found.size();
    settled |= from_rest > 0;
    for (int k = 0; k < kScattered; ++k) {
      for (double& state : start) state = 4 * std::ldexp(random(), -32) - 2;
      search.follow(start);
    }
    for (size_t i = 0; i < search.found.size(); ++i) {
      const auto& [orbit, starts, chatters] = search.found[i];
      if (orbit.periods > 1 || chatters || lies_on_stable_piece(listing, orbit)) continue;
      const std::string what = "an orbit of size " +
                               std::to_string(orbit.nodes.cwiseAbs().maxCoeff()) + " at " +
                               listing.where(orbit.model);
      if (may_be_on_side_branch(listing, orbit)) {
        if (i < from_rest) verdict.undecided("side branch: ", what, " is lopsided, and not listed");
      } else if (i < from_rest) {
        verdict.wrong("missing: ", what, " is reached from rest");
      } else if (starts > 1) {  // graze only samples such starts, and promises nothing.
        verdict.undecided("scattered: ", what, ", from ", starts, " of ", kScattered,
                          " starts, is not listed");
      }
    }
  }
  if (!settled) verdict.undecided("rest: no motion from rest becomes periodic");
}

void check_attractors(const Listing& listing, unsigned seed, Verdict& verdict) {
  std::mt19937 random(seed);
  const auto share = [&] { return std::ldexp(random(), -32); };
  for (int place = 0; place < kPlaces; ++place) {
    const double value = listing.window.low + share() * listing.window.width();
    const double reach = std::pow(10, share());
    BruteForce search(listing, value);
    const double speed =
        std::max(1.0, listing.model.with(listing.window.parameter, value).value[kOmega] / 2);
    for (int k = 0; k < kStarts; ++k) {
      Vector start(listing.model.states);
      for (int i = 0; i < start.size(); ++i)
        start[i] = reach * (i % 2 == 0 ? 1 : speed) * (2 * share() - 1);
      search.follow(start);
    }
    for (const auto& [orbit, starts, chatters] : search.found) {
      if (starts < kLeastStarts) continue;
      ++verdict.judged;
      if (lies_on_stable_piece(listing, orbit)) continue;
      verdict.wrong("attractor: ", orbit.periods, " periods and size ", orbit.size(), " at ",
                    listing.where(orbit.model), ", from ", starts, " of ", kStarts,
                    " starts within ", reach);
    }
  }
}

}  // namespace judge
