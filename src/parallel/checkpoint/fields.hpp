// Fields of fixed width, little-endian and without padding. A Writer and a Reader take the same
// calls, so that one description of a format serves both. Each call names the stored type, which
// therefore does not change with that of the member.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstring>
#include <initializer_list>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace graze::parallel {

static_assert(std::endian::native == std::endian::little);

class FieldWriter {
 public:
  static constexpr bool kReads = false;
  /// What a description is handed.
  template <class Value>
  using Ref = const Value&;

  template <class Stored, class Value>
  void number(const Value& value) {
    const auto stored = static_cast<Stored>(value);
    append(&stored, sizeof stored);
  }
  /// One byte: the place of the value among `codes`.
  template <class Enum>
  void code(Enum value, std::initializer_list<Enum> codes) {
    const auto found = std::find(codes.begin(), codes.end(), value);
    if (found == codes.end())
      throw std::logic_error("the checkpoint's format has no code for a value");
    number<std::uint8_t>(found - codes.begin());
  }
  /// A count of 64 bits, then `item(value)` for each value.
  template <class Value, class Item>
  void list(const std::vector<Value>& values, const Item& item) {
    number<std::uint64_t>(values.size());
    for (const Value& value : values) item(value);
  }
  /// The same, for characters or numbers that are stored as they are in memory.
  template <class Stored, class Values>
  void array(const Values& values) requires std::is_same_v<Stored, typename Values::value_type> {
    number<std::uint64_t>(values.size());
    append(values.data(), values.size() * sizeof(Stored));
  }

  std::string bytes;

 private:
  void append(const void* data, std::size_t size) {
    bytes.append(static_cast<const char*>(data), size);
  }
};

class FieldReader {
 public:
  static constexpr bool kReads = true;
  template <class Value>
  using Ref = Value&;

  explicit FieldReader(std::string_view bytes) : rest_(bytes) {}

  template <class Stored, class Value>
  void number(Value& value) {
    Stored stored{};
    take(&stored, sizeof stored);
    value = static_cast<Value>(stored);
  }
  template <class Enum>
  void code(Enum& value, std::initializer_list<Enum> codes) {
    std::size_t place = 0;
    number<std::uint8_t>(place);
    require(place < codes.size());
    value = codes.begin()[place];
  }
  template <class Value, class Item>
  void list(std::vector<Value>& values, const Item& item) {
    values.resize(count(1));
    for (Value& value : values) item(value);
  }
  template <class Stored, class Values>
  void array(Values& values) requires std::is_same_v<Stored, typename Values::value_type> {
    values.resize(count(sizeof(Stored)));
    if (!values.empty()) take(values.data(), values.size() * sizeof(Stored));
  }

 private:
  static void require(bool sound) {
    if (!sound) throw std::runtime_error("a record is not in the checkpoint's format");
  }
  std::size_t count(std::size_t least_size) {
    std::size_t items = 0;
    number<std::uint64_t>(items);
    require(items <= rest_.size() / least_size);
    return items;
  }
  void take(void* data, std::size_t size) {
    require(size <= rest_.size());
    std::memcpy(data, rest_.data(), size);
    rest_.remove_prefix(size);
  }

  std::string_view rest_;
};

}  // namespace graze::parallel
