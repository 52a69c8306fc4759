#pragma once

#include "model/model.hpp"

namespace graze::beam {

/// The forced cantilever between two stops of Elmegård et al.; docs/model.md has the equations.
model::Model impacting_beam();

}  // namespace graze::beam
