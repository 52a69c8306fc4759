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
#include "parallel/tasks/standing.hpp"
#include "results/result_writer.hpp"
#include "study/planning/outline.hpp"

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
  bool computed = false;                     ///< It is for new work.

  template <class Archive>
  void serialize(Archive& archive) {
    archive(id, location, bytes, seconds, version, digest, tallies, troubles, computed);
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

/// Complete a group alone, with those that it opens (sharing.hpp).
struct GroupJob {
  study::GroupId group;
  std::vector<std::pair<RecordHead, Location>> records;  ///< Of its tasks, from earlier runs.
  std::int32_t series = 0;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(group, records, series);
  }
};

/// A finding that goes into the result.
struct Piece {
  std::int32_t study = 0;
  Location location;
  std::int32_t finding = 0;
  std::vector<study::OrbitIndex> omitted;
  /// The rows of those that its attractors lie on, counted from its listing's first curve.
  std::vector<std::optional<std::int64_t>> curves = {};

  template <class Archive>
  void serialize(Archive& archive) {
    archive(study, location, finding, omitted, curves);
  }
};

/// Consecutive findings of the result.
struct Listing {
  results::Tally tally;
  /// Encoded, so that the coordinator spends no time on each finding.
  std::string pieces;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(tally, pieces);
  }
};

struct ListedGroup {
  study::CompleteGroup group;  ///< Its entries are in `listings` instead.
  std::vector<Listing> listings;
  std::vector<Listing> cusp_listings;  ///< One for each cusp locus.

  template <class Archive>
  void serialize(Archive& archive) {
    archive(group, listings, cusp_listings);
  }
};

struct GroupReport {
  Standing standing;
  std::vector<ListedGroup> groups;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(standing, groups);
  }
};

/// Copy a run of findings into the result, and a share of the table of sections.
struct WriteJob {
  std::vector<Listing> listings;
  results::RowCounts first;  ///< The rows before them.
  std::int32_t part = 0;
  std::int32_t parts = 1;
  formats::PagedFile file = {};

  template <class Archive>
  void serialize(Archive& archive) {
    archive(listings, first, part, parts, file);
  }
};

/// Send the fragments of pages that the WriteJobs have left to their owners, and write those of
/// one's own. Every rank must do this at once.
struct ExchangeJob {
  formats::PagedFile file;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(file);
  }
};

/// Read a part of the result from the disk, and compare it with its checksums.
struct ReadBackJob {
  std::string path;
  formats::BlockSums blocks;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(path, blocks);
  }
};

/// Delete a log. Freeing gigabytes takes too long to leave to one rank.
struct RemoveJob : ScanJob {};

using Job = std::variant<ScanJob, RecallJob, ComputeJob, GroupJob, WriteJob, ExchangeJob,
                         ReadBackJob, RemoveJob>;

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
  std::optional<GroupReport> report;
  std::optional<GivenUp> given_up;
  std::vector<formats::BlockSums> written;  ///< Pages of the result.
  formats::Fragments fragments;  ///< Of the first rank's own pages, which never travel further.
  std::vector<formats::ByteRange> damaged;  ///< That were read back.
  std::string warning;
  std::string error;
  bool signalled = false;  ///< The rank was asked to stop.

  template <class Archive>
  void serialize(Archive& archive) {
    archive(records, receipt, report, given_up, written, fragments, damaged, warning, error,
            signalled);
  }
};

/// For Job, Reply, and what they carry encoded. The bytes are for the ranks of one run, and are
/// never stored.
template <class Message>
std::string encode(const Message& message);
template <class Message>
Message decode(std::string bytes);

}  // namespace graze::parallel
