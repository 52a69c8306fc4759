// What the coordinator and the other ranks say to each other. Findings never travel this way: they
// go from the rank that computed them into the checkpoint, and from there into the result.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "parallel/checkpoint/record.hpp"
#include "results/result_writer.hpp"

namespace graze::parallel {

/// All that the coordinator learns of a record.
struct Receipt {
  study::TaskId id;
  Location location;
  std::size_t bytes = 0;
  double seconds = 0;
  int version = kCheckpointVersion;
  study::Digest digest = {};
  std::vector<results::Tally> tallies = {};  ///< One for each finding.
  std::vector<std::string> troubles = {};    ///< One for each curve that ended early.

  template <class Archive>
  void serialize(Archive& archive) {
    archive(id, location, bytes, seconds, version, digest, tallies, troubles);
  }
};

/// Check a log of an earlier run, and list its sound records.
struct ScanJob {
  Location log;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(log);
  }
};

/// Run a task and append its outcome to this rank's log.
struct ComputeJob {
  study::Task task;
  std::vector<std::pair<study::TaskId, Location>> inputs;
  std::int32_t series = 0;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(task, inputs, series);
  }
};

/// Give the receipt for a task that an earlier run finished. The scan does not, because all the
/// digests of a large study would then be in the coordinator's memory at once.
struct RecallJob {
  Location record;
  /// A record of format 1 is audited first, and if it fails the task is done again. It is also done
  /// again if any of its inputs was, since it refers to their orbits by number.
  ComputeJob instead;
  bool inputs_of_format_1 = true;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(record, instead, inputs_of_format_1);
  }
};

/// Copy consecutive findings into the result.
struct WriteJob {
  struct Piece {
    std::int32_t study = 0;
    Location location;
    std::int32_t finding = 0;
    std::vector<study::OrbitIndex> omitted;
    std::vector<std::int64_t> curves;  ///< The rows of those that its attractors lie on.

    template <class Archive>
    void serialize(Archive& archive) {
      archive(study, location, finding, omitted, curves);
    }
  };
  std::vector<Piece> pieces;
  results::RowCounts first;  ///< The rows before them.
  results::RowCounts rows;
  results::ResultLayout layout;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(pieces, first, rows, layout);
  }
};

/// Delete a log. Freeing gigabytes takes too long to leave to one rank.
struct RemoveJob : ScanJob {};

using Job = std::variant<ScanJob, RecallJob, ComputeJob, WriteJob, RemoveJob>;

/// A task that was still running when its run had to stop.
struct GivenUp {
  TaskKey key;
  std::string description;
  double seconds = 0;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(key, description, seconds);
  }
};

struct Reply {
  std::vector<std::pair<RecordHead, Location>> records;  ///< That a scan found.
  std::optional<Receipt> receipt;
  bool computed = false;  ///< The receipt is for new work.
  std::optional<GivenUp> given_up;
  std::string warning;
  std::string error;
  bool signalled = false;  ///< The rank was asked to stop.

  template <class Archive>
  void serialize(Archive& archive) {
    archive(records, receipt, computed, given_up, warning, error, signalled);
  }
};

/// For Job and Reply. The bytes are for the ranks of one run, and are never stored.
template <class Message>
std::string encode(const Message& message);
template <class Message>
Message decode(std::string bytes);

}  // namespace graze::parallel
