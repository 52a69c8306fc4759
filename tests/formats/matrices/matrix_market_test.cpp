#include <fmt/format.h>

#include "formats/matrices/matrix_folder.hpp"

namespace graze::formats {
namespace {

using MatrixMarket = MatrixFolder;

std::string market(const std::string& kind, const std::string& body) {
  return "%%MatrixMarket matrix " + kind + "\n" + body;
}
std::string general_market(const std::string& body) {
  return market("coordinate real general", body);
}

TEST_F(MatrixMarket, SortsSumsAndDropsZeros) {
  const SparseMatrix matrix = read(general_market(
      "% note\n\n2 3 7\n2 3 1.5D0\n1 1 +2\n1 3 7\n2 3 .5\n1 2 4\n1 2 -4\n2 2 0 % none"));
  EXPECT_EQ(dense_rows(matrix), (DenseRows{{2, 0, 7}, {0, 0, 2}}));
  EXPECT_TRUE(matrix.size_is_stated);
  EXPECT_TRUE(matrix.labels.empty());
  EXPECT_EQ(rows_of(general_market("2 1 0\n")), (DenseRows{{0}, {0}}));
}

TEST_F(MatrixMarket, MirrorsEitherTriangle) {
  const DenseRows symmetric{{2, -1}, {-1, 0}};
  EXPECT_EQ(rows_of(market("coordinate integer symmetric", "2 2 2\n1 1 2\n2 1 -1\n")), symmetric);
  EXPECT_EQ(rows_of(market("Coordinate REAL Symmetric", "2 2 2\n1 1 2\n1 2 -1\n")), symmetric);
  EXPECT_EQ(rows_of(market("coordinate real skew-symmetric", "2 2 1\n2 1 3\n")),
            (DenseRows{{0, -3}, {3, 0}}));
}

TEST_F(MatrixMarket, ArraysGoDownColumns) {
  EXPECT_EQ(rows_of(market("array real general", "2 3\n1\n2\n3\n4\n5\n6\n")),
            (DenseRows{{1, 3, 5}, {2, 4, 6}}));
  EXPECT_EQ(rows_of(market("array real symmetric", "3 3\n1\n2\n3\n4\n5\n6\n")),
            (DenseRows{{1, 2, 3}, {2, 4, 5}, {3, 5, 6}}));
  EXPECT_EQ(rows_of(market("array real skew-symmetric", "3 3\n1\n2\n3\n")),
            (DenseRows{{0, -1, -2}, {1, 0, -3}, {2, 3, 0}}));
}

TEST_F(MatrixMarket, NamesTheLineAndCauseOfAFault) {
  expect_faults({
      {market("coordinate complex general", "1 1 1\n1 1 1 0\n"), "k:1: the matrix is complex"},
      {market("coordinate pattern general", "1 1 1\n1 1\n"), "k:1: a pattern matrix"},
      {market("coordinate real", "1 1 1\n1 1 1\n"), "k:1: expected a line such as"},
      {market("coordinate real symmetric", "2 3 0\n"), "k:2: a symmetric matrix must be square"},
      {market("coordinate real symmetric", "2 2 2\n1 2 1\n2 1 1\n"),
       "k:4: there are entries on both"},
      {market("coordinate real skew-symmetric", "2 2 1\n1 1 1\n"), "k:3: a skew-symmetric"},
      {general_market(""), "cut short before its size"},
      {general_market("0 0 0\n"), "k:2: the matrix is empty"},
      {general_market("2 2 1\n0 0 1\n"), "k:3: there is no row 0"},
      {general_market("2 2 1\n1 3 1\n"), "k:3: column 3 is out of range: the last is 2"},
      {general_market("2 2 1\n-1 1 1\n"), "k:3: row -1 is out of range"},
      {general_market("2 2 1\n1.5 1 1\n"), "k:3: the row '1.5' is not a whole number"},
      {general_market("2 2 1\n1 1 nan\n"), "k:3: 'nan' is not a finite number"},
      {general_market("2 2 1\n1 1 1e999\n"), "k:3: '1e999' is not a finite number"},
      {general_market("2 2 2\n1 1 1e308\n1 1 1e308\n"), "row 1, column 1 is inf"},
      {general_market("2 2 1\n1 1 1 0\n"), "k:3: expected a row, a column and a value"},
      {general_market("2 2 2\n1 1 1\n"), "cut short: it has 1 of the 2 entries"},
      {general_market("2 2 1\n1 1 1\n2 2 1\n"), "k:4: too many entries"},
  });
}

TEST_F(MatrixMarket, RefusesSizesBeyondTheLimitsAtOnce) {
  expect_faults({
      {general_market("1000001 1 0\n"), "k:2: the matrix is 1000001 by 1, and the limit"},
      {general_market("9 9 100000001\n"), "k:2: the matrix has more entries than the limit"},
      {market("array real general", "20000 20000\n"), "save it as a sparse one"},
  });
  EXPECT_EQ(read(general_market("1000000 1000000 0\n")).rows, kMostMatrixRows);
}

TEST_F(MatrixMarket, NoticesEveryCutOfPrintedNumbers) {
  const std::string whole =
      general_market("2 2 3\n1 1 1.250000e+03\n2 1 -2.500000e+01\n2 2 3.750000e+12\n");
  for (std::size_t size = 0; size + 1 < whole.size(); ++size) {
    EXPECT_NE(fault_of(whole.substr(0, size)), "(accepted)") << size;
  }
  EXPECT_THAT(fault_of(whole.substr(0, whole.size() - 2)),
              testing::HasSubstr("k:5: the file is cut"));
  EXPECT_EQ(rows_of(whole.substr(0, whole.size() - 1))[1][1], 3.75e12);
}

TEST_F(MatrixMarket, CountsLinesAcrossBlocksWithAnyEnding) {
  constexpr int kRows = 100'000;
  for (const std::string end : {"\n", "\r\n", "\r"}) {
    std::string text = general_market(fmt::format("{0} {0} {0}{1}", kRows, end));
    std::vector<MatrixEntry> expected;
    for (int k = 1; k <= kRows; ++k) {
      text += fmt::format("{0} {0} {0}.5{1}", k, end);
      expected.push_back({k - 1, k - 1, k + 0.5});
    }
    EXPECT_TRUE(read(text).entries == expected);
    EXPECT_THAT(fault_of(text + "1 1 1\n"), testing::HasSubstr("k:100003: too many"));
  }
}

}  // namespace
}  // namespace graze::formats
