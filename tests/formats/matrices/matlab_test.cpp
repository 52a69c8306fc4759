#include <zlib.h>

#include <bit>
#include <cmath>

#include "formats/hdf5.hpp"
#include "formats/matrices/matrix_folder.hpp"

namespace graze::formats {
namespace {

/// Writes the parts of levels 4 and 5.
struct MatlabFile : MatrixFolder {
  static constexpr std::uint32_t kSparse = 5, kDouble = 6, kText = 4, kComplex = 0x800;

  template <class Number>
  [[nodiscard]] std::string numbers(std::initializer_list<Number> list) const {
    std::string bytes;
    for (const Number& number : list) {
      std::string one(reinterpret_cast<const char*>(&number), sizeof number);
      if (big_endian != (std::endian::native == std::endian::big)) std::ranges::reverse(one);
      bytes += one;
    }
    return bytes;
  }

  [[nodiscard]] std::string element(std::uint32_t type, const std::string& data) const {
    const auto size = static_cast<std::uint32_t>(data.size());
    std::string bytes =
        size > 0 && size <= 4 ? numbers({size << 16U | type}) : numbers({type, size});
    bytes += data;
    bytes.resize((bytes.size() + 7) / 8 * 8);
    return bytes;
  }

  [[nodiscard]] std::string array(const std::string& variable, std::uint32_t flags,
                                  std::initializer_list<int> sizes,
                                  const std::string& parts) const {
    std::string plain = element(14, element(6, numbers({flags, 0U})) + element(5, numbers(sizes)) +
                                        element(1, variable) + parts);
    if (!compressed) return plain;
    uLongf size = compressBound(plain.size());
    std::string packed(size, '\0');
    compress(reinterpret_cast<Bytef*>(packed.data()), &size,
             reinterpret_cast<const Bytef*>(plain.data()), plain.size());
    return numbers({15U, static_cast<std::uint32_t>(size)}) + packed.substr(0, size);
  }

  [[nodiscard]] std::string header(std::uint16_t version = 0x100) const {
    std::string text = "MATLAB 5.0 MAT-file";
    text.resize(124, ' ');
    return text + numbers<std::uint16_t>({version, 'M' << 8U | 'I'});
  }

  /// With room for one more entry than it has.
  [[nodiscard]] std::string sparse_array(const std::string& variable, int last_row = 1) const {
    return array(variable, kSparse, {2, 3},
                 element(5, numbers({0, 1, last_row, 0})) + element(5, numbers({0, 2, 2, 3})) +
                     element(9, numbers({1.0, -2.0, 3.0, 99.0})));
  }

