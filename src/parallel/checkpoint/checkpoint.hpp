// The folder RESULT.h5.checkpoint, which stands beside a result until that is complete:
//
//   identity                 the format, and which study this is
//   lock                     held by the coordinator while it runs (lock.hpp)
//   status                   progress, for `graze status`
//   given-up                 the tasks that the last attempt gave up (given_up.hpp)
//   series-S/rank-R.log      the tasks that a rank has finished (record_log.hpp)
//   series-S/result.partial  the result while it is assembled
//   series-S/free            left by a run that ended in good order; the next takes the series over
//
// A run writes only within a series that it has to itself. So nothing is corrupted by the ranks
// that outlive a killed coordinator, nor by a second run where the file system has no locks.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "parallel/checkpoint/lock.hpp"
#include "parallel/checkpoint/record.hpp"

namespace graze::parallel {

struct StudyIdentity {
  std::uint64_t fingerprint = 0;  ///< Of all that the findings depend on.
  std::string description;        ///< One line, by which a user knows the study.

  [[nodiscard]] std::string hexadecimal() const;
};

/// The names of the files, for any process.
class CheckpointPaths {
 public:
  explicit CheckpointPaths(const std::filesystem::path& output);

  /// With symbolic links followed, so that all names of one result share a checkpoint.
  [[nodiscard]] const std::filesystem::path& result() const { return result_; }
  [[nodiscard]] const std::filesystem::path& folder() const { return folder_; }
  [[nodiscard]] std::filesystem::path identity() const { return folder_ / "identity"; }
  [[nodiscard]] std::filesystem::path lock() const { return folder_ / "lock"; }
  [[nodiscard]] std::filesystem::path status() const { return folder_ / "status"; }
  [[nodiscard]] std::filesystem::path given_up() const { return folder_ / "given-up"; }
  [[nodiscard]] std::filesystem::path series(int series) const;
  [[nodiscard]] std::filesystem::path partial_result(int series) const;
  [[nodiscard]] std::filesystem::path log(const Location& location) const;

  /// Throws formats::InputError if it cannot. Returns false if the folder was there already.
  [[nodiscard]] bool create_folder() const;

 private:
  std::filesystem::path result_, folder_;
};

/// The coordinator's hold on a checkpoint.
class Checkpoint {
 public:
  /// Opens or creates it. Throws if another run holds it, and formats::InputError if it is of
  /// another study or format, unless `replace` lets it start afresh.
  Checkpoint(CheckpointPaths paths, const StudyIdentity& identity, bool replace,
             const CheckpointLock::Patience& patience = {});
  /// No rank may be writing any more.
  ~Checkpoint();

  [[nodiscard]] const CheckpointPaths& paths() const { return paths_; }
  [[nodiscard]] int series() const { return series_; }
  /// Empty unless the checkpoint's identity was damaged.
  [[nodiscard]] const std::string& warning() const { return warning_; }
  [[nodiscard]] std::vector<Location> logs() const;

  /// Whether another run has taken over. Cheap unless `look` is set.
  [[nodiscard]] bool is_lost(bool look) const { return lock_ && lock_->is_lost(look); }
  /// Throws if so.
  void check_hold(bool look = false) const;
  /// Gives the assembled result its name, in one step that a crash cannot tear.
  void commit_result() const;
  /// Leaves alone whatever else has been put into the folder.
  void remove();

 private:
  void check_identity(const StudyIdentity& identity, bool replace);
  void claim_series();
  void clear() const;

  CheckpointPaths paths_;
  std::optional<CheckpointLock> lock_;  ///< None once the checkpoint is removed.
  int series_ = 0;
  std::string warning_;
};

/// Replaces a small text file in one step, and ends it with a checksum.
void write_sealed(const std::filesystem::path& path, const std::string& text);
/// None if the file is missing or damaged.
std::optional<std::string> read_sealed(const std::filesystem::path& path);

}  // namespace graze::parallel
