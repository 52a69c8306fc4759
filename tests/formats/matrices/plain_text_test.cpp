#include <sys/stat.h>

#include "formats/matrices/matrix_folder.hpp"

namespace graze::formats {
namespace {

using PlainMatrixText = MatrixFolder;
using testing::HasSubstr;

TEST_F(PlainMatrixText, ReadsWhatSpreadsheetsAndScriptsSave) {
  for (const char* text : {
           "2.5,-1\n0,4\n",
           "2.5, -1,\r\n\r\n0, 4,\r\n,,\r\n",
           "\uFEFF2,5;-1\r0;4",
           "2,5 -1\n0 4,0\n",
           "\"2,5\",-1\n0,4\n",
           "# numpy\n   2.5000000D+00  -1.0000000D+00\n   0.0000000D+00   4.0000000D+00\n",
           "sep=;\n2.5;-1\n0;4\n",
           "Stiffness of rig 2\na,b\n2.5,-1\n0,4\n",
           "L\xE4nge\tb\n2.5\t-1\n0\t4\n",
           ",0,1\n0,2.5,-1\n1,0,4\n",
           "   0  1\n0  2.5 -1\n1  0  4\n",
           "0,1\n2.5,-1\n0,4\n",
           "0,2.5,-1\n1,0,4\n",
           "dof,1,2\n1,2.5,-1\n2,0,4\n",
           "dof,a,b\n1,2.5,-1\n2,0,4\n",
           ",1x,1y\n1x,2.5,-1\n1y,0,4\n",
           "a,2.5,-1\nb,0,4\n",
           ",,2.5,-1\n,,0,4\n",
       }) {
    EXPECT_EQ(rows_of(text), (DenseRows{{2.5, -1}, {0, 4}})) << text;
  }
  std::string wide = "\xFF\xFE";
  for (const char c : std::string("2.5\t-1\r\n0\t4\r\n")) wide += {c, '\0'};
  EXPECT_EQ(rows_of(wide), (DenseRows{{2.5, -1}, {0, 4}}));
}

TEST_F(PlainMatrixText, ReadsVectors) {
  EXPECT_EQ(rows_of("7"), (DenseRows{{7}}));
  EXPECT_EQ(rows_of("1,1,5\n"), (DenseRows{{1, 1, 5}}));
  for (const char* text :
       {"0\n0\n5\n", "force\n0\n0\n5", ",0\n0,0\n1,0\n2,5\n", "2 1 0\n3 1 5\n1 1 0\n1 1 0\n"}) {
    EXPECT_EQ(rows_of(text), (DenseRows{{0}, {0}, {5}})) << text;
  }
}

TEST_F(PlainMatrixText, RefusesFaultyTables) {
  expect_faults({
      {"1,2\n3\n", "k:2: this row has 1 value, but that in line 1 has 2"},
      {"1,2\n3", "may be cut short"},
      {"1.000000,2.000000\n3.000000,4.00", "k:2: the file is cut short"},
      {"1,,2\n3,4,5\n", "k:1: a cell is empty"},
      {"NaN,NaN\n1,2\n", "k:1: 'NaN' is not a finite number"},
      {"-Inf\n1\n", "k:1: '-Inf' is not a finite number"},
      {"1,2\n#DIV/0!,4\n", "k:2: '#DIV/0!' is not a finite number"},
      {"1.O,2\n3,4\n", "k:1: '1.O' is not"},
      {"1+2i,0\n0,1\n", "k:1: '1+2i' is not"},
      {"1.500;2\n2,5;3\n", "a point in line 1 and a comma in line 2"},
      {"1\t2\n\"12,500\"\t3\n", "k:2: the comma in a number may mark decimals or thousands"},
      {"", "k: the file is empty"},
      {"mass\nstiffness\n", "no rows of numbers"},
      {"\x7F"
       "ELF\2\1\1",
       "k:1: this is neither text nor a MATLAB file"},
      {"\x1F\x8B\x08", "gzip"},
  });
  EXPECT_THAT(fault_of("1\n", "K"), HasSubstr("not a MATLAB file"));
}

TEST_F(PlainMatrixText, RefusesWhatIsNoFile) {
  const auto fault = [](const std::string& path) {
    return support::refusal([&] { read_matrix_file(path); });
  };
  EXPECT_THAT(fault(folder), HasSubstr("is a directory"));
  EXPECT_THAT(fault(folder / "none"), HasSubstr("none: cannot be read: No such file"));
  ASSERT_EQ(mkfifo((folder / "pipe").c_str(), 0600), 0);
  EXPECT_THAT(fault(folder / "pipe"), HasSubstr("regular file"));
}

TEST_F(PlainMatrixText, MirrorsTripletsOfOneTriangleOnly) {
  const DenseRows symmetric{{2, -1}, {-1, 3}};
  EXPECT_EQ(rows_of("1 1 2\n2 1 -1\n2 2 3\n"), symmetric);
  EXPECT_EQ(rows_of("1,1,2\n1,2,-1\n2,1,-1\n2,2,3\n"), symmetric);
  EXPECT_EQ(rows_of("1.0e+00 1.0e+00 2\n1.0e+00 2.0e+00 -1\n2.0e+00 2.0e+00 3\n"), symmetric);
  EXPECT_EQ(rows_of("1 1 2\n1 2 0\n2 1 -1\n2 2 3\n"), (DenseRows{{2, 0}, {-1, 3}}));
  EXPECT_EQ(rows_of("row,col,data\n2,1,5\n"), (DenseRows{{0}, {5}}));
}

TEST_F(PlainMatrixText, TripletsStateTheirSizeOnlyByALastZero) {
  EXPECT_FALSE(read("1 1 2\n2 2 3\n").size_is_stated);
  const SparseMatrix padded = read("1 1 2\n4 4 0\n");
  EXPECT_TRUE(padded.size_is_stated);
  EXPECT_EQ(padded.rows, 4);
}

TEST_F(PlainMatrixText, TellsThreeTripletsFromThreeRows) {
  EXPECT_EQ(rows_of("2 1 1\n1 2 1\n1 1 2\n"), (DenseRows{{2, 1, 1}, {1, 2, 1}, {1, 1, 2}}));
  EXPECT_EQ(rows_of("1 0 0\n0 1 0\n0 0 1\n"), (DenseRows{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}));
  EXPECT_EQ(rows_of("1 1 5\n2 2 6\n3 3 7\n"), (DenseRows{{5, 0, 0}, {0, 6, 0}, {0, 0, 7}}));
  const std::string either = "1 1 2\n1 2 2\n2 2 5\n";
  EXPECT_THAT(fault_of(either), HasSubstr("could be a 3 by 3 matrix or three entries"));
  EXPECT_EQ(read("a b c\n" + either).rows, 3);
  EXPECT_EQ(rows_of("row column value\n" + either), (DenseRows{{2, 2}, {2, 5}}));
}

TEST_F(PlainMatrixText, RefusesFaultyTriplets) {
  expect_faults({
      {"0 0 5\n1 1 6\n2 2 7\n", "k:1: there is no row 0"},
      {"1 1 5\n2 2 6\n3 3 7\n4 0 1\n", "counted from 0"},
      {"1 1 5\n2 2 6\n3 3 7\n4 4", "k:4: expected a row, a column and a value"},
      {"1 1 5\n2000000 1 6\n", "k:2: row 2000000 is out of range: the limit is 1000000"},
      {"3 3 3\n1 1 5\n2 2 6\n3 3 7\n", "seem to be a size"},
      {"# name: K\n1 1 5\n2 2 6\n# name: M\n1 1 1\n2 2 1\n", "k:4: a second variable"},
  });
}

}  // namespace
}  // namespace graze::formats
