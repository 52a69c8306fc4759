// Decides which tasks to run. It sees digests only, and what it decides does not depend on the
// order in which they arrive. So a run resumes by answering its tasks from stored digests.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "study/study.hpp"
#include "study/task.hpp"

namespace graze::study {

struct Progress {
  std::int64_t sections_done = 0;
  std::int64_t sections = 0;
  std::int64_t loci_done = 0;
  std::int64_t groups_done = 0;
  std::int64_t groups = 0;
};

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

class Planner {
 public:
  /// `studies` must outlive the planner.
  explicit Planner(std::span<const Study> studies);
  ~Planner();

  /// A task that can start now. None means that all is done, or that the rest waits for `finish`.
  std::optional<Task> next();
  void finish(const TaskId& id, Digest digest);

  [[nodiscard]] bool done() const;
  [[nodiscard]] Progress progress() const;
  /// Once done.
  [[nodiscard]] Outline outline() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace graze::study
