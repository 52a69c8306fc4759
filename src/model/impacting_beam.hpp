#pragma once

#include "model/model.hpp"

namespace graze::model {

/// The forced cantilever between two stops of Elmegård et al.; docs/model.md has the equations.
Model impacting_beam();

}  // namespace graze::model
