#include "formats/matrices/matlab_stream.hpp"

#include <zlib.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <new>
#include <vector>

#include "formats/matrices/matlab.hpp"

namespace graze::formats {
namespace {

constexpr std::int64_t kMatlabBlock = 1 << 16;

/// Calls `use` with a zero of the type, if it is a number's.
template <class Use>
void with_matlab_type(MatlabType type, const Use& use) {
  if (type == MatlabType::int8) use(std::int8_t{});
  if (type == MatlabType::uint8) use(std::uint8_t{});
  if (type == MatlabType::int16) use(std::int16_t{});
  if (type == MatlabType::uint16) use(std::uint16_t{});
  if (type == MatlabType::int32) use(std::int32_t{});
  if (type == MatlabType::uint32) use(std::uint32_t{});
  if (type == MatlabType::int64) use(std::int64_t{});
  if (type == MatlabType::uint64) use(std::uint64_t{});
  if (type == MatlabType::float32) use(float{});
  if (type == MatlabType::float64) use(double{});
}

template <class Number>
Number stored_number(const char* bytes, bool swapped) {
  std::array<char, sizeof(Number)> copy{};
  std::memcpy(copy.data(), bytes, copy.size());
  if (swapped) std::ranges::reverse(copy);
  return std::bit_cast<Number>(copy);
}

[[noreturn]] void refuse_short_matlab(const std::string& path) {
  throw InputError({path}, "the file is cut short: it ends within a variable");
}

}  // namespace

int bytes_of(MatlabType type) {
  int bytes = 0;
  with_matlab_type(type, [&](auto zero) { bytes = sizeof zero; });
  return bytes;
}

MatlabStream::MatlabStream(const BinaryFile& file, std::string path, std::int64_t offset,
                           bool big_endian)
    : file_(file),
      path_(std::move(path)),
      offset_(offset),
      end_(file.size()),
      swapped_(big_endian != (std::endian::native == std::endian::big)) {}

void MatlabStream::enter(std::int64_t bytes, bool compressed) {
  if (bytes > end_ - offset_) refuse_short_matlab(path_);
  end_ = offset_ + bytes;
  entered_ = true;
  if (!compressed) return;
  inflater_.reset(new z_stream{}, [](z_stream* stream) {
    inflateEnd(stream);
    delete stream;
  });
  if (inflateInit(inflater_.get()) != Z_OK) throw std::bad_alloc();
}

std::string MatlabStream::inflate_up_to(std::int64_t bytes) {
  std::string inflated(bytes, '\0');
  z_stream& stream = *inflater_;
  stream.next_out = reinterpret_cast<Bytef*>(inflated.data());
  stream.avail_out = bytes;
  while (stream.avail_out > 0) {
    if (stream.avail_in == 0) {
      deflated_ = file_.read(offset_, std::min(kMatlabBlock, end_ - offset_));
      offset_ += std::ssize(deflated_);
      stream.next_in = reinterpret_cast<Bytef*>(deflated_.data());
      stream.avail_in = deflated_.size();
    }
    const int status = inflate(&stream, Z_NO_FLUSH);
    if (status == Z_STREAM_END) break;
    if (status != Z_OK) refuse_damaged_matlab(path_, "its compressed data cannot be unpacked");
  }
  inflated.resize(bytes - stream.avail_out);
  return inflated;
}

void MatlabStream::verify() {
  for (bool more = inflater_ != nullptr; more;) more = !inflate_up_to(kMatlabBlock).empty();
}

std::string MatlabStream::take(std::int64_t bytes) {
  std::string taken =
      inflater_ ? inflate_up_to(bytes) : file_.read(offset_, std::min(bytes, end_ - offset_));
  if (!inflater_) offset_ += std::ssize(taken);
  if (std::ssize(taken) == bytes) return taken;
  if (entered_) refuse_damaged_matlab(path_, "a variable is shorter than its parts");
  refuse_short_matlab(path_);
}

std::uint32_t MatlabStream::take_word() {
  return stored_number<std::uint32_t>(take(4).data(), swapped_);
}

void MatlabStream::take_numbers(MatlabType type, std::int64_t count, const Receiver& receive) {
  std::vector<double> numbers;
  for (std::int64_t done = 0; done < count; done += kMatlabBlock) {
    numbers.resize(std::min(kMatlabBlock, count - done));
    const std::string bytes = take(std::ssize(numbers) * bytes_of(type));
    with_matlab_type(type, [&]<class Number>(Number) {
      for (std::size_t k = 0; k < numbers.size(); ++k) {
        numbers[k] =
            static_cast<double>(stored_number<Number>(&bytes[k * sizeof(Number)], swapped_));
      }
    });
    receive(numbers);
  }
}

}  // namespace graze::formats
