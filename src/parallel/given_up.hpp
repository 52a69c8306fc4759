#pragma once

#include <string>
#include <vector>

#include "parallel/checkpoint/checkpoint.hpp"
#include "parallel/tasks/messages.hpp"

namespace graze::parallel {

/// Counts in the checkpoint how many attempts in a row have given up each of these tasks. Returns
/// whole lines for the user, which say so if it is not the first.
std::string note_given_up(const CheckpointPaths& paths, const std::vector<GivenUp>& tasks);

}  // namespace graze::parallel
