// What the coordinator and the other ranks say to each other. Findings never travel this way: they
// go from the rank that computed them into the checkpoint, and from there into the result.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "io/result_writer.hpp"
#include "study/task.hpp"

namespace graze::parallel {

/// Where a record lies in a checkpoint.
struct Location {
  std::int32_t series = 0;
  std::int32_t rank = 0;
  std::int64_t offset = 0;

  auto operator<=>(const Location&) const = default;
  template <class Archive>
  void serialize(Archive& archive) {
    archive(series, rank, offset);
  }
};

/// A finished task, as the checkpoint keeps it.
struct Record {
  study::TaskId id;
  std::uint64_t task_hash = 0;  ///< Of the whole task, so that the record answers no other.
  double seconds = 0;
  study::Outcome outcome;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(id, task_hash, seconds, outcome);
  }
};

/// All that the coordinator learns of a record.
struct Receipt {
  study::TaskId id;
  std::uint64_t task_hash = 0;
  Location location;
  std::size_t bytes = 0;
  double seconds = 0;
  study::Digest digest = {};
  std::vector<io::Tally> tallies = {};     ///< One for each finding.
  std::vector<std::string> troubles = {};  ///< One for each curve that ended early.

  template <class Archive>
  void serialize(Archive& archive) {
    archive(id, task_hash, location, bytes, seconds, digest, tallies, troubles);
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

/// Copy consecutive findings into the result.
struct WriteJob {
  struct Piece {
    std::int32_t study = 0;
    Location location;
    std::int32_t finding = 0;

    template <class Archive>
    void serialize(Archive& archive) {
      archive(study, location, finding);
    }
  };
  std::vector<Piece> pieces;
  io::RowCounts first;  ///< The rows before them.
  io::RowCounts rows;
  io::ResultLayout layout;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(pieces, first, rows, layout);
  }
};

/// Delete a log. Freeing gigabytes takes too long to leave to one rank.
struct RemoveJob : ScanJob {};

using Job = std::variant<ScanJob, ComputeJob, WriteJob, RemoveJob>;

struct Reply {
  std::vector<Receipt> receipts;
  std::string warning;
  std::string error;
  bool signalled = false;  ///< The rank was asked to stop.

  template <class Archive>
  void serialize(Archive& archive) {
    archive(receipts, warning, error, signalled);
  }
};

/// For Job, Reply, Record and study::Task.
template <class Message>
std::string encode(const Message& message);
template <class Message>
Message decode(std::string bytes);

std::uint64_t hash_of(std::string_view bytes, std::uint64_t seed = 0);

}  // namespace graze::parallel
