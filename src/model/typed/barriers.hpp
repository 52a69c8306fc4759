// The walls and limits of a typed model. All of this throws TypedModelError.
#pragma once

#include "model/typed/reader.hpp"

namespace graze::model {

/// Declares them in `model`, which has its states. Until its switches are declared, their modes are
/// those of the reader.
void read_barriers(const TypedModel& typed, TextReader& reader, Model& model);

}  // namespace graze::model
