#pragma once

#include "model/model.hpp"
#include "orbit/mesh/orbit.hpp"

namespace graze::study {

/// Takes whole turns off each angle, declared or not, so that its mean is nearest to `rest`. False
/// if there are too many for it to have any accuracy.
bool turn_back(const model::Model& model, const std::vector<double>& rest, orbit::Orbit& orbit);

}  // namespace graze::study
