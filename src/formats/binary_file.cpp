#include "formats/binary_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>
#include <utility>

namespace graze::formats {

BinaryFile::BinaryFile(std::filesystem::path path, int flags)
    : path_(std::move(path)), descriptor_(::open(path_.c_str(), flags | O_CLOEXEC, 0666)) {
  if (descriptor_ < 0) fail((flags & O_CREAT) != 0 ? "create" : "open");
}

BinaryFile::~BinaryFile() { ::close(descriptor_); }

std::int64_t BinaryFile::size() const {
  struct stat status {};
  if (::fstat(descriptor_, &status) != 0) fail("read");
  return status.st_size;
}

std::string BinaryFile::read(std::int64_t offset, std::int64_t count) const {
  std::string bytes(count, '\0');
  std::int64_t done = 0;
  while (done < count) {
    const ssize_t got = ::pread(descriptor_, &bytes[done], count - done, offset + done);
    if (got == 0) break;
    if (got > 0) done += got;
    if (got < 0 && errno != EINTR) fail("read");
  }
  bytes.resize(done);
  return bytes;
}

void BinaryFile::write(std::int64_t offset, std::span<const std::byte> bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::pwrite(descriptor_, bytes.data(), bytes.size(), offset);
    if (written < 0 && errno == EINTR) continue;
    if (written < 0) fail("write");
    offset += written;
    bytes = bytes.subspan(written);
  }
}

void BinaryFile::reserve(std::int64_t size) {
  // Not posix_fallocate: where the file system has no support, that writes every block.
  if (::fallocate(descriptor_, 0, 0, size) == 0) return;
  if (errno == ENOSPC || errno == EDQUOT || errno == EFBIG) fail("make room for");
}

void BinaryFile::publish() {
  // NFS sends its cached writes, and reports their failure, when any descriptor is closed.
  if (::close(::dup(descriptor_)) != 0 && errno != EINTR) fail("write");
}

void BinaryFile::sync() {
  if (::fsync(descriptor_) != 0 && errno != EINVAL) fail("write");
}

void BinaryFile::forget(std::int64_t offset, std::int64_t count) const {
  ::posix_fadvise(descriptor_, offset, count, POSIX_FADV_DONTNEED);
}

void BinaryFile::fail(const char* action) const {
  const int code = errno;
  throw std::system_error(code, std::generic_category(),
                          std::string("cannot ") + action + " " + path_.string());
}

}  // namespace graze::formats
