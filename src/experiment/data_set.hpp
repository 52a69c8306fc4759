// The points of several files together, and where each came from.
#pragma once

#include <string>
#include <vector>

#include "experiment/matching/apparatus.hpp"

namespace graze::experiment {

struct DataSet : Observations {
  /// `weight` is that of the varied parameter, whose `window` is the study's. Throws InputError if
  /// most of a file's points lie far outside that: then they are in another unit.
  DataSet(std::shared_ptr<const Apparatus> given, const std::vector<MeasurementFile>& read,
          const study::Window& window, double weight, bool use_jumps);

  struct File {
    std::string path;
    int points = 0;
    bool synthetic = false;
  };
  struct Origin {
    int file = 0;
    int line = 0;
  };

  [[nodiscard]] const Quantities& quantities() const { return apparatus->quantities; }
  /// Whether any of the files is.
  [[nodiscard]] bool synthetic() const;
  /// Such as "lines 7, 31", or "a.csv:7, b.csv:31" if there are several files.
  [[nodiscard]] std::string lines_of(const std::vector<int>& indices) const;
  /// A sentence on the points with these indices, such as "2 of 9 points (lines 7, 31)
  /// `predicate`".
  [[nodiscard]] std::string about_points(const std::vector<int>& indices,
                                         const std::string& predicate) const;

  std::vector<File> files;
  std::vector<Origin> origins;  ///< Of each point.
  double varied_weight = 0;
  std::string account;  ///< Whole lines that tell the user what was read, and what was not.
};

}  // namespace graze::experiment
