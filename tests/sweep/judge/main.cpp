// usage: sweep_judge [--multipliers | --attractors SEED] < LISTING
// Prints a line for each finding, and last "flags JUDGED SKIPPED". With --multipliers it prints
// instead, for each point of each branch, its mismatch and its multipliers' real and imaginary
// parts. With --attractors it makes that check alone.
#include <iostream>
#include <string_view>

#include "checks.hpp"

namespace {

void print_multipliers(const judge::BranchOrbits& branches) {
  std::cout.precision(15);
  for (const auto& orbits : branches) {
    for (const judge::Orbit& orbit : orbits) {
      if (const auto seen = judge::examine(orbit, 1e-12)) {
        std::cout << seen->mismatch;
        for (const auto mu : seen->multipliers) std::cout << ' ' << mu.real() << ' ' << mu.imag();
      }
      std::cout << '\n';
    }
  }
}

judge::Verdict check_all(const judge::Listing& listing) {
  const judge::BranchOrbits branches = branch_orbits(listing);
  judge::Verdict verdict;
  check_special_points(listing, verdict);
  check_stability(listing, branches, verdict);
  if (listing.model.has_contacts()) {
    check_settling(listing, verdict);
  } else {
    check_branches_from_rest(listing, branches, verdict);
  }
  check_loci(listing, verdict);
  return verdict;
}

void print_verdict(const judge::Verdict& verdict) {
  for (const std::string& finding : verdict.findings) std::cout << finding << '\n';
  std::cout << "flags " << verdict.judged << ' ' << verdict.skipped << '\n';
}

}  // namespace

int main(int argc, char** argv) {
  std::ios::sync_with_stdio(false);
  try {
    const judge::Listing listing = judge::read_listing(std::cin);
    const std::string_view option = argc > 1 ? argv[1] : "";
    if (option == "--multipliers") {
      print_multipliers(branch_orbits(listing));
    } else if (option == "--attractors" && argc > 2) {
      judge::Verdict verdict;
      check_attractors(listing, std::stoul(argv[2]), verdict);
      print_verdict(verdict);
    } else {
      print_verdict(check_all(listing));
    }
  } catch (const std::exception& error) {
    std::cerr << "sweep_judge: " << error.what() << '\n';
    return 2;
  }
}
