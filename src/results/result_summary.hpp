#pragma once

#include <filesystem>
#include <string>

namespace graze::results {

struct ResultSummary {
  std::string text;       ///< Whole lines.
  bool doubtful = false;  ///< Curves ended early, or a study may be incomplete.
};

/// Says in plain words what each study of a result found. Throws InputError like ResultReader.
ResultSummary summarise_result(const std::filesystem::path& path);

}  // namespace graze::results
