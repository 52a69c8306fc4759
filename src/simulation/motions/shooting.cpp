#include "simulation/motions/shooting.hpp"

#include <Eigen/LU>
#include <deque>
#include <numeric>
#include <utility>

#include "orbit/floquet/product_eigenvalues.hpp"
#include "simulation/motions/slow_directions.hpp"

namespace graze::simulation {
namespace {

// The guess's image under the map, and all that is seen on the way.
struct Shot {
  Motion motion;
  std::vector<double> scales;
  const Flight* own = nullptr;
  std::vector<const Flight*> columns = {};  // Each ends with the map's derivative in one direction.

  [[nodiscard]] Eigen::MatrixXd images() const {
    const int n = static_cast<int>(scales.size());
    Eigen::MatrixXd matrix(n, columns.size());
    for (int c = 0; c < matrix.cols(); ++c) {
      for (int r = 0; r < n; ++r) matrix(r, c) = columns[c]->state[n + r] / scales[r];
    }
    return matrix;
  }
};

// What the last iteration on a guess gave.
struct Attempt {
  int iterations = 0;
  double update = 1;
  double determinant = NAN;  // Of I - P.
};

struct MapDerivatives {
  Eigen::MatrixXd images;
  Eigen::MatrixXd basis;
  bool is_whole = false;
};

class Shooting {
 public:
  Shooting(Integrator& integrator, std::vector<Guess> guesses, double last_work)
      : integrator_(integrator),
        space_(integrator.space()),
        n_(space_.states()),
        last_work_(last_work),
        guesses_(std::move(guesses)),
        attempts_(guesses_.size()),
        directions_(guesses_.size(), SlowDirections(n_)),
        derivatives_(guesses_.size()),
        is_rough_(guesses_.size(), space_.is_large_structure()),
        found_(guesses_.size()),
        open_(guesses_.size()) {
    std::iota(open_.begin(), open_.end(), 0);
  }

  std::vector<std::optional<Motion>> run() {
    while (!open_.empty()) {
      std::vector<Shot> shots = fire();
      if (integrator_.work() >= last_work_) break;
      std::vector<int> still_open;
      for (std::size_t k = 0; k < shots.size(); ++k) {
        if (improve(open_[k], shots[k])) still_open.push_back(open_[k]);
      }
      open_ = std::move(still_open);
    }
    return std::move(found_);
  }

 private:
  // The flights of one iteration that have the same tolerance, and all or none a variation.
  struct Volley {
    std::deque<Flight> flights;
    std::vector<int> owners;  // Among the shots.
  };

  std::vector<Shot> fire() {
    std::vector<Shot> shots;
    exact_ = plain_ = rough_ = {};
    for (const int k : open_) {
      const Guess& guess = guesses_[k];
      Shot shot{{.points = {guess.state}, .periods = guess.periods}, space_.scales(guess.extent)};
      const auto add_to = [&](Volley& volley) {
        volley.owners.push_back(static_cast<int>(shots.size()));
        Flight& flight = volley.flights.emplace_back(Flight{guess.value, guess.state});
        flight.extent = guess.extent;
        return &flight;
      };
      const Eigen::MatrixXd& basis = directions_[k].basis();
      const bool reuses = is_rough_[k] && attempts_[k].update < kThrift.stale_derivatives;
      for (int c = 0; c < basis.cols() && !reuses; ++c) {
        Flight* flight = add_to(is_rough_[k] ? rough_ : exact_);
        for (int r = 0; r < n_; ++r) flight->state.push_back(basis(r, c) * shot.scales[r]);
        shot.columns.push_back(flight);
      }
      shot.own = is_rough_[k] ? add_to(plain_) : shot.columns[0];
      shots.push_back(std::move(shot));
    }
    fly(exact_, kSettling.fine_tolerance, shots);
    fly(plain_, kSettling.fine_tolerance, shots);
    fly(rough_, kSettling.tolerance, shots);
    return shots;
  }

  void fly(Volley& volley, double tolerance, std::vector<Shot>& shots) {
    std::vector<Flight*> flights;
    flights.reserve(volley.flights.size());
    for (Flight& flight : volley.flights) flights.push_back(&flight);
    integrator_.fly(flights, tolerance, [&](int index, Flight& flight) {
      Shot& shot = shots[volley.owners[index]];
      Motion& motion = shot.motion;
      const bool goes_on = flight.stop < (motion.periods - 0.5) * kTurn;
      if (&flight == shot.own) {
        motion.extent.include(flight.extent);
        if (goes_on) motion.points.emplace_back(flight.state.begin(), flight.state.begin() + n_);
      }
      flight.stop += kTurn;
      return goes_on && integrator_.work() < last_work_;
    });
  }

