#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

namespace graze::io {

struct ResultSummary {
  std::string text;       ///< Whole lines.
  bool doubtful = false;  ///< Curves ended early, or a study may be incomplete.
};

/// Says in plain words what each study of a result found. Throws InputError like ResultReader.
ResultSummary summarise_result(const std::filesystem::path& path);

/// "1 fold", "2 folds", "2 fold loci". Underscores in `noun` become spaces.
std::string counted(std::int64_t count, std::string_view noun);

}  // namespace graze::io
