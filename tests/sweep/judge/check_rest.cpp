// The judge's own branches, from rest at each end of the window, against those listed.
#include <algorithm>

#include "checks.hpp"

namespace judge {
namespace {

constexpr double kUsualStep = 0.04, kCarefulStep = 0.008;

// The forcing turned up from zero. The path may come back to another equilibrium instead.
Path turn_up_forcing(const Listing& listing, double rest, double end, double step) {
  Orbit at_rest{listing.model.with(listing.window.parameter, end).with(kDrive, 0),
                Matrix::Zero(listing.model.states, listing.nodes_per_period)};
  at_rest.nodes.row(0).setConstant(rest);
  return follow(at_rest, {kDrive, 0, 1}, 2 * step);
}

bool is_listed(const Orbit& orbit, const Window& window, const BranchOrbits& branches) {
  const double value = orbit.model.value[window.parameter];
  for (const Matrix& image : images(orbit, true)) {
    for (const auto& listed : branches) {
      for (size_t i = 0; i < listed.size() && listed[i].periods == 1; ++i) {
        const Orbit& next = listed[std::min(i + 1, listed.size() - 1)];
        if (by_chord(image, value, listed[i], next, window.parameter, window.width())) return true;
      }
    }
  }
  return false;
}

bool same_orbit(const Orbit& a, const Orbit& b) {
  return a.model.value == b.model.value && (a.nodes - b.nodes).norm() < 1e-3 * a.size();
}

// graze may have stepped over two special points at once, which its own points would not show.
std::vector<std::string> passed_over(const Listing& listing, const std::vector<Orbit>& orbits) {
  QuickCounts counts;
  for (const Orbit& orbit : orbits) {
    const auto seen = examine(orbit, 1e-8);
    counts.push_back(seen ? std::optional(seen->count_outside()) : std::nullopt);
  }
  return unlisted_changes(listing, orbits, counts, std::nullopt);
}

struct Outcome {
  std::vector<Orbit> missing;
  std::vector<std::string> passed_over;
  std::string failure;  // where the judge's continuation stopped short, if it did
  std::optional<Orbit> last;
};

// `known` is the last orbit of a branch already compared, which need not be followed back.
Outcome compare_from(double end, double step, const std::optional<Orbit>& known,
                     const Listing& listing, double rest, const BranchOrbits& branches) {
  Outcome outcome;
  const Path ramp = turn_up_forcing(listing, rest, end, step);
  if (!ramp.complete) {
    outcome.failure = "while turning up the forcing";
    return outcome;
  }
  const Orbit& first = ramp.orbits.back();
  if (first.model.value[kDrive] == 0 || (known && same_orbit(first, *known))) return outcome;
  const Path branch = follow(first, listing.window, step);
  for (const Orbit& orbit : branch.orbits) {
    if (!is_listed(orbit, listing.window, branches)) outcome.missing.push_back(orbit);
  }
  if (outcome.missing.empty()) outcome.passed_over = passed_over(listing, branch.orbits);
  outcome.last = branch.orbits.empty() ? first : branch.orbits.back();
  if (!branch.complete) outcome.failure = "at " + listing.where(outcome.last->model);
  return outcome;
}

}  // namespace

void check_branches_from_rest(const Listing& listing, const BranchOrbits& branches,
                              Verdict& verdict) {
  if (!listing.rest) return verdict.undecided("rest: the equilibrium is not isolated");
  const auto [low_rest, high_rest] = *listing.rest;
  std::optional<Orbit> known;
  for (const auto& [end, rest] :
       {std::pair{listing.window.low, low_rest}, std::pair{listing.window.high, high_rest}}) {
    const std::string from =
        "from rest at " + listing.where(listing.model.with(listing.window.parameter, end));
    Outcome outcome = compare_from(end, kUsualStep, known, listing, rest, branches);
    if (!outcome.missing.empty() || !outcome.passed_over.empty()) {
      // The judge may have jumped to another branch itself, which far shorter steps would not do.
      outcome = compare_from(end, kCarefulStep, known, listing, rest, branches);
    }
    if (!outcome.missing.empty()) {
      verdict.wrong("missing: ", outcome.missing.size(), " orbits ", from, ", the first at ",
                    listing.where(outcome.missing.front().model), " and the last at ",
                    listing.where(outcome.missing.back().model));
    } else if (!outcome.failure.empty()) {
      verdict.undecided("rest: shooting ", from, " stops ", outcome.failure);
    }
    for (const std::string& change : outcome.passed_over) {
      verdict.wrong("passed over: the branch ", from, " goes ", change);
    }
    known = outcome.last;
  }
}

}  // namespace judge
