#include <fmt/format.h>

#include <cstdlib>

#include "formats/matrices/matrix_folder.hpp"

namespace graze::formats {
namespace {

using FiniteElementExport = MatrixFolder;
using RowLabels = std::vector<RowLabel>;

TEST_F(FiniteElementExport, CalculixNamesItsRowsInTheFileBeside) {
  name = "job.sti";
  const std::string stiffness = "1 1  2.0e+00\n1 2 -1.0e+00\n2 2  0.0e+00\n";
  EXPECT_TRUE(read(stiffness).labels.empty());
  save(folder / "job.dof", "10.1\n120.3\n");
  EXPECT_EQ(rows_of(stiffness), (DenseRows{{2, -1}, {-1, 0}}));
  EXPECT_EQ(read(stiffness).labels, (RowLabels{{10, 1}, {120, 3}}));
  for (std::size_t size = 1; size < stiffness.size(); ++size) {
    EXPECT_THAT(fault_of(stiffness.substr(0, size)), testing::HasSubstr("cut short")) << size;
  }
  expect_faults({{stiffness + "3 3 1\n", "has 3 rows, but"}, {"", "job.sti: the file is empty"}});
  save(folder / "job.dof", "10.1\n120");
  expect_faults({{stiffness, "job.dof:2: expected a node and a direction"}});
}

TEST_F(FiniteElementExport, TheBracketFromCalculixHasItsMass) {
  std::filesystem::copy(GRAZE_SOURCE_DIR "/configs/bracket.inp", folder);
  if (std::system("command -v ccx >/dev/null") != 0) GTEST_SKIP() << "ccx is not installed";
  ASSERT_EQ(std::system(fmt::format("cd '{}' && ccx bracket >log", folder.string()).c_str()), 0);
  const SparseMatrix mass = read_matrix_file(folder / "bracket.mas");
  ASSERT_EQ(std::ssize(mass.labels), mass.rows);
  EXPECT_EQ(read_matrix_file(folder / "bracket.sti").labels, mass.labels);

  // CalculiX numbers the bricks' inner nodes after the deck's.
  const auto rises = [&](int row) {
    return mass.labels[row].direction == 3 && mass.labels[row].node <= 28;
  };
  double moved = 0;
  for (const auto& [row, column, value] : mass.entries)
    moved += rises(row) && rises(column) ? value : 0;
  // The leg's speed grows linearly from its foot, so a third of it counts.
  EXPECT_NEAR(moved, 7850 * 0.002 * 0.02 * (0.1 + 0.018 / 3), 1e-9);
}

TEST_F(FiniteElementExport, AbaqusRowsAreInTheOrderOfNodesWithInternalOnesLast) {
  const SparseMatrix matrix = read(
      "-1,1, -1,1, 9.0e+00\n7,2, -1,1, 4.0e+00\n7,2, 7,2, 2.0e+00\n"
      "30,1, 7,2, -1.0e+00\n30,1, 30,1, 3.0e+00\n");
  EXPECT_EQ(matrix.labels, (RowLabels{{7, 2}, {30, 1}, {-1, 1}}));
  EXPECT_EQ(dense_rows(matrix), (DenseRows{{2, -1, 4}, {-1, 3, 0}, {4, 0, 9}}));
  EXPECT_FALSE(matrix.size_is_stated);
  EXPECT_EQ(read("1.0,1,1,1,2\n2.0,1,2,1,3\n").labels, (RowLabels{{1, 1}, {2, 1}}));
}

TEST_F(FiniteElementExport, AbaqusMayListBothTrianglesOrOnlyTheDiagonal) {
  name = "job_MASS2.mtx";
  EXPECT_EQ(rows_of("1,1, 1,1, 2\n1,1, 1,2, 5\n1,2, 1,1, -5\n"), (DenseRows{{2, 5}, {-5, 0}}));
  EXPECT_EQ(read("4,3, 4,3, 0.5\n").labels, (RowLabels{{4, 3}}));
  EXPECT_EQ(rows_of("2,1, 2,1, 0.5\n1,1, 1,1, 0.25\n"), (DenseRows{{0.25, 0}, {0, 0.5}}));
  expect_faults({
      {"0,1, 0,1, 2\n", ".mtx:1: nodes and directions must be counted from 1"},
      {"1,1, 1,1, 2\n1,2, 1,2, 2\n1,3, 1", "may be cut short"},
      {"*USER ELEMENT, NODES=2\n1, 2\n", "not an assembled matrix"},
  });
}

TEST_F(FiniteElementExport, FiveRowsOfWholeNumbersStayDense) {
  EXPECT_EQ(rows_of("2 1 2 1 3\n1 9 1 1 1\n2 1 9 1 1\n1 1 1 9 1\n3 1 1 1 9\n")[0],
            (std::vector<double>{2, 1, 2, 1, 3}));
}

TEST_F(FiniteElementExport, ALoadIsAVectorWithLabels) {
  for (const std::string heading : {"** Assembled\n*CLOAD, REAL\n", "node,direction,force\n"}) {
    const SparseMatrix load = read(heading + "8, 3, -2.5\n5, 1, 1.\n");
    EXPECT_EQ(dense_rows(load), (DenseRows{{1}, {-2.5}}));
    EXPECT_EQ(load.labels, (RowLabels{{5, 1}, {8, 3}}));
  }
  expect_faults({{"*CLOAD\n1, 1, 1.\n*CLOAD\n1, 1, 2.\n", "k:3: a second load"}});
}

}  // namespace
}  // namespace graze::formats
