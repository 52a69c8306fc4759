#include "orbit/outputs/signal.hpp"

#include <algorithm>
#include <cmath>

#include "expression/calculus.hpp"
#include "expression/vector_math.hpp"
#include "orbit/equations/variation.hpp"

namespace graze::orbit {
namespace {

constexpr double kRounding = 1e-12;  // Of the states, and with a margin.
constexpr double kOvershoot = 0.1;   // Of the range of a piece's nodes.
constexpr double kEnd = 1e-9;        // A zero this near to a piece's end counts as on it.

model::Tape compile(const model::Expr& expression) {
  model::Expr terms = 0;
  for (const int c : model::variables_in(expression, model::VariableKind::state)) {
    const model::Expr state = state_variable(c);
    const model::Expr term = model::differentiate({&expression, 1}, state.variable())[0] * state;
    terms = terms + term * sign(term);
  }
  return model::Tape(Exprs{expression, terms}, {&expression, 1});
}

}  // namespace

Signal::Signal(const model::Expr& expression) : tape_(compile(expression)) {}

const double* Signal::evaluate(const Pieces& pieces, const double* parameters) {
  pieces_ = &pieces;
  parameters_ = parameters;
  tape_.start(pieces.batch(parameters));
  values_ = tape_.column(0).values;
  if (tape_.column(0).step == 0) {
    constant_.assign(pieces.size(), *values_);
    values_ = constant_.data();
  }
  return values_;
}

std::vector<Place> Signal::unresolved(double tolerance) {
  const int width = pieces_->width();
  const GaussScheme& scheme = pieces_->scheme();
  const double* ends = values_ + (scheme.degree + 1) * width;
  lowest_.assign(ends, ends + width);
  highest_.assign(ends, ends + width);
  work_.assign(ends, ends + width);
  for (int i = 0; i <= scheme.degree; ++i) {
    const double* row = values_ + i * width;
    const double weight = scheme.at_end[i];
    for (int k = 0; k < width; ++k) {
      lowest_[k] = std::min(lowest_[k], row[k]);
      highest_[k] = std::max(highest_[k], row[k]);
      work_[k] -= weight * row[k];
    }
  }
  double worst = 0;
  size_ = 0;
  for (int k = 0; k < width; ++k) {
    worst += std::abs(work_[k]);
    size_ = std::max({size_, highest_[k], -lowest_[k]});
  }
  if (!std::isfinite(worst)) size_ = NAN;
  double allowed = 0.1 * std::sqrt(tolerance) * size_;
  std::vector<Place> middles;
  if (!(worst > allowed)) return middles;

  tape_.finish();
  for (int node = 0; node < pieces_->size(); ++node)
    allowed = std::max(allowed, kRounding * tape_.column(1).at(node));
  for (int k = 0; k < pieces_->count(); ++k) {
    if (std::abs(work_[k]) > allowed) middles.push_back({k, 0.5});
  }
  return middles;
}

double Signal::value_at(Place place) {
  tape_.run(pieces_->node(place, parameters_, state_));
  return tape_.value(0);
}

bool Signal::is_periodic() {
  const Span& span = pieces_->orbit().mesh.span;
  for (int k = 0; k < pieces_->count() && !span.turns.empty(); ++k) {
    const double before = value_at({k, 0.5});
    const model::Node node = pieces_->node({k, 0.5}, parameters_, state_);
    for (int c = 0; c < std::ssize(state_); ++c) state_[c] += span.advance(c);
    tape_.run(node);
    if (std::abs(tape_.value(0) - before) > 1e-9 * size_) return false;
  }
  return true;
}

double Signal::overshoot(int piece) const {
  return kOvershoot * (highest_[piece] - lowest_[piece]);
}

model::Array<double> Signal::turns(const Polynomial& polynomial) const {
  const GaussScheme& scheme = pieces_->scheme();
  model::Array<double> found = {0.0};
  bool rises = polynomial.at(0)[1] > 0;
  for (int i = 1; i <= scheme.degree + 1; ++i) {
    const double s = i <= scheme.degree ? scheme.nodes[i] : 1;
    if ((polynomial.at(s)[1] > 0) == rises) continue;
    rises = !rises;
    found.push_back(polynomial.zero(1, scheme.nodes[i - 1], s));
  }
  found.push_back(1);
  return found;
}

double Signal::extreme(double sense) {
  const model::Buffer& tops = sense > 0 ? highest_ : lowest_;
  double best = sense * tops[0];
  for (const double top : tops) best = std::max(best, sense * top);
  for (int k = 0; k < pieces_->count(); ++k) {
    if (sense * tops[k] + overshoot(k) <= best) continue;
    const Polynomial curve = polynomial(k);
    const model::Array<double> places = turns(curve);
    for (std::size_t i = 1; i + 1 < places.size(); ++i) {
      const auto [value, slope, curvature] = curve.at(places[i]);
      if (sense * curvature > 0) continue;
      const bool is_exact = std::abs(work_[k]) < kRounding * size_;
      best = std::max(best, sense * (is_exact ? value : value_at({k, places[i]})));
    }
  }
  return sense * best + 0.0;
}

std::vector<Place> Signal::zeros() {
  std::vector<Place> found;
  for (int k = 0; k < pieces_->count(); ++k) {
    if (lowest_[k] - overshoot(k) >= 0 || highest_[k] + overshoot(k) <= 0) continue;
    const Polynomial curve = polynomial(k);
    const model::Array<double> places = turns(curve);
    for (std::size_t i = 1; i < places.size(); ++i) {
      const double low = places[i - 1];
      const double high = places[i];
      if ((value_at({k, low}) > 0) == (value_at({k, high}) > 0)) continue;
      // Newton's method on the signal itself, from the polynomial's zero.
      double s = curve.zero(0, low, high);
      for (int step = 0; step < 3; ++step) {
        const double next = s - value_at({k, s}) / curve.at(s)[1];
        if (next > low && next < high) s = next;
      }
      if (s > kEnd && s < 1 - kEnd) found.push_back({k, s});
    }
  }
  return found;
}

double Signal::mean_product(const double* other) const {
  const int width = pieces_->width();
  const GaussScheme& scheme = pieces_->scheme();
  const double* lengths = pieces_->lengths().data();
  model::Buffer sums(width);
  for (int i = 1; i <= scheme.degree; ++i) {
    const double* row = values_ + i * width;
    const double weight = scheme.weights[i];
    if (other == nullptr) {
      for (int k = 0; k < width; ++k) sums[k] += weight * row[k];
    } else {
      for (int k = 0; k < width; ++k) sums[k] += weight * row[k] * other[i * width + k];
    }
  }
  const Span& span = pieces_->orbit().mesh.span;
  return model::dot(sums.data(), lengths, width) / (span.length() * (span.half ? 2 : 1));
}

std::complex<double> Signal::harmonic(double order) {
  const int first = pieces_->width();
  const int count = pieces_->scheme().degree * first;
  model::Buffer sines(first + count);
  model::Buffer cosines(first + count);
  for (int node = first; node < first + count; ++node)
    sines[node] = order * pieces_->phases()[node];
  model::sines_and_cosines(&sines[first], &sines[first], &cosines[first], count);
  return {2 * mean_product(cosines.data()), 2 * mean_product(sines.data())};
}

}  // namespace graze::orbit
