// usage: sweep_judge [--multipliers] < LISTING
// Prints a line for each finding, and last "flags JUDGED SKIPPED". With --multipliers it prints
// instead, for each point of each branch, its mismatch and its multipliers' real and imaginary
// parts.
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

void print_verdict(const judge::Listing& listing, const judge::BranchOrbits& branches) {
  judge::Verdict verdict;
  check_special_points(listing, verdict);
  check_stability(listing, branches, verdict);
  check_branches_from_rest(listing, branches, verdict);
  check_loci(listing, verdict);
  for (const std::string& finding : verdict.findings) std::cout << finding << '\n';
  std::cout << "flags " << verdict.judged << ' ' << verdict.skipped << '\n';
}

}  // namespace

int main(int argc, char** argv) {
  std::ios::sync_with_stdio(false);
  try {
    const judge::Listing listing = judge::read_listing(std::cin);
    const bool multipliers = argc > 1 && std::string_view(argv[1]) == "--multipliers";
    const judge::BranchOrbits branches = branch_orbits(listing);
    multipliers ? print_multipliers(branches) : print_verdict(listing, branches);
  } catch (const std::exception& error) {
    std::cerr << "sweep_judge: " << error.what() << '\n';
    return 2;
  }
}
