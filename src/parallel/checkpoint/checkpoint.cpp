#include "parallel/checkpoint/checkpoint.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <charconv>
#include <fstream>
#include <system_error>
#include <utility>

#include "formats/delimited_text.hpp"
#include "formats/input_error.hpp"
#include "parallel/checkpoint/hash.hpp"

namespace graze::parallel {

namespace fs = std::filesystem;

namespace {

constexpr std::string_view kSeriesPrefix = "series-";
constexpr std::string_view kLogPrefix = "rank-";
constexpr std::string_view kLogSuffix = ".log";
constexpr std::string_view kFreeMark = "free";

/// The N of each entry of `folder` that is named prefix + N + suffix.
std::vector<int> numbered_entries(const fs::path& folder, std::string_view prefix,
                                  std::string_view suffix = "") {
  std::vector<int> numbers;
  std::error_code missing;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, missing)) {
    const std::string name = entry.path().filename();
    int number = 0;
    if (!name.starts_with(prefix)) continue;
    std::from_chars(&name[prefix.size()], &name[name.size()], number);
    if (name == fmt::format("{}{}{}", prefix, number, suffix)) numbers.push_back(number);
  }
  return numbers;
}

std::string seal_of(std::string_view text) {
  return fmt::format("checksum {:016x}\n", hash_of(text));
}

fs::path draft_of(const fs::path& path) { return path.string() + ".new"; }

}  // namespace

std::string StudyIdentity::hexadecimal() const { return fmt::format("{:016x}", fingerprint); }

CheckpointPaths::CheckpointPaths(const fs::path& output) {
  std::error_code unreachable;
  result_ =
      fs::is_symlink(output, unreachable) ? fs::weakly_canonical(output, unreachable) : output;
  if (result_.empty()) result_ = output;
  folder_ = result_.string() + ".checkpoint";
}

fs::path CheckpointPaths::series(int series) const {
  return folder_ / fmt::format("{}{}", kSeriesPrefix, series);
}

fs::path CheckpointPaths::partial_result(int series) const {
  return this->series(series) / "result.partial";
}

fs::path CheckpointPaths::log(const Location& location) const {
  return series(location.series) / fmt::format("{}{}{}", kLogPrefix, location.rank, kLogSuffix);
}

bool CheckpointPaths::create_folder() const {
  std::error_code error;
  const bool created = fs::create_directory(folder_, error);
  if (!error) return created;
  if (error == std::errc::no_such_file_or_directory) {
    throw formats::InputError({result_},
                              "cannot be written: its folder does not exist or takes no files");
  }
  throw formats::InputError({result_},
                            fmt::format("cannot be written, because {} cannot be created: {}",
                                        folder_.string(), error.message()));
}

Checkpoint::Checkpoint(CheckpointPaths paths, const StudyIdentity& identity, bool replace,
                       const CheckpointLock::Patience& patience)
    : paths_(std::move(paths)), lock_(std::in_place, paths_, patience) {
  check_identity(identity, replace);
  claim_series();
}

Checkpoint::~Checkpoint() {
  if (!lock_) return;
  std::error_code ignored;
  fs::remove(paths_.partial_result(series_), ignored);
  // Without the mark, the next run only starts a new series.
  const std::ofstream mark(paths_.series(series_) / kFreeMark);
}

void Checkpoint::check_hold(bool look) const {
  if (!is_lost(look)) return;
  throw std::runtime_error(fmt::format(
      "this run has lost its lock on {}: it was removed, or another run took this one for dead",
      paths_.folder().string()));
}

void Checkpoint::check_identity(const StudyIdentity& identity, bool replace) {
  const std::vector<std::string> own = {fmt::format("graze checkpoint {}", kCheckpointVersion),
                                        identity.hexadecimal(), identity.description};
  const auto found = formats::split_at('\n', read_sealed(paths_.identity()).value_or(""));
  const bool readable = found.size() >= own.size();
  if (readable && found[0] == own[0] && found[1] == own[1]) return;

  bool known_format = false;
  for (int version = 1; readable && version <= kCheckpointVersion; ++version)
    known_format = known_format || found[0] == fmt::format("graze checkpoint {}", version);
  if (known_format && found[1] == own[1]) {
    // Each record tells its own version. Only the identity changes, so that older programs refuse
    // it.
  } else if (logs().empty() || (readable && replace)) {
    clear();
  } else if (readable) {
    const std::string what = known_format ? "a different study or version of graze"
                                          : "another checkpoint format (" + found[0] + ")";
    throw formats::InputError(
        {paths_.folder()}, fmt::format("holds unfinished work of {}: {}. Resume that with its own "
                                       "command, choose another output, or discard it with --force",
                                       what, found[2]));
  } else {
    warning_ = paths_.identity().string() + " is damaged; only sound work of this study is kept";
  }
  write_sealed(paths_.identity(), fmt::format("{}\n", fmt::join(own, "\n")));
}

void Checkpoint::claim_series() {
  const std::vector<int> earlier = numbered_entries(paths_.folder(), kSeriesPrefix);
  for (const int series : earlier) fs::remove(paths_.partial_result(series));
  // Of two runs, only one can remove a file or create a folder.
  for (const int series : earlier) {
    series_ = series;
    if (fs::remove(paths_.series(series) / kFreeMark)) return;
  }
  for (series_ = 0; !fs::create_directory(paths_.series(series_));) ++series_;
}

std::vector<Location> Checkpoint::logs() const {
  std::vector<Location> found;
  for (const int series : numbered_entries(paths_.folder(), kSeriesPrefix)) {
    for (const int rank : numbered_entries(paths_.series(series), kLogPrefix, kLogSuffix)) {
      found.push_back({series, rank});
    }
  }
  return found;
}

void Checkpoint::commit_result() const {
  check_hold(true);
  formats::BinaryFile(paths_.partial_result(series_), O_WRONLY).sync();
  fs::rename(paths_.partial_result(series_), paths_.result());
  // The new name must reach the disk before the logs leave it.
  formats::BinaryFile(paths_.folder() / "..", O_RDONLY | O_DIRECTORY).sync();
}

void Checkpoint::clear() const {
  std::error_code ignored;
  for (const fs::path& file : {paths_.status(), paths_.given_up(), paths_.identity()}) {
    fs::remove(file, ignored);
    fs::remove(draft_of(file), ignored);
  }
  for (const int series : numbered_entries(paths_.folder(), kSeriesPrefix)) {
    fs::remove_all(paths_.series(series), ignored);
  }
}

void Checkpoint::remove() {
  clear();
  std::error_code ignored;
  fs::remove(paths_.lock(), ignored);
  // Closed first, because NFS keeps a removed file under another name while it is open.
  lock_.reset();
  fs::remove(paths_.folder(), ignored);
}

void write_sealed(const fs::path& path, const std::string& text) {
  const std::string sealed = text + seal_of(text);
  {
    formats::BinaryFile draft(draft_of(path), O_WRONLY | O_CREAT | O_TRUNC);
    draft.write(0, std::as_bytes(std::span(sealed)));
    draft.publish();
  }
  fs::rename(draft_of(path), path);
}

std::optional<std::string> read_sealed(const fs::path& path) try {
  constexpr std::int64_t kLongest = 1 << 16;
  const std::string sealed = formats::BinaryFile(path, O_RDONLY).read(0, kLongest);
  const std::string text = sealed.substr(0, sealed.size() - seal_of("").size());
  if (sealed != text + seal_of(text)) return std::nullopt;
  return text;
} catch (const std::system_error&) {
  return std::nullopt;
}

}  // namespace graze::parallel
