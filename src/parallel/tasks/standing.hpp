#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <vector>

#include "results/row_counts.hpp"
#include "study/planning/planner.hpp"

namespace graze::parallel {

/// How far some tasks have come, the work of earlier runs included.
struct Standing {
  static constexpr std::size_t kMostTroubles = 5;

  study::Progress progress;
  double seconds = 0;  ///< That the tasks took.
  /// The same on any number of ranks: the rounds of a group follow one another, and each lasts as
  /// long as its longest task.
  double longest_chain = 0;
  std::int64_t tasks_computed = 0;    ///< By this run.
  double seconds_computed = 0;        ///< That those took.
  std::size_t bytes = 0;              ///< That the tasks take in the checkpoint.
  results::RowCounts rows;            ///< That they found, counting scouts and what was superseded.
  std::int64_t troubled = 0;          ///< Curves that ended early.
  std::vector<std::string> troubles;  ///< The first few of those.

  void add_trouble(const std::string& trouble) {
    ++troubled;
    if (troubles.size() < kMostTroubles) troubles.push_back(trouble);
  }
  Standing& operator+=(const Standing& more) {
    progress += more.progress;
    seconds += more.seconds;
    longest_chain = std::max(longest_chain, more.longest_chain);
    tasks_computed += more.tasks_computed;
    seconds_computed += more.seconds_computed;
    bytes += more.bytes;
    rows += more.rows;
    for (const std::string& trouble : more.troubles) add_trouble(trouble);
    troubled += more.troubled - std::ssize(more.troubles);
    return *this;
  }
  template <class Archive>
  void serialize(Archive& archive) {
    archive(progress.sections_done, progress.sections, progress.loci_done, seconds, longest_chain,
            tasks_computed, seconds_computed, bytes, rows, troubled, troubles);
  }
};

}  // namespace graze::parallel
