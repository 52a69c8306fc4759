#include "parallel/tasks/messages.hpp"

#include <cereal/archives/binary.hpp>
#include <cereal/types/map.hpp>
#include <cereal/types/optional.hpp>
#include <cereal/types/set.hpp>
#include <cereal/types/string.hpp>
#include <cereal/types/utility.hpp>
#include <cereal/types/variant.hpp>
#include <cereal/types/vector.hpp>
#include <sstream>

namespace graze::study {

template <class Archive>
void serialize(Archive& archive, TaskId& id) {
  archive(id.study, id.group, id.round, id.index);
}

template <class Archive>
void serialize(Archive& archive, OrbitIndex& index) {
  archive(index.curve, index.index);
}

// These travel in the checkpoint's format, so that their members are listed in one place.
template <class Value>
concept Recorded = std::is_same_v<Value, Task> || std::is_same_v<Value, Digest>;

template <class Archive, Recorded Value>
void save(Archive& archive, const Value& value) {
  archive(parallel::to_bytes(value));
}

template <class Archive, Recorded Value>
void load(Archive& archive, Value& value) {
  std::string bytes;
  archive(bytes);
  value = parallel::from_bytes<Value>(bytes);
}

template <class Archive>
void serialize(Archive& archive, Doubt& doubt) {
  archive(doubt.study, doubt.message);
}

template <class Archive>
void save(Archive& archive, const RegisteredCurve& curve) {
  archive(curve.task, curve.finding, Digest{{curve.summary}, {}});
}

template <class Archive>
void load(Archive& archive, RegisteredCurve& curve) {
  Digest digest;
  archive(curve.task, curve.finding, digest);
  curve.summary = std::move(digest.summaries.at(0));
}

template <class Archive>
void serialize(Archive& archive, CompleteGroup& group) {
  archive(group.id, group.outline.doubts, group.account, group.cusp_loci, group.fixed);
}

}  // namespace graze::study

namespace graze::parallel {

template <class Archive>
void serialize(Archive& archive, Location& location) {
  archive(location.series, location.rank, location.offset);
}

template <class Archive>
void serialize(Archive& archive, TaskKey& key) {
  archive(key.id, key.hash);
}

template <class Archive>
void serialize(Archive& archive, RecordHead& head) {
  archive(head.key, head.version);
}

template <class Message>
std::string encode(const Message& message) {
  std::ostringstream stream;
  cereal::BinaryOutputArchive archive(stream);
  archive(message);
  return std::move(stream).str();
}

template <class Message>
Message decode(std::string bytes) {
  std::istringstream stream(std::move(bytes));
  cereal::BinaryInputArchive archive(stream);
  Message message;
  archive(message);
  return message;
}

template std::string encode(const Job&);
template std::string encode(const Reply&);
template std::string encode(const std::vector<Piece>&);
template std::string encode(const formats::Fragments&);

template Job decode(std::string);
template Reply decode(std::string);
template std::vector<Piece> decode(std::string);
template formats::Fragments decode(std::string);

}  // namespace graze::parallel
