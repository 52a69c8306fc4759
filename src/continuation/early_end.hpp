#pragma once

#include <string>

#include "continuation/curve.hpp"

namespace graze::continuation {

/// What a user is told of an early end at `position`.
CurveEnd early_end(EndReason reason, const std::string& position, const std::string& detail = {});

}  // namespace graze::continuation
