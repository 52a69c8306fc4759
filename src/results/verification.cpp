#include "results/verification.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "formats/input_error.hpp"
#include "formats/wording.hpp"
#include "results/result_reader.hpp"
#include "results/result_summary.hpp"

namespace graze::results {

namespace {

std::string verify_checksums(const std::filesystem::path& path, const formats::BinaryFile& file,
                             const formats::Checksums& checksums) {
  constexpr std::size_t kMostListed = 20;
  file.forget();
  const std::vector<formats::ByteRange> damaged = checksums.body.mismatches(file);
  if (damaged.empty()) {
    const ResultReader is_a_result(path);
    return fmt::format("{}: sound; all {} match their checksums\n", path.string(),
                       formats::size_text(double(file.size())));
  }
  std::string text = fmt::format("is damaged in {}; copy or compute it again",
                                 formats::counted(std::ssize(damaged), "place"));
  for (std::size_t k = 0; k < std::min(damaged.size(), kMostListed); ++k)
    text += "\n  " + checksums.describe(damaged[k]);
  if (damaged.size() > kMostListed)
    text += fmt::format("\n  and {} more", damaged.size() - kMostListed);
  throw formats::InputError({path}, text);
}

// All that can be asked of a file without checksums.
void read_structure(const std::filesystem::path& path) {
  const ResultReader result(path);
  if (result.has_lost_checksums()) throw formats::InputError({path}, std::string(kLostChecksums));
  std::ignore = result.attribute("/", "input_given");
  std::ignore = result.attribute("/", "input_resolved");
  for (const std::string& table : result.members("/")) {
    if (table == "extra") continue;
    for (const std::string& member : result.members(table)) {
      const std::string column = fmt::format("{}/{}", table, member);
      if (result.type(column) == ResultReader::Type::text) std::ignore = result.texts(column);
    }
  }
  summarise_result(path);
}

// HDF5 may crash on a damaged file, or loop for ever, so a child tries it first.
bool can_be_read_safely(const std::filesystem::path& path, std::int64_t size) {
  constexpr rlim_t kLeastSeconds = 3;
  constexpr std::int64_t kLeastBytesInSecond = 50'000'000;
  const pid_t child = ::fork();
  if (child < 0) throw std::system_error(errno, std::generic_category(), "cannot fork");
  if (child == 0) {
    const rlim_t seconds = kLeastSeconds + size / kLeastBytesInSecond;
    const rlimit processor{seconds, seconds};
    const rlimit core{0, 0};
    ::setrlimit(RLIMIT_CPU, &processor);
    ::setrlimit(RLIMIT_CORE, &core);
    ::close(STDERR_FILENO);
    try {
      read_structure(path);
    } catch (const std::exception&) {
      ::_exit(0);  // The parent meets the same error, and reports it.
    }
    ::_exit(0);
  }
  int status = 0;
  while (::waitpid(child, &status, 0) < 0 && errno == EINTR) continue;
  return status == 0;
}

}  // namespace

std::string verify_result(const std::filesystem::path& path) {
  require_readable_file(path);
  const formats::BinaryFile file(path, O_RDONLY);
  if (const auto checksums = formats::Checksums::read(file))
    return verify_checksums(path, file, *checksums);
  if (!can_be_read_safely(path, file.size())) {
    throw formats::InputError(
        {path}, "is damaged: HDF5 hangs or crashes on its texts; copy or compute it again");
  }
  read_structure(path);
  return fmt::format(
      "{}: has no checksums, since an older graze wrote it. Its structure and texts can be read, "
      "but its numbers cannot be verified\n",
      path.string());
}

}  // namespace graze::results