  // Returns whether another iteration is wanted.
  bool improve(int k, Shot& shot) {
    Guess& guess = guesses_[k];
    const auto is_troubled = [](const Flight* flight) { return flight->trouble != Trouble::none; };
    if (is_troubled(shot.own) || std::ranges::any_of(shot.columns, is_troubled)) return false;
    const State& end = shot.own->state;
    Eigen::VectorXd miss(n_);
    for (int c = 0; c < n_; ++c)
      miss[c] = space_.difference(c, end[c], guess.state[c]) / shot.scales[c];
    auto& [images, basis, is_whole] = derivatives_[k];
    if (!shot.columns.empty()) {
      derivatives_[k] = {shot.images(), directions_[k].basis(), directions_[k].is_whole()};
      if (!directions_[k].follow(images)) {
        for (int c = 0; c < n_; ++c) guess.state[c] += miss[c] * shot.scales[c];
        attempts_[k].update = 1;
        return true;
      }
    }
    const Eigen::MatrixXd jacobian = is_whole ? images : basis.transpose().lazyProduct(images);
    const int order = static_cast<int>(jacobian.rows());
    const Eigen::PartialPivLU<Eigen::MatrixXd> factors(Eigen::MatrixXd::Identity(order, order) -
                                                       jacobian);
    Eigen::VectorXd update = factors.solve(is_whole ? miss : basis.transpose().lazyProduct(miss));
    if (!is_whole) update = miss + images.lazyProduct(update).eval();
    const double size = update.lpNorm<Eigen::Infinity>();
    const Attempt before = attempts_[k];
    if (!update.allFinite() || size > std::max(before.update, kSettling.converged) ||
        before.iterations == kSettling.iterations)
      return false;
    for (int c = 0; c < n_; ++c) guess.state[c] += update[c] * shot.scales[c];
    attempts_[k] = {before.iterations + 1, size, factors.determinant()};
    // What was seen on the way is of the guess before this update. Iterates that creep towards a
    // family of orbits get there too, but their determinant goes on falling.
    if ((size > kSettling.accurate && before.update > kSettling.converged) ||
        !(std::abs(attempts_[k].determinant / before.determinant - 1) < kSettling.settled))
      return true;

    // All errors so far are relative to the motion that gave the guess, which may be far larger.
    if (!std::ranges::equal(
            space_.scales(shot.motion.extent), shot.scales,
            [](double own, double assumed) { return own > kSettling.shrunk * assumed; })) {
      guess.extent = shot.motion.extent;
      start_again(k);
      return true;
    }

    // Beside a period doubling, small errors make the parent look like a doubled orbit. So one that
    // all but repeats sooner is kept only if no stable orbit does so exactly.
    const int least = least_period(shot, kSettling.capture);
    const double largest = std::abs(
        orbit::product_eigenvalues({jacobian.data(), std::size_t(jacobian.size())}, order)[0]);
    if (is_rough_[k] && std::abs(largest - 1) < kThrift.doubtful_multiplier) {
      is_rough_[k] = false;
      start_again(k);
      return true;
    }
    if (largest < 1 - kSettling.neutral && least_period(shot, kSettling.repeats) == guess.periods)
      found_[k] = stable_orbit(guess, std::move(shot), largest);
    start_again(k);
    return std::exchange(guess.periods, least) > least;
  }

  void start_again(int k) {
    attempts_[k] = {};
    directions_[k] = SlowDirections(n_);
  }

  [[nodiscard]] Motion stable_orbit(const Guess& guess, Shot shot, double largest) const {
    Motion motion = std::move(shot.motion);
    for (int c = 0; c < n_; ++c) {
      const double turns = (shot.own->state[c] - guess.state[c]) / kTurn;
      motion.turns.push_back(space_.is_angle[c] ? static_cast<int>(std::lround(turns)) : 0);
    }
    motion.extent = space_.wrapped(motion.extent);
    motion.lyapunov = std::log(std::max(largest, std::numeric_limits<double>::min())) /
                      (guess.periods * integrator_.period_at(guess.value));
    motion.is_stable_orbit = true;
    motion.chatters = shot.own->has_chattered;
    return motion;
  }

  [[nodiscard]] int least_period(const Shot& shot, double within) const {
    const States& points = shot.motion.points;
    int least = 1;
    while (least < std::ssize(points) &&
           (points.size() % least != 0 ||
            space_.distance(points[0].data(), points[least].data(), shot.scales) > within))
      ++least;
    return least;
  }

  Integrator& integrator_;
  const StateSpace& space_;
  int n_;
  double last_work_;
  std::vector<Guess> guesses_;
  std::vector<Attempt> attempts_;
  std::vector<SlowDirections> directions_;
  std::vector<MapDerivatives> derivatives_;
  std::vector<bool> is_rough_;
  std::vector<std::optional<Motion>> found_;
  std::vector<int> open_;

  Volley exact_;
  Volley plain_;  // The motions whose derivatives are rough,
  Volley rough_;  // and those derivatives.
};

}  // namespace

std::vector<std::optional<Motion>> shoot(Integrator& integrator, std::vector<Guess> guesses,
                                         double last_work) {
  return Shooting(integrator, std::move(guesses), last_work).run();
}

}  // namespace graze::simulation
