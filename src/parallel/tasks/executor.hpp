#pragma once

#include <cstdint>
#include <functional>
#include <span>

#include "parallel/checkpoint/checkpoint.hpp"
#include "parallel/tasks/messages.hpp"
#include "results/result_source.hpp"
#include "study/tasks/worker.hpp"

namespace graze::parallel {

/// What every rank knows of a run.
struct RunContext {
  std::span<const study::Study> studies;
  const results::ResultSource& source;
  CheckpointPaths paths;
  StudyIdentity identity;
  std::string vector_paths = {};  ///< Those of all ranks.
};

/// Does the jobs of one rank.
class Executor {
 public:
  /// `context` must outlive it.
  explicit Executor(const RunContext& context) : context_(context) {}

  /// A failure is part of the reply. `attend` is called every few tens of microseconds of
  /// computing, and must not throw. If it returns true, a task or a WriteJob is given up.
  Reply execute(const Job& job, const std::function<bool()>& attend);

 private:
  class Store;

  Reply perform(const ScanJob& job, Store& store) const;
  Reply perform(const RecallJob& job, Store& store);
  Reply perform(const ComputeJob& job, Store& store);
  Reply perform(const GroupJob& job, Store& store);
  Reply perform(const WriteJob& job, Store& store);
  Reply perform(const ExchangeJob& job, Store& store);
  static Reply perform(const ReadBackJob& job, Store& store);
  Reply perform(const RemoveJob& job, Store& store) const;

  const RunContext& context_;
  study::Worker worker_{context_.studies};
  formats::Fragments fragments_;  // From this rank's WriteJobs, until the ExchangeJob.
};

}  // namespace graze::parallel
