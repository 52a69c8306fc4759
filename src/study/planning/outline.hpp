// Which findings make up the result, and what is said of them.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "study/curve_registry.hpp"
#include "study/planning/search_account.hpp"

namespace graze::study {

/// The findings that make up the result, in its order. The others were scouts or were superseded.
struct Outline {
  struct CurveIndex {
    TaskId task;
    int finding = 0;
    int curve = 0;
  };
  struct Entry {
    TaskId task;
    int finding = 0;
    std::vector<OrbitIndex> omitted = {};  ///< Special points that another finding lists.
    std::vector<std::optional<CurveIndex>> curves = {};  ///< That its attractors lie on.
  };
  std::vector<Entry> entries;
  std::vector<Doubt> doubts;
  std::vector<Note> notes;

  /// For each entry, the result's rows of its `curves`, or -1. `count` gives the number of an
  /// entry's own curves.
  [[nodiscard]] std::vector<std::vector<std::int64_t>> curve_rows(
      const std::function<std::int64_t(const Entry&)>& count) const;
};

/// The study and the group. Groups stand in the result in this order.
using GroupId = std::pair<int, int>;

struct CompleteGroup {
  GroupId id;
  Outline outline;  ///< Without the cusp loci, which other groups may share.
  SearchAccount account;
  std::vector<RegisteredCurve> cusp_loci;
  std::vector<double> fixed;  ///< The parameters that are not free along those.
};

/// Joins what complete groups have to say of whole studies.
class GroupJoiner {
 public:
  explicit GroupJoiner(std::span<const Study> studies)
      : studies_(studies), accounts_(studies.size()) {}

  /// The groups come in order, and must outlive it. Returns the places of the cusp loci that are to
  /// follow the group's entries.
  std::vector<int> add(const CompleteGroup& group);

  [[nodiscard]] const std::vector<Doubt>& doubts() const { return doubts_; }
  [[nodiscard]] std::vector<Note> notes() const;

 private:
  std::span<const Study> studies_;
  std::vector<SearchAccount> accounts_;
  std::vector<Doubt> doubts_;
  // Groups that differ only in the third parameter find the same cusp loci.
  std::map<std::pair<int, std::vector<double>>, std::vector<const CurveSummary*>> cusp_loci_;
};

}  // namespace graze::study
