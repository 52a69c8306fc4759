// usage: graze_points STUDY.yaml...
//
// For the first study of each file, prints the processor seconds that it takes in memory, and the
// points of all the curves that it computes within its windows. Starting the process, which would
// hide the differences between small studies, is not counted.
#include <fmt/format.h>

#include <ctime>
#include <span>
#include <stdexcept>

#include "beam/built_in.hpp"
#include "config/study_file.hpp"
#include "continuation/newton/petsc_session.hpp"
#include "study/planning/serial.hpp"

int main(int argc, char** argv) try {
  using namespace graze;  // NOLINT(google-build-using-namespace)
  const continuation::PetscSession session;
  for (const char* path : std::span(argv + 1, argc - 1)) {
    const config::StudyFile file = config::read_study_file(path, beam::built_in());
    int points = 0;
    const std::clock_t start = std::clock();
    study::run_serially(file.studies.front(), [&](const study::Outcome& outcome) {
      for (const study::Finding& finding : outcome.findings) {
        for (const continuation::Curve& curve : finding.curves) points += curve.size();
      }
    });
    fmt::print("{} {}\n", static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC, points);
  }
} catch (const std::exception& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 1;
}
