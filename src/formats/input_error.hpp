#pragma once

#include <stdexcept>
#include <string>

namespace graze::formats {

/// Where something stands in the user's input. Lines and columns count from 1; 0 means unknown.
struct Place {
  std::string file;  ///< Or the option that gave the value, such as "--set xi=-1".
  int line = 0;
  int column = 0;
};

/// Input that the user has to change. The program prints `what()` and exits with status 2.
class InputError : public std::runtime_error {
 public:
  explicit InputError(const std::string& cause) : std::runtime_error(cause) {}
  /// Reads "file:line:column: cause".
  InputError(const Place& place, const std::string& cause)
      : std::runtime_error(place.file + number(place.line) + number(place.column) + ": " + cause) {}

 private:
  static std::string number(int value) { return value > 0 ? ":" + std::to_string(value) : ""; }
};

}  // namespace graze::formats
