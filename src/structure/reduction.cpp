#include "structure/reduction.hpp"

#include <cereal/archives/binary.hpp>
#include <cereal/types/optional.hpp>
#include <cereal/types/vector.hpp>
#include <sstream>

namespace graze::structure {

template <class Archive>
void serialize(Archive& archive, Table& table) {
  archive(table.rows, table.columns, table.values);
}

template <class Archive>
void serialize(Archive& archive, Projection& each) {
  archive(each.term, each.symmetric, each.modal, each.at_points);
}

template <class Archive>
void serialize(Archive& archive, Reduction& each) {
  archive(each.modes, each.complete, each.eigenvalues, each.shift, each.points, each.loads,
          each.shapes, each.pivots, each.stiffness, each.damping);
}

template <class Archive>
void serialize(Archive& archive, Reductions& all) {
  archive(all.own, all.finer, all.overlap, all.most_modes);
}

std::string to_bytes(const Reductions& reductions) {
  std::ostringstream stream;
  cereal::BinaryOutputArchive archive(stream);
  archive(reductions);
  return stream.str();
}

Reductions reductions_from(const std::string& bytes) {
  std::istringstream stream(bytes);
  cereal::BinaryInputArchive archive(stream);
  Reductions reductions;
  archive(reductions);
  return reductions;
}

}  // namespace graze::structure