  const DenseRows expected{{1, 0, 0}, {-2, 0, 3}};
  bool big_endian = false;
  bool compressed = false;
};

TEST_F(MatlabFile, Level5InEitherByteOrderCompressedOrNot) {
  for (const int form : {0, 1, 2, 3}) {
    big_endian = form % 2 == 1;
    compressed = form >= 2;
    const std::string file =
        header() + array("wide", kDouble, {2, 3}, element(9, numbers({1., -2., 0., 0., 0., 3.}))) +
        array("narrow", kDouble, {2, 3}, element(3, numbers<std::int16_t>({1, -2, 0, 0, 0, 3}))) +
        sparse_array("K") + array("one", kDouble, {1, 1}, element(2, "\xC8"));
    for (const char* variable : {"wide", "narrow", "K"})
      EXPECT_EQ(rows_of(file, variable), expected);
    EXPECT_EQ(rows_of(file, "one"), (DenseRows{{200}}));
  }
}

TEST_F(MatlabFile, AVariableMustBeNamedUnlessOneMatrixIsAllThereIs) {
  const std::string note = array("note", kText, {1, 2}, element(16, "SI"));
  EXPECT_EQ(rows_of(header() + note + sparse_array("K")), expected);
  const std::string file = header() + sparse_array("Mass") + sparse_array("K") + note;
  EXPECT_THAT(fault_of(file), testing::HasSubstr("several variables: Mass, K, note"));
  EXPECT_THAT(fault_of(file, "mass"),
              testing::HasSubstr("only Mass, K, note; did you mean 'Mass'"));
  EXPECT_THAT(fault_of(file, "note"), testing::HasSubstr("'note' is text"));
}

TEST_F(MatlabFile, RefusesWhatIsNoRealMatrix) {
  const std::string one = element(9, numbers({1.0}));
  expect_faults({
      {header(), "no variables"},
      {header() + array("K", kDouble | kComplex, {1, 1}, one + one), "'K' is complex"},
      {header() + array("K", kDouble, {1, 1, 1}, one), "an array of 3 dimensions"},
      {header() + array("K", kDouble, {0, 0}, element(9, "")), "empty"},
      {header() + array("K", kDouble, {2, 2}, one), "do not fit its size"},
      {header() + array("K", kDouble, {50000, 50000}, one), "save it as a sparse one"},
      {header() + array("K", kSparse, {2000000, 1}, one), "the limit is 1000000"},
      {header() + array("K", kDouble, {1, 2}, element(9, numbers<double>({1, NAN}))),
       "row 1, column 2 is nan"},
      {header() + sparse_array("K", 2), "a row is out of range"},
  });
}

TEST_F(MatlabFile, NoticesEveryCutAndEveryChangeOfCompressedData) {
  for (const bool packed : {false, true}) {
    compressed = packed;
    const std::string file = header() + sparse_array("K");
    for (std::size_t size = 129; size < file.size(); ++size) {
      EXPECT_THAT(fault_of(file.substr(0, size)), testing::HasSubstr("cut short")) << size;
      std::string changed = file;
      changed[size] = static_cast<char>(~changed[size]);
      // Without compression there is no checksum, but any refusal must be an InputError.
      if (fault_of(changed) != "(accepted)" || !packed) continue;
      EXPECT_EQ(rows_of(changed), expected) << size;
    }
  }
}

TEST_F(MatlabFile, Level4) {
  for (const int order : {0, 1000}) {
    big_endian = order > 0;
    const std::string file = numbers({order + 30, 2, 3, 0, 2}) + std::string("M\0", 2) +
                             numbers<std::int16_t>({1, -2, 0, 0, 0, 3}) +
                             numbers({order + 2, 4, 3, 0, 2}) + std::string("K\0", 2) +
                             numbers<double>({1, 2, 2, 2, 1, 1, 3, 3, 1, -2, 3, 0});
    EXPECT_EQ(rows_of(file, "M"), expected);
    EXPECT_EQ(rows_of(file, "K"), expected);
    EXPECT_THAT(fault_of(file.substr(0, file.size() - 1), "K"), testing::HasSubstr("cut short"));
  }
}

void put_attribute(hid_t object, const char* name, hid_t type, const void* value) {
  const hdf5::Handle space(H5Screate(H5S_SCALAR));
  const hdf5::Handle attribute(H5Acreate2(object, name, type, space, H5P_DEFAULT, H5P_DEFAULT));
  hdf5::check(H5Awrite(attribute, type, value));
}

void put_class(hid_t object, const std::string& name) {
  const hdf5::Handle type(H5Tcopy(H5T_C_S1));
  hdf5::check(H5Tset_size(type, name.size()));
  put_attribute(object, "MATLAB_class", type, name.data());
}

hdf5::Handle put_dataset(hid_t group, const char* name, hid_t type,
                         const std::vector<hsize_t>& sizes, const std::vector<double>& values) {
  const hdf5::Handle space(H5Screate_simple(static_cast<int>(sizes.size()), sizes.data(), nullptr));
  hdf5::Handle set(H5Dcreate2(group, name, type, space, H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT));
  hdf5::check(H5Dwrite(set, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()));
  return set;
}

TEST_F(MatlabFile, Version73) {
  {
    const hdf5::Handle access = hdf5::file_access();
    const hdf5::Handle creation(H5Pcreate(H5P_FILE_CREATE));
    hdf5::check(H5Pset_userblock(creation, 512));
    const hdf5::Handle file(H5Fcreate((folder / "made").c_str(), H5F_ACC_TRUNC, creation, access));
    put_class(put_dataset(file, "M", H5T_IEEE_F64LE, {3, 2}, {1, -2, 0, 0, 0, 3}), "double");
    put_class(put_dataset(file, "note", H5T_STD_U16LE, {2, 1}, {'S', 'I'}), "char");
    const hdf5::Handle group(H5Gcreate2(file, "K", H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT));
    const std::uint64_t rows = 2;
    put_class(group, "double");
    put_attribute(group, "MATLAB_sparse", H5T_NATIVE_UINT64, &rows);
    put_dataset(group, "ir", H5T_STD_U64LE, {3}, {0, 1, 1});
    put_dataset(group, "jc", H5T_STD_U64LE, {4}, {0, 2, 2, 3});
    put_dataset(group, "data", H5T_IEEE_F64LE, {3}, {1, -2, 3});
  }
  const std::string file = contents(folder / "made").replace(0, 128, header(0x200));
  EXPECT_EQ(rows_of(file, "M"), expected);
  EXPECT_EQ(rows_of(file, "K"), expected);
  EXPECT_THAT(fault_of(file), testing::HasSubstr("several variables: K, M, note"));
  EXPECT_THAT(fault_of(file, "note"), testing::HasSubstr("'note' is text"));
  EXPECT_THAT(fault_of(file.substr(0, file.size() - 9), "K"), testing::HasSubstr("cut short"));
}

}  // namespace
}  // namespace graze::formats
