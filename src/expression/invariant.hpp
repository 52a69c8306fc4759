#pragma once

#include <stdexcept>
#include <string>

namespace graze {

/// A fault in graze itself. It ends one curve, with the reason `internal_error`, and not the run.
class InvariantError : public std::runtime_error {
 public:
  InvariantError(const char* function, const char* condition)
      : std::runtime_error(std::string(function) + " relies on " + condition) {}
};

[[noreturn, gnu::cold, gnu::noinline]] inline void fail_invariant(const char* function,
                                                                  const char* condition) {
  throw InvariantError(function, condition);
}

}  // namespace graze

/// Asserts an invariant, in every kind of build.
#define GRAZE_CHECK(condition) \
  ((condition) ? void() : ::graze::fail_invariant(__func__, #condition))
