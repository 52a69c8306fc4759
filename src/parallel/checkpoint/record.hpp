// A finished task, as the checkpoint keeps it.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "study/task.hpp"

namespace graze::parallel {

/// Version 2 adds the record's own version, what the audit finds out about each curve and place,
/// the switches that cross together at a breakpoint, the turns of angles, attractors and basins.
/// Version 3 has all the outputs wherever the amplitude stood alone.
/// Version 4 adds the surfaces that hold a segment, its touch, and where a branch runs into
/// chatter.
/// Version 5 says which nodes an orbit has.
inline constexpr int kCheckpointVersion = 5;

/// Where a record lies in a checkpoint.
struct Location {
  std::int32_t series = 0;
  std::int32_t rank = 0;
  std::int64_t offset = 0;

  auto operator<=>(const Location&) const = default;
};

struct TaskKey {
  study::TaskId id = {};
  std::uint64_t hash = 0;  ///< Of the whole task, so that a record answers no other.

  auto operator<=>(const TaskKey&) const = default;
};
TaskKey key_of(const study::Task& task);

/// It can be read without the rest.
struct RecordHead {
  TaskKey key;
  double seconds = 0;
  int version = kCheckpointVersion;
};

struct Record {
  RecordHead head;
  study::Outcome outcome;
};

/// In the checkpoint's format. For Record, study::Task and study::Digest; a RecordHead can be read
/// from the bytes of a Record. Bytes that are not such a value give a std::runtime_error.
template <class Value>
std::string to_bytes(const Value& value);
template <class Value>
Value from_bytes(std::string_view bytes);

}  // namespace graze::parallel
