#include "beam/measurements/measurement_file.hpp"

#include <gmock/gmock.h>

#include <cmath>
#include <numbers>
#include <random>

#include "formats/input_error.hpp"
#include "formats/text_file.hpp"

namespace graze::beam {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

const MeasurementScales kScales = {1.25,
                                   beam::Units{.hertz = 8, .grazing_mm = 2, .forcing_mm = 1.6}};
const std::string kHead = "frequency [Hz],forcing [mm],response [mm]\n";
const std::string kRows = "10,0.25,5\n12.5,0.5,1.25\n";
const std::vector<experiment::Measurement> kPoints = {{1.25, {0.125}, {2}},
                                                      {1.5625, {0.25}, {0.5}}};

SensorFile read_points(const std::string& bytes, const ColumnChoice& choice = {}) {
  return parse_measurement_file(
      formats::decode_text(bytes, "data.csv", formats::Legacy::windows_1252), {"data.csv"}, choice,
      kScales);
}

void expect_refusal(const std::string& text, const std::string& cause,
                    const ColumnChoice& choice = {}) {
  EXPECT_THAT([&] { read_points(text, choice); },
              ThrowsMessage<formats::InputError>(HasSubstr(cause)))
      << text;
}

TEST(MeasurementFile, EveryFormGivesThePointsOfItsCleanTwin) {
  std::string utf16 = "\xFF\xFE";
  for (const char c : kHead + kRows) utf16 += {c, '\0'};
  const std::vector<std::string> forms = {
      kHead + kRows,
      "\xEF\xBB\xBF" + kHead + kRows,
      utf16,
      "20 \xB0 \x96 hall\nf [Hz],forcing [mm],response [\xB5m]\n10,0.25,5000\n12.5,0.5,1250\n",
      "frequency [Hz],forcing [mm],response [mm]\r\n10,0.25,5\r\n12.5,0.5,1.25",
      "frequency [Hz]\tforcing [mm]\tresponse [mm]\n10\t0,25\t5\n12,5\t0,5\t1,25\n",
      "  frequency [Hz]  forcing amplitude (mm) response mm\n  10  0.25 5\n 12.5\t0.5 1.25 \n",
      "sep=;\nfrequency [Hz];forcing [mm];response [mm];\n10;0,25;5;\n;;;\n12,5;0,5;1,25;\n",
      "f [Hz] forcing [mm] response [mm]\n10 0,25 5\n12,5 0,5 1,25\n",
      "\"f [Hz]\",\"forcing, mm\",\"response "
      "[mm]\"\n\"10\",\"0,25\",5\n\"12,5\",\"0,5\",\"1,25\"\n",
      "Run 7, rig B, 3 May\nfrequency, forcing, response against time\n\n" + kHead + "\n,,\n" +
          kRows,
      "# A title\n# " + kHead + "# a remark\n" + kRows + "# the end\n",
      "%" + kHead + kRows,
      "# frequency_hz forcing_mm response_mm\n" + kRows,
      "#\tf/Hz\tforcing/mm\tresponse/mm\n10\t0.25\t5\n12.5\t0.5\t1.25\n",
      "FREQUENCY (HZ),Forcing In MM,Response_Amplitude[MM]\n" + kRows,
      "frequency,forcing,response\nHz,[mm],(mm)\n" + kRows,
      "note,response [mm],f [Hz],forcing [mm]\n\"a, \"\"b\"\"\",5,+10,2.5E-1\n,1.25,12.5,5D-1\n",
      kHead + "10,0.25,5 # good\n" + kHead + "12.5,0.5,1.25\n",
      "Omega,I_l,a_l\n1.25,0.125,2\n1.5625,0.25,0.5\n",
      "Omega,I,amplitude [-]\n1.25,0.15625,2\n1.5625,0.3125,0.5\n",
      "frequency_hz,Omega,I,I_l,amplitude,a_l\n9,1.25,9,0.125,9,2\n9,1.5625,9,0.25,9,0.5\n",
  };
  for (const std::string& form : forms) {
    try {
      EXPECT_EQ(read_points(form).points, kPoints) << form;
    } catch (const formats::InputError& error) {
      ADD_FAILURE() << error.what() << "\n" << form;
    }
  }
}

TEST(MeasurementFile, OptionsChooseColumnsAndUnits) {
  EXPECT_EQ(read_points(kRows, {{"1", "2", "3"}, {"Hz", "mm", "mm"}}).points, kPoints);
  EXPECT_EQ(
      read_points("w [Hz],shaker [mm],laser [mm]\n" + kRows, {{"1", "Shaker", "laser [mm]"}, {}})
          .points,
      kPoints);
  EXPECT_EQ(read_points("frequency,forcing,response\n" + kRows, {{}, {"hz", "mm", "mm"}}).points,
            kPoints);
}

TEST(MeasurementFile, ConvertsOtherUnits) {
  const auto point =
      read_points("omega [rad/s],forcing [m/s^2],response [\u00B5m]\n50,0.625,5000\n").points[0];
  EXPECT_NEAR(point.varied, 50 / (16 * std::numbers::pi), 1e-15);
  EXPECT_NEAR(point.settings[0], 0.125, 1e-15);
  EXPECT_NEAR(point.responses[0], 2, 1e-15);
}

TEST(MeasurementFile, NamesWhatIsAmbiguous) {
  expect_refusal(kRows, "data.csv:1: no header names the columns");
  expect_refusal("frequency,forcing,response\n" + kRows, "'frequency' has no unit");
  expect_refusal("f [Hz],forcing [V],response [mm]\n" + kRows, "'V', which is no unit of forcing");
  expect_refusal("f [Hz],forcing [mm],response [g]\n" + kRows, "no unit of response");
  expect_refusal("f [Hz],shaker [mm],response [mm]\n" + kRows, "is the forcing; choose");
  expect_refusal("Omega,I_l,a_l,A_L\n1,2,3,4\n", "column 3 ('a_l') and column 4 ('A_L')");
  expect_refusal("Omega\tI_l\ta_l\n1,250\t1,125\t2\n", "could mark decimals or thousands");
  expect_refusal("Omega;I_l;a_l\n1,25;0.125;2\n", "use one decimal mark");
  expect_refusal(kHead + "10,0,25,5\n", "data.csv:2: this line has 4 fields, but the header has 3");
  expect_refusal(kHead + kRows, "is in mm, but --units says m", {{}, {"Hz", "m", "mm"}});
  expect_refusal(kHead + kRows, "no column 4", {{"1", "2", "4"}, {}});
  expect_refusal(kHead + kRows, "two quantities", {{"1", "2", "2"}, {}});
  expect_refusal("run,Omega,I_l,a_l\na,1,2,3\nTotal,1,2,3\n", "data.csv:3: a row marked 'Total'");
  expect_refusal(kHead, "no line holds three numbers");
  EXPECT_THAT([] { parse_measurement_file(kHead + kRows, {"data.csv"}, {}, {}); },
              ThrowsMessage<formats::InputError>(HasSubstr("only a rig")));
}

TEST(MeasurementFile, DropsNoRowSilently) {
  for (const char* row : {"10,,5\n", "10,nan,5\n", "10,0.25\n", "#N/A,0.25,5\n", "10,-1,5\n",
                          "0,0.25,5\n", "10,0.25,5 mm\n", "10,1e999,5\n", "lost\n"}) {
    expect_refusal(kHead + row + kRows, "data.csv:2: ");
    expect_refusal(kHead + kRows + row, "data.csv:4: ");
  }
  expect_refusal("10,x,5\n" + kRows, "data.csv:1: ", {{"1", "2", "3"}, {"Hz", "mm", "mm"}});
  const SensorFile file = read_points(kHead + "#9,1,1\n" + kRows + "\n% 11,1,1\n11,1,1\n");
  EXPECT_THAT(file.lines, ElementsAre(3, 4, 7));
  EXPECT_THAT(file.account, HasSubstr("2 lines (2, 6)"));
}

TEST(MeasurementFile, LeavesOutRowsThatLackAValueWhenAsked) {
  const std::string rows = "nan,NaN,nan\n10,,5\n" + kRows + "#N/A,0.25,5\n";
  expect_refusal(kHead + rows, "3 rows lack a value (lines 2, 3, 6)");
  ColumnChoice choice{{"1", "2", "3"}, {"Hz", "mm", "mm"}, true};
  for (const std::string& head : {kHead, std::string("u,v,w\n"), std::string("\n")}) {
    const SensorFile file = read_points(head + rows, choice);
    EXPECT_EQ(file.points, kPoints);
    EXPECT_THAT(file.account, HasSubstr("lack of a value: 3 lines (2, 3, 6)"));
  }
  expect_refusal(kHead + kRows + "10,x,5\n", "data.csv:4: ", choice);
}

TEST(MeasurementFile, TakesOnlyPeakValues) {
  const ColumnChoice choice{{"1", "2", "3"}, {"Hz", "mm", "mm"}};
  expect_refusal("f,forcing,x_rms\n" + kRows, "'x_rms' holds rms values", choice);
  expect_refusal("f,forcing,x [mm p-p]\n" + kRows, "holds peak-to-peak values", choice);
  expect_refusal("f,forcing,x\nHz,mm rms,mm\n" + kRows, "'forcing' holds rms values", choice);
  expect_refusal("f,forcing,x (dB)\n" + kRows, "holds decibels", choice);
}

TEST(MeasurementFile, TakesTheForcingOfAWholeFile) {
  const auto read = [](const std::string& text) {
    return parse_measurement_file(text, {"a.csv", {{"I_l", 0.125}}}, {}, kScales).points[0];
  };
  EXPECT_EQ(read("f [Hz],response [mm]\n10,5\n"), kPoints[0]);
  EXPECT_THROW(read(kHead + kRows), formats::InputError);
}

TEST(MeasurementFile, KnowsSyntheticDataByNameOrHeader) {
  EXPECT_FALSE(read_points(kHead + kRows).synthetic);
  EXPECT_TRUE(read_points("# Synthetic\n" + kHead + kRows).synthetic);
  EXPECT_TRUE(parse_measurement_file(kHead + kRows, {"a/synthetic_1.csv"}, {}, kScales).synthetic);
  EXPECT_FALSE(parse_measurement_file(kHead + kRows, {"synthetic/a.csv"}, {}, kScales).synthetic);
}

TEST(MeasurementFile, DamagedTextIsReadOrRefused) {
  std::mt19937 random(1);
  const std::string marks = ",;\t \n#%\"'[]().-e0";
  int accepted = 0;
  for (int trial = 0; trial < 3000; ++trial) {
    std::string text = kHead + kRows;
    for (int edit = 0; edit <= trial % 6; ++edit)
      text[random() % text.size()] = marks[random() % marks.size()];
    try {
      for (const auto& point : read_points(text).points)
        EXPECT_GT(point.varied * point.settings[0], 0) << text;
      ++accepted;
    } catch (const formats::InputError& error) {
      EXPECT_THAT(error.what(), ::testing::StartsWith("data.csv"));
    }
  }
  EXPECT_GT(accepted, 0);
}

}  // namespace
}  // namespace graze::beam
