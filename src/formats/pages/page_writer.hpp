// Several processes fill one file, and no page of it is written by two of them.
//
// An NFS client widens a write to the whole page if it has that page cached, so two machines that
// write different bytes of a page can undo each other. Here a process writes a page only once it
// has all of it. The fragments that it is left with go to the page's owner, as in the two-phase
// I/O of MPI-IO. That needs no locks, on any file system.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/binary_file.hpp"
#include "formats/pages/checksums.hpp"

namespace graze::formats {

/// The largest page of Linux on x86, ARM and POWER.
inline constexpr std::int64_t kPageSize = std::int64_t{1} << 16;

/// A file whose first writer has left its columns empty.
struct PagedFile {
  std::string path;
  std::int64_t size = 0;
  std::vector<NamedRange> columns;

  /// Of its checksums. It divides a page.
  [[nodiscard]] std::int64_t block_size() const;
  /// The process that is to write the page at `offset`. The first writer, process 0, keeps every
  /// page that may hold bytes of its own.
  [[nodiscard]] int owner_of(std::int64_t offset, int processes) const;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(path, size, columns);
  }
};

/// Runs of bytes by their offsets. Each lies within one page.
using Fragments = std::map<std::int64_t, std::string>;

/// One process's part. Its checksums are taken before the bytes reach the file system.
class PageWriter {
 public:
  /// `held` keeps what is not yet a whole page, also for later writers of this process.
  PageWriter(const PagedFile& file, Fragments& held);

  void write(std::int64_t offset, std::string_view bytes);
  /// Waits until the pages are on the disk.
  std::vector<BlockSums> finish();

 private:
  void hold(std::int64_t offset, std::string_view bytes);
  void write_pages(std::int64_t offset, std::string_view bytes);

  BinaryFile file_;
  std::int64_t block_size_;
  Fragments& held_;
  std::vector<BlockSums> written_;
};

/// The first writer's last step: writes the `fragments` of its own pages, and then the checksums of
/// the whole file, given those that all processes have `written`.
Checksums seal(const PagedFile& file, const Fragments& fragments,
               const std::vector<BlockSums>& written);

}  // namespace graze::formats
