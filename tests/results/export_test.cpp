#include <fmt/format.h>
#include <gmock/gmock.h>

#include <bit>
#include <cmath>
#include <random>

#include "formats/delimited_text.hpp"
#include "formats/input_error.hpp"
#include "results/invented_result.hpp"
#include "results/result_reader.hpp"

namespace graze::results {
namespace {

using Export = InventedResult;
using testing::HasSubstr;
using testing::StartsWith;
using testing::ThrowsMessage;

/// The cells of one column, where no cell has a comma.
std::vector<std::string> cells_of(const std::string& csv, std::size_t column) {
  std::vector<std::string> cells;
  for (const std::string& row : formats::split_at('\n', csv))
    cells.push_back(formats::split_at(',', row).at(column));
  cells.erase(cells.begin());
  return cells;
}

TEST_F(Export, GivesEveryCellOfEveryTable) {
  findings.insert(findings.begin() + 1, {0, {study::kNoSection, {locus()}, {}}});
  continuation::Curve failed;
  failed.parameters = {9, 1.5, 2};
  failed.free = {0};
  failed.ends[0] = {continuation::EndReason::no_start, "no orbit"};
  findings.back().second.curves.push_back(failed);
  findings.back().second.verdicts = {
      {study::Fate::undecided, 1, {2, 1.5, 2}, {7}, NAN, NAN, NAN, "why"},
      {study::Fate::robust, 1, {3, 1.5, 2}, {8}, 2.5, 0.5, 3, ""}};
  write();

  EXPECT_EQ(csv("special"),
            "study,kind,section,curve,point,w,F,r,F_l,amplitude,error,periods,stable\n"
            "first,fold,0,0,1,2,0.5,2,0.25,0.5,1e-09,1,0\n"
            "first,cusp,,1,1,2,1,2,0.5,0.5,1e-09,1,0\n"
            "first,fold,1,2,1,2,1.5,2,0.75,1.5,1e-09,1,0\n");
  const std::string heading =
      "study,kind,section,curve,point,w,F,r,F_l,amplitude,stable,"
      "multiplier_1_real,multiplier_1_imag,multiplier_2_real,multiplier_2_imag\n";
  EXPECT_EQ(csv("branches"), heading +
                                 "first,branch,0,0,0,1,0.5,2,0.25,0.25,1,0.5,0.25,0.5,-0.25\n"
                                 "first,branch,0,0,1,2,0.5,2,0.25,0.5,0,1,0,0.125,0\n"
                                 "first,branch,0,0,2,3,0.5,2,0.25,0.75,0,4,0,0.0625,0\n"
                                 "first,branch,1,2,0,1,1.5,2,0.75,0.25,1,0.5,0.25,0.5,-0.25\n"
                                 "first,branch,1,2,1,2,1.5,2,0.75,1.5,0,1,0,0.125,0\n"
                                 "first,branch,1,2,2,3,1.5,2,0.75,0.75,0,4,0,0.0625,0\n");
  EXPECT_EQ(csv("loci"), heading +
                             "first,fold_locus,,1,0,1,0.5,2,0.25,0.25,1,0.5,0.25,0.5,-0.25\n"
                             "first,fold_locus,,1,1,2,1,2,0.5,0.5,0,1,0,0.125,0\n"
                             "first,fold_locus,,1,2,3,1.5,2,0.75,0.75,0,4,0,0.0625,0\n");
  EXPECT_EQ(csv("curves"),
            "study,kind,section,curve,w,F,r,F_l,points,closed,periods,symmetric,depth,"
            "start_reason,end_reason,start_message,end_message\n"
            "first,branch,0,0,,0.5,2,0.25,3,0,1,0,0,window,window,,\n"
            "first,fold_locus,,1,,,2,,3,0,1,0,0,window,window,,\n"
            "first,branch,1,2,,1.5,2,0.75,3,0,1,0,0,window,window,,\n"
            "first,branch,1,3,,1.5,2,0.75,0,0,1,0,0,no_start,window,no orbit,\n");
  EXPECT_EQ(csv("sections"), "study,section,w,F,r,F_l\nfirst,0,,0.5,2,0.25\nfirst,1,,1.5,2,0.75\n");
  EXPECT_EQ(csv("robustness"),
            "study,verdict,section,w,F,r,F_l,amplitude,limit,distance,settled_log10_p,reason\n"
            "first,undecided,1,2,1.5,2,0.75,7,,,,why\n"
            "first,robust,1,3,1.5,2,0.75,8,2.5,0.5,3,\n");
}

TEST_F(Export, OrbitsAreFoundByTheirOffsets) {
  studies[0].all_orbits = true;
  findings[1].second.curves[0].orbits = {orbit_from(10), orbit_from(20), orbit_from(30)};
  write();
  const ResultReader result(path);
  const auto states_of = [&](const std::string& table, std::int64_t row) {
    return result.reals("orbits/states",
                        {result.integers(table + "/first_sample", {row, 1})[0],
                         result.integers(table + "/samples", {row, 1})[0]},
                        2);
  };
  EXPECT_THAT(states_of("special", 1), testing::ElementsAre(1.5, -1.5, 2.5, -2.5, 1.5, -1.5));
  EXPECT_THAT(states_of("branches", 4), testing::ElementsAre(20, -20, 21, -21, 20, -20));
  EXPECT_THAT(result.integers("branches/samples", {0, 4}), testing::ElementsAre(0, 0, 0, 3));
}

TEST_F(Export, NumbersReadBackExactlyAcrossBlocks) {
  std::mt19937_64 random(1);
  std::vector<double> expected;
  findings = {{0, {0, {}, {}}}};
  while (expected.size() < 5000) {
    const auto number = std::bit_cast<double>(random());
    if (!std::isnormal(number)) continue;
    expected.push_back(number);
    findings[0].second.curves.push_back(branch(number));
  }
  write();
  const std::vector<std::string> special = cells_of(csv("special"), 9);
  const std::vector<std::string> points = cells_of(csv("branches"), 9);
  ASSERT_EQ(special.size(), expected.size());
  for (std::size_t k = 0; k < expected.size(); ++k) {
    ASSERT_EQ(std::stod(special[k]), expected[k]);
    ASSERT_EQ(points.at(3 * k + 1), special[k]);
  }
}

TEST_F(Export, AnAliasReadsAsItWasTyped) {
  constexpr double kRatio = 1.26;
  std::vector<std::string> typed;
  int quotients_off = 0;
  studies[0].parameters[2] = kRatio;
  studies[0].sections[0].values.clear();
  for (int k = 1; k <= 2000; ++k) {
    const double alias = k / 1e4;
    typed.push_back(fmt::format("{}", alias));
    studies[0].sections[0].values.push_back(alias * kRatio);
    quotients_off += int(alias * kRatio / kRatio != alias);
  }
  write();
  ASSERT_GT(quotients_off, 0);
  EXPECT_EQ(cells_of(csv("sections"), 5), typed);
}

TEST_F(Export, UsersTextStaysText) {
  for (const char* name : {"=1+1", "+a", "-a", "@a", "a,\"b\"", "=a;b", "a\nb", "größe/<b>"}) {
    add_study(name).sections.clear();
  }
  write();
  EXPECT_THAT(csv("sections"), testing::EndsWith("'=1+1,0,,0.5,2,0.25\n'+a,0,,0.5,2,0.25\n"
                                                 "'-a,0,,0.5,2,0.25\n'@a,0,,0.5,2,0.25\n"
                                                 "\"a,\"\"b\"\"\",0,,0.5,2,0.25\n"
                                                 "\"'=a;b\",0,,0.5,2,0.25\n"
                                                 "\"a\nb\",0,,0.5,2,0.25\n"
                                                 "größe/<b>,0,,0.5,2,0.25\n"));
}

TEST_F(Export, NoParameterCanTakeTheHeadingOfAnotherColumn) {
  source.derived = {{"hertz", "Hz", "", [](int, auto, double) { return 1.0; }}};
  const auto headings_of = [&](const char* table) {
    return formats::split_at(',', formats::split_at('\n', csv(table))[0]);
  };
  for (const char* table : {"special", "branches", "curves", "sections", "robustness"}) {
    model->parameters[0].name = "w";
    write();
    for (const std::string& name : headings_of(table)) {
      if (name == "w" || name == "F" || name == "r" || name == "F_l") continue;
      model->parameters[0].name = name;
      write();
      EXPECT_THAT(headings_of(table), testing::Contains("parameter." + name)) << table;
    }
  }
}

TEST_F(Export, ServesDerivedColumnsAndExtraTablesByStudy) {
  add_study("second");
  findings.push_back({1, {0, {branch(0.5)}, {}}});
  source.derived = {{"sum", "mm", "", [](int study, auto parameters, double amplitude) {
                       return 100 * study + 10 * parameters[0] + amplitude;
                     }}};
  source.tables = {{"fit",
                    {{"value", std::vector{0.5, 2.5}},
                     {"study", std::vector<std::string>{"first", "second"}},
                     {"count", std::vector<std::int64_t>{3, -4}}}}};
  write();
  EXPECT_THAT(csv("special"),
              StartsWith("study,kind,section,curve,point,w,F,r,F_l,amplitude,sum,"));
  EXPECT_THAT(cells_of(csv("special"), 10), testing::ElementsAre("20.5", "21.5", "120.5"));
  EXPECT_THAT(cells_of(csv("branches", "second"), 10),
              testing::ElementsAre("110.25", "120.5", "130.75"));
  EXPECT_THAT(cells_of(csv("curves", "second"), 3), testing::ElementsAre("2"));
  EXPECT_EQ(csv("fit"), "value,study,count\n0.5,first,3\n2.5,second,-4\n");
  EXPECT_EQ(csv("fit", "second"), "value,study,count\n2.5,second,-4\n");
}

TEST_F(Export, SuggestsTheTableOrStudyThatWasMeant) {
  write();
  EXPECT_THAT([&] { return csv("branchs"); },
              ThrowsMessage<formats::InputError>(HasSubstr("'branches'?")));
  EXPECT_THAT([&] { return csv("loci", "frist"); },
              ThrowsMessage<formats::InputError>(HasSubstr("'first'?")));
}

}  // namespace
}  // namespace graze::results
