// Ownership and error handling for HDF5's C interface.
#pragma once

#include <hdf5.h>

#include <stdexcept>
#include <utility>

namespace graze::formats::hdf5 {

/// `what()` is the library's innermost complaint, on one line.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

[[noreturn]] void throw_error();

template <class Status>
Status check(Status status) {
  if (status < 0) throw_error();
  return status;
}

/// Owns an identifier of any kind.
class Handle {
 public:
  /// Throws if the call that gave `id` failed.
  explicit Handle(hid_t id) : id_(check(id)) {}
  Handle(Handle&& other) noexcept : id_(std::exchange(other.id_, H5I_INVALID_HID)) {}
  ~Handle() {
    if (id_ >= 0) H5Idec_ref(id_);
  }

  operator hid_t() const { return id_; }  // NOLINT(google-explicit-constructor)
  /// Closes a file, and throws if it could not be flushed.
  void close_file() { check(H5Fclose(std::exchange(id_, H5I_INVALID_HID))); }

 private:
  hid_t id_;
};

/// The properties with which every file is opened. Call it before anything else of HDF5.
Handle file_access();

/// Variable-length UTF-8.
Handle text_type();

}  // namespace graze::formats::hdf5
