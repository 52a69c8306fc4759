#pragma once

#include <functional>
#include <string>

namespace graze::config {

/// Every rank calls this. It runs the work on the first, and gives all its bytes, or throws what it
/// threw. An empty one stands for a process that is alone.
using Once = std::function<std::string(const std::function<std::string()>& work)>;

}  // namespace graze::config
