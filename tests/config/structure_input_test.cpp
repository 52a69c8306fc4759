// The files of a structure, and what is said of its faults.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "config/built_in_model.hpp"
#include "config/structure/study_structure.hpp"
#include "config/study_file.hpp"
#include "support/refusal.hpp"
#include "support/scratch_folder.hpp"

namespace graze::config {
namespace {

using testing::AllOf;
using testing::HasSubstr;

constexpr const char* kTwoMasses = R"(model:
  frequency: w
  structure:
    mass: [[1, 0], [0, 1]]
    stiffness: K.csv
    damping: {modal: 0.01}
    points: {x: 2}
    forces: {x: cos(w*t)}
studies:
  case: {vary: {w: [1, 2]}}
)";

struct StructureInput : support::ScratchFolder {
  StructureInput() {
    save(folder / "K.csv", "2,-1\n-1,1\n");
    save(path, kTwoMasses);
  }

  // With some text in place of the line that starts with `key`.
  [[nodiscard]] StudyFile with(const std::string& key, const std::string& text) const {
    std::string study = kTwoMasses;
    const std::size_t start = study.find(key + ':');
    study.replace(start, study.find('\n', start) - start, text);
    return parse_study_file(study, path, {});
  }
  [[nodiscard]] std::string said(const std::string& key, const std::string& text) const {
    return support::refusal([&] { return with(key, text); });
  }
  [[nodiscard]] std::string said_of(const std::string& key, const std::string& value) const {
    return said(key, key + ": " + value);
  }
  [[nodiscard]] std::string said_with(const std::string& line) const {
    return said("damping", line);
  }
  [[nodiscard]] std::string said_of_model(const std::string& line) const {
    return said("frequency", "frequency: w\n  " + line);
  }

