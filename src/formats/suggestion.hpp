#pragma once

#include <span>
#include <string>
#include <string_view>

namespace graze::formats {

/// "; did you mean 'Omega'?" with the known name nearest to `typed`, or "" if none is near.
std::string did_you_mean(std::string_view typed, std::span<const std::string> known);

}  // namespace graze::formats
