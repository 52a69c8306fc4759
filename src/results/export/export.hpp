#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <ostream>
#include <string>

namespace graze::results {

/// Results of the first release lack `attractors` and `basins`. Any may have extra tables.
inline constexpr std::array kExportTables = {"special",    "branches", "loci",
                                             "curves",     "sections", "robustness",
                                             "attractors", "basins",   "orbits"};
/// In each forcing period of the table `orbits`.
inline constexpr int kUsualOrbitSamples = 256;

/// Writes a table of a result as CSV: the rows of one study, or of all. Stops quietly once `out`
/// fails, which the caller can see from its state. Throws InputError for an unknown table or study,
/// and for a file that is missing, truncated, foreign or newer. Needs neither MPI nor PETSc.
/// Returns a warning about the file, or nothing.
std::string export_csv(const std::filesystem::path& result, const std::string& table,
                       const std::optional<std::string>& study, std::ostream& out,
                       int samples = kUsualOrbitSamples);

}  // namespace graze::results