  std::string path = folder / "s.yaml";
};

TEST_F(StructureInput, AFaultyMatrixIsNamedWithItsFileAndLine) {
  const auto said_of_file = [&](const std::string& numbers) {
    save(folder / "bad.csv", numbers);
    return said_of("stiffness", "bad.csv");
  };
  EXPECT_THAT(said_of_file("2.5,-1\n-1,1\n0,1\n"),
              AllOf(HasSubstr("s.yaml:5:16: the stiffness matrix in "),
                    HasSubstr("bad.csv: it is not square: it has 3 rows and 2 columns")));
  EXPECT_THAT(said_of_file("2,0\n-1,1\n"), HasSubstr("not symmetric: row 2 has -1 in column 1"));
  EXPECT_THAT(said_of_file("-2,0\n0,1\n"), HasSubstr("row 1 has -2 on the diagonal"));
  EXPECT_THAT(said_of_file("1,3\n3,1\n"), HasSubstr("rows 1 and 2 are coupled by 3"));
  EXPECT_THAT(said_of("stiffness", "gone.mtx"), HasSubstr("there is no file"));
  EXPECT_THAT(
      said_of("mass", "[[1]]"),
      HasSubstr("s.yaml:4:11: the mass matrix: it has 1 row, and the stiffness matrix has 2"));
  EXPECT_THAT(said_of("damping", "[[1, 0, 0], [0, 1, 0], [0, 0, 1]]"),
              HasSubstr("the damping matrix: it has 3 rows"));
  EXPECT_THAT(said_of("mass", "[[1, 0], [1]]"), HasSubstr("row 2 has 1 number"));
  EXPECT_THAT(said_of("mass", "[[1, 0], [0, m]]"), HasSubstr("'m' is no number"));
  EXPECT_THAT(said_of("mass", "[1, 1]"), HasSubstr("each row is a list"));
  EXPECT_THAT(said_of("mass", "2"), HasSubstr("a matrix is a file's name"));
  EXPECT_THAT(said_of("mass", "[K.csv, K.csv]"), HasSubstr("the mass is one matrix"));
  EXPECT_THAT(said_of("mass", "[[0, 0], [0, 0]]"), HasSubstr("all its entries are 0"));
  EXPECT_THAT(said_of("mass", "{scale: 2}"), HasSubstr("either 'file' or 'rows'"));
  EXPECT_THAT(said_of("damping", "0.02"), HasSubstr("{modal: 0.02} for a damping ratio"));
}

TEST_F(StructureInput, DefinitenessIsJudgedAsAWhole) {
  const std::string indefinite = "[[1, -0.9, -0.9], [-0.9, 1, -0.9], [-0.9, -0.9, 1]]";
  const std::string identity = "[[1, 0, 0], [0, 1, 0], [0, 0, 1]]";
  const auto said_of_both = [&](const std::string& mass, const std::string& stiffness) {
    return support::refusal([&] {
      return read_study_file(
          path, {}, {"model.structure.mass=" + mass, "model.structure.stiffness=" + stiffness});
    });
  };
  EXPECT_THAT(said_of_both(indefinite, identity), HasSubstr("mass matrix: it is not positive"));
  EXPECT_THAT(said_of_both(identity, indefinite),
              HasSubstr("stiffness matrix: it is not positive"));
  EXPECT_THAT(said_of_both("[[0, 0], [0, 1]]", "[[0, 0], [0, 1]]"),
              HasSubstr("row 1 has neither stiffness nor mass"));
}

TEST_F(StructureInput, PointsForcesAndLoadsAreChecked) {
  EXPECT_THAT(said_of("points", "{x: 0}"), HasSubstr("s.yaml:7:17: rows are counted from 1"));
  EXPECT_THAT(said_of("points", "{x: 3}"), HasSubstr("no row 3; the matrices have rows 1 to 2"));
  EXPECT_THAT(said_of("points", "{x: 2, y: 2}"), HasSubstr("'x' and 'y' are both row 2"));
  EXPECT_THAT(said_of("points", "{x: 2, t: 1}"), HasSubstr("give this point another name"));
  EXPECT_THAT(said_of("points", "{x: {node: 1, direction: y}}"),
              HasSubstr("give the row's number"));
  EXPECT_THAT(said_of("forces", "{y: cos(w*t)}"), HasSubstr("'y' is none"));
  EXPECT_THAT(said_of("forces", "{x: cos(w*t) - k}"), HasSubstr("s.yaml:8:28: unknown name 'k'"));
  EXPECT_THAT(said_of("forces", "{x: cos(w*t) - x''}"), HasSubstr("x'' follows from the forces"));
  EXPECT_THAT(said_of("forces", "{x: -x^3}"), HasSubstr("no force or load depends on t"));
  EXPECT_THAT(said_with("loads: {vector: [1, 2, 3], scale: 1}"), HasSubstr("it has 3 numbers"));
  EXPECT_THAT(said_with("loads: {vector: K.csv, scale: 1}"), HasSubstr("one row or one column"));
  EXPECT_THAT(said_with("loads: {base: z, acceleration: 1}"), HasSubstr("give a vector"));
  EXPECT_THAT(said_with("modes: 65"), HasSubstr("from 1 to the limit of 64"));
  EXPECT_THAT(said_with("shape: {rows: [1, 2], positions: [0]}"),
              HasSubstr("2 rows and 1 position"));
}

TEST_F(StructureInput, ScalesDependOnlyOnParametersAndKeepTheirSign) {
  EXPECT_THAT(said_of("damping", "{mass: x}"), HasSubstr("may depend only on parameters"));
  EXPECT_THAT(said_of("stiffness", "{file: K.csv, scale: -1}"), HasSubstr("must be above 0"));
  EXPECT_THAT(said_of("mass", "{file: K.csv, scale: 2 - w}"),
              HasSubstr("reaches 0 in the study 'case'"));
}

TEST_F(StructureInput, OnlyForcesAndImpulsesActOnAPoint) {
  EXPECT_THAT(said_of_model("limits: {x: [0, 1]}"), HasSubstr("'x' belongs to a point"));
  EXPECT_THAT(said_of_model("impacts: {gap: 1 - x, then: {x: 0}}"), HasSubstr("cannot jump"));
  EXPECT_THAT(said_of_model("impacts: {gap: 1 - x, then: {x'': 0}}"),
              HasSubstr("is no state; the states are x, x'\n"));
  EXPECT_THAT(said_of_model("equations: {x'': -x}"), HasSubstr("give its force under 'forces'"));
}

TEST_F(StructureInput, LabelsNameRowsAndMatchMatrices) {
  // As Abaqus writes them. The mass lacks the rotation.
  save(folder / "a_STIF1.mtx", "7,2, 7,2, 4.0\n7,6, 7,2, -2.0\n7,6, 7,6, 2.0\n9,1, 9,1, 9.0\n");
  save(folder / "a_MASS1.mtx", "7,2, 7,2, 0.5\n9,1, 9,1, 1.0\n");
  const auto read = [&](const std::string& point) {
    return read_study_file(
        path, {},
        {"model.structure.mass=" + (folder / "a_MASS1.mtx").string(),
         "model.structure.stiffness=" + (folder / "a_STIF1.mtx").string(),
         "model.structure.loads={base: y, acceleration: 1}", "model.structure.points.x=" + point});
  };
  const StudyFile file = read("{node: 7, direction: y}");
  const auto modes = file.structure->natural_modes(file.studies[0].parameters);
  ASSERT_EQ(modes.size(), 2);
  EXPECT_NEAR(modes[0].frequency, 2, 1e-14);
  EXPECT_NEAR(modes[1].frequency, 3, 1e-14);
  EXPECT_NEAR(file.structure->shapes().at(1, 0), 1, 1e-14);
  EXPECT_THAT(support::refusal([&] { return read("{node: 7, direction: 1}"); }),
              HasSubstr("no row for node 7 in direction 1"));
}

TEST_F(StructureInput, AFileIsKnownByItsNumbers) {
  const StudyFile file = read_study_file(path, {});
  EXPECT_THAT(file.resolved, HasSubstr("stiffness: {file: K.csv, checksum: xxh64-"));
  EXPECT_EQ(read_study_file(std::filesystem::relative(path), {}).resolved, file.resolved);
  EXPECT_EQ(parse_study_file(file.resolved, path, {}).resolved, file.resolved);
  std::filesystem::create_directory(folder / "below");
  EXPECT_THAT(
      parse_study_file(resolved_in(file, folder / "below"), folder / "below/s.yaml", {}).resolved,
      HasSubstr("{file: \"../K.csv\""));

  save(folder / "K.csv", "2.0, -1e0\n-1, 1.00\n");
  EXPECT_EQ(read_study_file(path, {}).resolved, file.resolved);
  save(folder / "K.csv", "2,-1\n-1,1.000001\n");
  EXPECT_NE(read_study_file(path, {}).resolved, file.resolved);
  EXPECT_THAT(support::refusal([&] { return parse_study_file(file.resolved, path, {}); }),
              HasSubstr("K.csv has other numbers than when this checksum was taken"));

  // The factor serves until it is released.
  EXPECT_EQ(with_modes(file, 1).structure->modes(), 2);
  file.structure->release();
  EXPECT_EQ(amended(file, {"tolerance=1e-6"}).studies[0].tolerance, 1e-6);
  EXPECT_THAT(support::refusal([&] { return with_modes(file, 1); }),
              HasSubstr("changed since the run began"));
}

TEST_F(StructureInput, OtherRanksNeedOnlyTheBytesOfTheFirst) {
  std::vector<std::string> sent;
  const StudyFile first =
      read_study_file(path, {}, {}, [&](const auto& work) { return sent.emplace_back(work()); });
  std::filesystem::remove(folder / "K.csv");
  std::size_t next = 0;
  const StudyFile other =
      read_study_file(path, {}, {}, [&](const auto& /*work*/) { return sent.at(next++); });
  EXPECT_EQ(other.resolved, first.resolved);
  EXPECT_EQ(other.structure->shapes().values, first.structure->shapes().values);
  EXPECT_EQ(other.structure->source()->shape_rows, first.structure->source()->shape_rows);
}

}  // namespace
}  // namespace graze::config
