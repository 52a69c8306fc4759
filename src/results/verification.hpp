#pragma once

#include <filesystem>
#include <string>

namespace graze::results {

/// Checks every byte of a result, and returns a line that says what was checked. Damage is a
/// formats::InputError that names it. It forks, so MPI must not have been started.
std::string verify_result(const std::filesystem::path& path);

}  // namespace graze::results
