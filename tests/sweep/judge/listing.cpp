#include "listing.hpp"

#include <algorithm>
#include <sstream>
#include <stdexcept>

#include "contacts.hpp"

namespace judge {
namespace {

template <class T>
T take(std::istream& in) {
  T value{};
  if (!(in >> value)) throw std::runtime_error("the listing is cut short or malformed");
  return value;
}

// Streams do not read "inf" or "nan".
double take_real(std::istream& in) { return std::stod(take<std::string>(in)); }

Point take_point(std::istream& in, const Listing& listing) {
  const Point point{take_real(in), take_real(in), take<bool>(in), take<int>(in), take<int>(in)};
  if (point.first_sample < 0 || point.samples < 1 ||
      point.first_sample + point.samples > listing.samples.cols()) {
    throw std::runtime_error("a point has no orbit");
  }
  return point;
}

void take_case(std::istream& in, Listing& listing) {
  Model& model = listing.model;
  model.equations = equations_named(take<std::string>(in));
  model.states = take<int>(in);
  if (model.states < 2 || model.states > kMaxStates ||
      (model.has_contacts() ? model.states > kContactStates : model.states % 2 != 0)) {
    throw std::runtime_error("a model has one to four masses");
  }
  for (int count = take<int>(in); count > 0; --count) {
    const Parameter parameter = parameter_named(take<std::string>(in));
    model.value[parameter] = take_real(in);
  }
  listing.window = {parameter_named(take<std::string>(in)), take_real(in), take_real(in)};
  if (const auto name = take<std::string>(in); name != "none") {
    listing.second = parameter_named(name);
  }
  if (take<bool>(in)) listing.rest = std::array{take_real(in), take_real(in)};
  listing.switch_depth = take<int>(in);
  // An even number, so that mirror images share their phases, and about two to a natural period.
  const double slowest =
      listing.window.parameter == kOmega ? listing.window.low : model.value[kOmega];
  listing.nodes_per_period = 2 * static_cast<int>(std::clamp(std::ceil(1 / slowest), 2.0, 8.0));
  // Orbits with impacts are told apart by their positions alone, which takes more of them.
  if (model.has_contacts()) listing.nodes_per_period *= 2;
}

}  // namespace

Listing read_listing(std::istream& in) {
  Listing listing;
  take_case(in, listing);
  listing.samples.resize(listing.model.states + 1, take<int>(in));
  in.ignore();
  in.read(reinterpret_cast<char*>(listing.samples.data()),
          static_cast<std::streamsize>(listing.samples.size() * sizeof(double)));
  listing.curves.resize(take<size_t>(in));
  for (Curve& curve : listing.curves) {
    curve = {take<std::string>(in),
             take<int>(in),
             take<bool>(in),
             take<bool>(in),
             {take<bool>(in), take<bool>(in)},
             {}};
    curve.points.resize(take<size_t>(in));
    for (Point& point : curve.points) point = take_point(in, listing);
  }
  listing.specials.resize(take<size_t>(in));
  for (Special& special : listing.specials) {
    special = {take<std::string>(in), take<int>(in), take<int>(in), take_point(in, listing)};
    if (static_cast<size_t>(special.curve) >= listing.curves.size()) {
      throw std::runtime_error("a special point has no curve");
    }
  }
  return listing;
}

// Each node is integrated from the sample before it.
Orbit Listing::orbit(const Curve& curve, const Point& point) const {
  Orbit result{model.with(window.parameter, point.varied),
               Matrix(model.states, nodes_per_period * curve.periods), curve.periods};
  if (second) result.model.value[*second] = point.second;
  const auto own = samples.middleCols(point.first_sample, point.samples);
  const auto phases = own.row(0);
  const double span = (curve.symmetric ? 1 : 2) * std::numbers::pi * curve.periods;
  for (int node = 0; node < result.count(); ++node) {
    const double laps = std::floor((result.phase(node) - phases[0]) / span);
    const double phase = result.phase(node) - laps * span;
    const auto before =
        std::upper_bound(phases.begin() + 1, phases.end(), phase) - phases.begin() - 1;
    const auto state =
        advance(result.model, own.col(before).tail(model.states), phases[before], phase, 1e-11);
    const double sign = curve.symmetric && std::fmod(laps, 2) != 0 ? -1 : 1;
    result.nodes.col(node) = sign * state.value_or(Vector::Constant(model.states, NAN));
  }
  return result;
}

std::string Listing::where(const Model& at) const {
  std::ostringstream text;
  text.precision(8);
  text << name_of(window.parameter) << " = " << at.value[window.parameter];
  if (second && at.value[*second] != model.value[*second]) {
    text << ", " << name_of(*second) << " = " << at.value[*second];
  }
  return text.str();
}

BranchOrbits branch_orbits(const Listing& listing) {
  BranchOrbits all;
  for (const Curve& curve : listing.curves) {
    auto& orbits = all.emplace_back();
    if (!curve.is_branch()) continue;
    for (const Point& point : curve.points) orbits.push_back(listing.orbit(curve, point));
  }
  return all;
}

}  // namespace judge
